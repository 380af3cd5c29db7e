/* Explains a cluster as whole sub-pixels that are wrong, which matter on the glass never is. */
#pragma once

#include "station/vision/tft/cluster.h"

struct subpixels {
    struct box box; /* across in sub-pixels, down in rows */
    uint8_t *wrong; /* over the box */
    int count;
    double level;  /* how wrong they are, in the maps' unit */
    double misfit; /* the most that is left unexplained, as a share of `level` */
};

/* `sign` is 1 for bright ones and -1 for dark; `leak` is cells_leak's. The caller frees `wrong`. */
struct subpixels subpixels_fit(const struct clusters *clusters, const struct cluster *cluster,
                               const struct map maps[CHANNEL_COUNT], float sign, struct xy leak);

/* Whether they are the three of one pixel. */
bool subpixels_are_one_pixel(const struct subpixels *subpixels);

/*
 * Appends a display spot for each group in pixels that touch, or a missing or stuck row or column
 * for one that runs in from the panel's edge. `word` is "dead", "dim" or "bright".
 */
void subpixels_report(const struct subpixels *subpixels, const struct geometry *geometry,
                      const char *word, const char *pattern, struct findings *findings);
