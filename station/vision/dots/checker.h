/* Finds the dot grid in the difference between the two checkerboards. */
#pragma once

#include "station/vision/dots/panel.h"

struct checkerboard {
    struct grid grid; /* in the planes' pixels; its first dot is the first that works */
    /* For each dot from there to the last that works: about 1 where the first plane is brighter. */
    struct plane *signal;
};

/* On success the caller frees `signal`. */
MUST_CHECK bool checkerboard_find(const struct plane *first, const struct plane *second,
                                  const struct geometry *geometry, struct checkerboard *found);
