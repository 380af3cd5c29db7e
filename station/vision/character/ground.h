/* The light of the bare glass in "off", were there no dots and nothing in it. */
#pragma once

#include "station/vision/character/dots.h"
#include "station/vision/character/window.h"

struct ground {
    struct plane *light; /* upright, over the viewing area */
    struct plane *stray; /* one row: the part of that light that never passed through the glass */
    struct xy origin_mm;
    float *ghosts; /* by cell: how far an undriven dot stands out, as a share of the light */
};

/* `bright` is the light of the brighter of the two states. */
struct ground *ground_measure(const struct panel *panel, const struct dots *dots,
                              const struct window *window, float bright);
void ground_free(struct ground *ground);

float ground_light(const struct ground *ground, struct xy mm);
float ground_stray(const struct ground *ground, struct xy mm);
