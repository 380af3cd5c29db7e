/* Where the dots' edges lie in a frame, to a fraction of a pixel, and how sharp they are. */
#pragma once

#include "station/vision/character/dots.h"

/* A cell's dots along one axis, in millimetres from where the view puts the cell's start. */
struct comb {
    double centre;
    double pitch;
    double size;
    double blur;
};

struct cell_edges {
    struct comb across;
    struct comb down;
};

/*
 * Fits every cell of a frame in which all dots stand out alike, and steadies each by the
 * cells around it. The caller frees the array. NULL if most cells have no edges where they should.
 */
struct cell_edges *edges_fit(const struct panel *panel, const struct dots *dots, enum plain plain);

/*
 * As edges_fit, for a frame whose dots are faint: `known`, all moved alike to where they
 * are here.
 */
struct cell_edges *edges_follow(const struct panel *panel, const struct dots *dots,
                                enum plain plain, const struct cell_edges *known);

/* How much of a blurred point falls on dots. */
double comb_cover(const struct comb *comb, int teeth, double mm);
