/* Figures to turn a lens's rings by. They compare frames of one scene, and judge no unit. */
#pragma once

#include "base/image/image.h"

struct focus {
    double sharpness; /* rises as edges get crisper, whatever the exposure; 0 for a flat frame */
    double level;     /* of the brightest hundredth, in linear light from 0 to 1 */
};

/* Of the middle of the frame. */
struct focus focus_measure(const struct image *frame);
