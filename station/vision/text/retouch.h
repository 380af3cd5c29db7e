/* Takes reflections and the dots' shadows out of a display's picture, and reads it again. */
#pragma once

#include "station/vision/text/reading.h"

/*
 * Replaces the reading if a retouched picture reads more clearly. The arguments are those that it
 * was taken with. Each retouch is the same for the whole display, so none can hide a wrong dot.
 */
void retouch_reading(struct text_reading *reading, const struct matcher *matcher,
                     const struct grid *start, double error_dots);

/* As grid_find, with reflections taken out of the picture around the seed. */
struct found_grid retouch_find_grid(const struct matcher *matcher, const struct grid *seed);
