/* Whether the frames are good enough to judge by. */
#pragma once

#include "station/vision/character/edges.h"

struct exposure {
    bool clipped;     /* too much of the display is at full scale to measure it */
    double peak;      /* the bright state in its brightest channel, in linear light */
    struct luma luma; /* without any channel that is clipped */
};

/* Of a located panel. */
struct exposure exposure_check(const struct panel *panel);

struct sharpness {
    double usual_mm; /* the sigma of an edge */
    double worst_mm; /* but for a cell or two */
};

struct sharpness sharpness_of(const struct panel *panel, const struct cell_edges *edges);

/* These give true, or mark spots and lines as not done, with the cure. */
bool quality_fine_enough(const struct panel *panel, struct grading *grading);
bool quality_sharp_enough(const struct panel *panel, struct sharpness sharpness,
                          struct grading *grading);
