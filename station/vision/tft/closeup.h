/* Sizes the spots and lines in a cluster on the frame's own pixels. */
#pragma once

#include "station/vision/grader.h"
#include "station/vision/marks/marks.h"
#include "station/vision/tft/cluster.h"

struct closeup {
    const struct grader_setup *setup;
    const struct maps *maps;
    const struct view *view;
    double blur_px;
    const struct image *frame;
    bool bright;          /* the frame is black's, for bright marks; else white's, for dark ones */
    const uint8_t *taken; /* the panel's pixels that something else explains */
};

/* The caller frees `items`. */
struct marks closeup_measure(const struct closeup *closeup, const struct clusters *clusters,
                             const struct cluster *cluster);

/* Whether the cluster's light is sharper than the lens can draw: one of the camera's own pixels. */
bool closeup_is_hot_pixel(const struct closeup *closeup, const struct cluster *cluster);
