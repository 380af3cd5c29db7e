/* Spots, lines, misshapen dots and mura, over the whole viewing area. */
#pragma once

#include "station/vision/dots/dots.h"

/* Needs "off" and "on". Unless the frames are `trusted`, it reports only what is gross. */
void flaws_inspect(const struct panel *panel, const struct dots *dots, bool trusted,
                   struct grading *grading);
