/*
 * How "off" and "on" depart from a flawless display, pixel by pixel. The flawless one is drawn into
 * the frame's own pixels, so nothing is resampled and the dots' gaps make no moiré.
 */
#pragma once

#include "station/vision/character/edges.h"
#include "station/vision/character/ground.h"

/* What a flawless display would show. */
struct expectation {
    const struct panel *panel;
    const struct dots *dots;
    const struct window *window;
    const struct ground *ground;
    const struct cell_edges *off_edges;
    const struct cell_edges *on_edges;
    float least_ground; /* a darker ground is measured against this much light */
};

/* Both are 0 outside the window and over faulty dots. */
struct departures {
    struct box box;    /* of the frame */
    struct plane *off; /* -1 where no light passes the glass */
    struct plane *on;  /* 1 or -1 where a place shows the other state */
};

struct departures departures_draw(const struct expectation *expectation);
void departures_free(struct departures *departures);
