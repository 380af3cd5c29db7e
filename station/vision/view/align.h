/* From a cell whose pattern is known to landmarks that are good to a small part of a dot. */
#pragma once

#include "station/vision/view/grid.h"

#define CELL_STEPS_PER_DOT 3

/* How many samples span a cell of this many dots, from the middle of the ring of dots around it. */
#define CELL_SAMPLES(dots) (((dots) + 1) * CELL_STEPS_PER_DOT + 1)

/* A cell as it was seen. */
struct seen_cell {
    struct cell cell;
    struct axes axes;            /* within a third of a dot */
    const struct plane *pattern; /* a value for each dot of the cell and of the ring around it */
    const struct plane *ink;     /* CELL_SAMPLES a side, rising with the pattern's values */
    double trust;                /* 1 for a clear cell */
};

/* Adds one for each quarter of the cell, so that a single row of cells shows the dots' height. */
void align_cell(const struct grid *grid, const struct seen_cell *seen, struct landmarks *landmarks);
