/* The light of every dot in one frame, and what a sound dot would show there. */
#pragma once

#include "station/vision/character/panel.h"

struct dot_levels {
    const struct image *image;
    struct view view; /* of that image */
    /* By dot, row after row; NaN beyond the frame. */
    float *light;  /* at its centre */
    float *ground; /* of the glass beside its cell */
    /* By cell, as multiples of the ground. */
    float *undriven;
    float *driven;
    float *swing; /* by cell: how far a driven dot is from the ground, in light */
};

/* Leaves the figures by cell for dot_levels_learn or dot_levels_borrow. */
struct dot_levels *dot_levels_sample(const struct panel *panel, const struct image *image);
void dot_levels_free(struct dot_levels *levels);

/* Takes the figures for the states that a pattern shows from the dots around each cell. */
void dot_levels_learn(struct dot_levels *levels, const struct panel *panel, enum plain plain);

/* Takes the figures that are still unknown from another frame. */
void dot_levels_borrow(struct dot_levels *levels, const struct panel *panel,
                       const struct dot_levels *from);

/* How far this light at a dot is from undriven (0) to driven (1). */
float dot_levels_drive(const struct dot_levels *levels, const struct panel *panel, int column,
                       int row, float light);

/* The light of a small patch, at these shares of the way from a dot's centre to its edges. */
float dot_levels_probe(const struct dot_levels *levels, const struct panel *panel, int column,
                       int row, struct xy shares);
