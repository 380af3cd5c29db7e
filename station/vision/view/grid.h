/*
 * Where a display's cells lie in a picture. Lengths are in dots, and the gaps between cells are
 * fitted with the view, so that nothing need be known of the module but its dots to a cell.
 */
#pragma once

#include "station/vision/view/fit.h"

#define GRID_MAX_CELL_DOTS 16 /* a side */

struct cell {
    int column;
    int row;
};

struct grid {
    int columns;
    int rows;
    struct cell dots; /* across and down one cell */
    struct gaps gaps;
    struct xy middle; /* the cell, whole or not, that lies at the view's origin */
    struct view view;
};

/* The gaps of character displays at large. */
#define GRID_USUAL_GAPS ((struct gaps){{1, 1}, {1, 1}, {0.2, 0.4}})

/*
 * These place `shape`, of which the counts, the gaps and the view's width and height are set. The
 * first puts cell 0,0 on axes with steps of a dot. The second takes the outer corners of the cells,
 * clockwise from the top left.
 */
struct grid grid_on_axes(const struct grid *shape, const struct axes *axes);
struct grid grid_on_corners(const struct grid *shape, const struct xy corners[4]);

/* The same cells, counted from `first`; or from the far corner, for an upside-down display. */
struct grid grid_recounted(const struct grid *grid, struct cell first, bool upside_down);

/* `dots` counts from the cell's centre, and the cell may lie outside the display. */
struct xy grid_place(const struct grid *grid, struct cell cell, struct xy dots); /* in the view */
struct xy grid_point(const struct grid *grid, struct cell cell, struct xy dots); /* in pixels */
struct axes grid_axes(const struct grid *grid, struct cell cell);

/* From one cell to the next. */
struct xy grid_pitch(const struct grid *grid);

/* At the middle of the display, in the direction that has fewer. */
double grid_px_per_dot(const struct grid *grid);

/* Clockwise from the top left. */
void grid_corners(const struct grid *grid, struct xy corners[4]);

/* Notes that a point of a cell was seen at `px`. `weight` is one over the variance in dots. */
void grid_add_landmark(const struct grid *grid, struct landmarks *landmarks, struct cell cell,
                       struct xy dots, struct xy px, struct xy weight);

/* Adds the corners as landmarks that are good to `error_dots`. */
void grid_add_corners(const struct grid *grid, struct landmarks *landmarks,
                      const struct xy corners[4], double error_dots);

/* As view_improve. */
void grid_improve(struct grid *grid, enum view_model model, const struct landmarks *landmarks,
                  double limit_dots);
