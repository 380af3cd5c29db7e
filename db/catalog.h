/* The named statements of db/sql/. */
#pragma once

/* The text of "FILE/NAME", which the caller frees. Its absence is a bug, and aborts. */
char *catalog_statement(const char *name);
