/* Soft patches that are darker or brighter than all that lies around them. */
#pragma once

#include "station/vision/grader.h"

struct mura_search {
    const struct grader_setup *setup;
    /* Upright, without the dots' structure, in any unit. NaN, 0 or less is not judged. */
    const struct plane *light;
    struct xy origin_mm; /* the centre of its first sample */
    double step_mm;
    const char *pattern;

    double least_semu;
    double least_contrast; /* at the patch's middle, where the frame's codes are coarse; or 0 */
    double edge_glow_mm;   /* a bright patch this near the left or right end is the LEDs' */
};

/* The glass under findings in the list is not judged, so call it after finding spots and lines. */
void mura_find(const struct mura_search *search, struct findings *findings);

/* The same, against the module's usual shading. It notes this unit's own in `grading`. */
void mura_find_in_backlight(const struct mura_search *search, struct grading *grading);
