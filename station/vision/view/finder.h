/*
 * The one finder of a dot grid. It starts from a seed cell and finds the others one after another,
 * fitting the grid anew as it goes. So it follows any lens, and assumes no count of cells. The
 * caller says what a cell may show: a test pattern, or any glyph of a font.
 */
#pragma once

#include "station/vision/view/grid.h"

struct found_cell {
    struct cell cell;
    double evidence; /* how surely it is a cell, on the matcher's own scale */
    double contrast;
    double ground;
};

struct found_grid {
    struct grid grid; /* cell 0,0 is the seed */
    struct {
        LIST_OF(struct found_cell);
    } cells;
    double evidence;
};

/* A place where the grid so far expects a cell. */
struct candidate {
    const struct grid *grid;
    struct cell cell;
    struct axes axes;
    const struct found_cell *nearest; /* NULL for the seed */
    double distance;                  /* to that one, in cells across */
};

/* If a cell is there, fills in `found`, adds the cell's landmarks and gives true. */
typedef bool cell_matcher(const void *context, const struct candidate *candidate,
                          struct found_cell *found, struct landmarks *landmarks);

/* Looks at every cell that could share a display of the grid's size with the seed, its cell 0,0. */
struct found_grid grid_find(const struct grid *seed, cell_matcher *match, const void *context);
void found_grid_free(struct found_grid *found);

/* The least box of cells that holds all those found, and the seed. */
struct box found_grid_box(const struct found_grid *found);
