/* Neighbouring pixels of a TFT that stand out in one state, and whether they fit its grid. */
#pragma once

#include "base/alloc.h"
#include "limits/finding.h"
#include "station/vision/tft/maps.h"

struct cluster {
    int label;
    struct box box; /* in the panel's pixels, with a margin of one */
    float peak;     /* the strongest pixel's evidence */
    bool soft;      /* it fades too gently for a spot or a line: mura */
    double fade;    /* if it is round, the sigma of its edge, in the panel's pixels */
};

struct clusters {
    LIST_OF(struct cluster); /* the strongest first */
    int32_t *labels;         /* of each of the panel's pixels; 0 for none */
    int columns;
    int rows;
};

/*
 * `evidence` is positive where a pixel stands out. A cluster reaches `least` somewhere, and takes
 * in what reaches half of it. Pixels for which `taken` is set are left out.
 */
struct clusters clusters_find(const struct plane *evidence, double least, double sigma,
                              const uint8_t *taken);
void clusters_clear(struct clusters *clusters);

static inline bool cluster_holds(const struct clusters *clusters, const struct cluster *cluster,
                                 int column, int row)
{
    return clusters->labels[row * clusters->columns + column] == cluster->label;
}

/* One colour's departures, summed over the cluster. */
double cluster_sum(const struct clusters *clusters, const struct cluster *cluster,
                   const struct map *map);
