#pragma once

/* The release, as in "0.1.0". */
extern const char lcdqc_version[];
