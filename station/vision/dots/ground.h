/* The light of the bare glass in "off", and how the frame departs from it. */
#pragma once

#include "station/vision/dots/upright.h"

#define GROUND_DEEPEST_CONTRAST 20.0f /* against a darker ground, no dark speck shows */

struct ground {
    int shrink;          /* the next two have a sample for this many of the upright's, a side */
    struct plane *seen;  /* without the undriven dots; NaN where it is not judged */
    struct plane *light; /* without spots and lines either. It follows glow, rim and shading */
    float darkest;       /* a darker ground is measured against this much light */
    float tint;          /* how far an undriven dot usually stands out, as a share of the light */
    /* At every sample: -1 where no light passes the glass, and 0 where nothing is judged. */
    struct plane *departure;
};

/* `bright` is the light of the brighter of the two states. */
struct ground ground_measure(const struct upright *upright, float bright);
void ground_clear(struct ground *ground);

/* The light along one of the upright's rows. */
void ground_row(const struct ground *ground, int y, int width, float *out);
