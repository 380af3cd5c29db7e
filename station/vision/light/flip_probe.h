/*
 * Contrast at a glance, without finding the display: two frames of opposite pictures show which
 * parts of the frame are bright and which dark in the first, and later frames are read there.
 */
#pragma once

#include "base/image/image.h"

struct flip_probe;

/* NULL where no part turns brighter, or none darker, by more than noise. */
struct flip_probe *flip_probe_new(const struct image *picture, const struct image *opposite);
void flip_probe_free(struct flip_probe *probe);

/*
 * (bright - dark) / (bright + dark) of another frame of the first picture; 0 for a blank
 * display.
 */
double flip_probe_contrast(const struct flip_probe *probe, const struct image *frame);
