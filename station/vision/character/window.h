/* The glass that is judged for spots: the viewing area, as far as the bezel leaves it clear. */
#pragma once

#include <math.h>

#include "station/vision/character/panel.h"

#define WINDOW_EDGES 8 /* four sides, then four corners cut off where they are rounded */

struct window {
    /* The glass lies where the product of `inward` and a place is above `least`. */
    struct {
        struct xy inward;
        double least;
    } edges[WINDOW_EDGES];
    double hidden_mm; /* the most that is lost from a side, where that is over half its margin */
    bool cropped;     /* by the frame */
};

/* From the frame "off". */
struct window window_find(const struct panel *panel, double blur_mm);

/* How far a place is inside the nearest edge; negative outside. */
static inline double window_depth(const struct window *window, struct xy mm)
{
    double depth = INFINITY;
    for (int i = 0; i < WINDOW_EDGES; i++) {
        double inside = window->edges[i].inward.x * mm.x + window->edges[i].inward.y * mm.y -
                        window->edges[i].least;
        depth = inside < depth ? inside : depth;
    }
    return depth;
}
