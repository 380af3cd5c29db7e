/* A whole display fitted to a photograph, from a grid that is good to about a dot. */
#pragma once

#include "station/vision/text/match.h"

struct panel {
    struct grid grid;
    bool negative;
    struct match *cells; /* row by row, each where the grid puts it */
    double evidence;     /* summed over the cells */
    double ink;          /* the same, with each cell counting by its contrast */
};

/*
 * Corners that are a dot out can put the middle of a long display several dots out, by the keystone
 * that they imply. Lengthens one end and shortens the other until the cells match best.
 */
struct grid panel_settle_keystone(const struct matcher *matcher, int columns, int rows,
                                  const struct xy corners[4], double error_dots);

/* `start`'s corners are trusted to `error_dots`. The caller frees the panel's cells. */
void panel_fit(struct panel *panel, const struct matcher *matcher, const struct grid *start,
               double error_dots);

/* The evidence of the cells, each matched within `reach` of where the grid puts it. */
double panel_evidence(const struct matcher *matcher, const struct grid *grid, int reach);

static inline int panel_cell_count(const struct panel *panel)
{
    return panel->grid.columns * panel->grid.rows;
}

static inline struct cell panel_cell(const struct panel *panel, int index)
{
    return (struct cell){index % panel->grid.columns, index / panel->grid.columns};
}
