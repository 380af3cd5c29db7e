/* A TFT's dead and bright pixels, and the spots and lines on its glass. */
#pragma once

#include "station/vision/grader.h"
#include "station/vision/tft/maps.h"

struct flaw_search {
    const struct grader_setup *setup;
    const struct maps *maps; /* white's at least, after lines_find */
    const struct view *view;
    double blur_px;
    const struct image *white;
    const struct image *black; /* or NULL */
    uint8_t *taken;            /* as lines_find left it; the flaws' pixels are added */
};

/* Appends the findings, and says in CHECK_SPOTS if it cannot be sure that they are all. */
void flaws_find(const struct flaw_search *search, struct grading *grading);
