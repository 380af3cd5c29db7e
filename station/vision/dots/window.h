/* The glass that is judged for spots: the viewing area, as far as the bezel leaves it clear. */
#pragma once

#include "station/vision/dots/panel.h"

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
struct window window_find(const struct panel *panel);

/* How far a place is inside the nearest edge; negative outside. */
double window_depth(const struct window *window, struct xy mm);

/* Where the window begins and ends across, at this height: in x and y. */
struct xy window_span(const struct window *window, double y_mm);
