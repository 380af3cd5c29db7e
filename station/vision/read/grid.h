/*
 * Where the cells lie in a photograph. Unlike the station's view of a known module, the gaps
 * between cells are unknown too, and a few characters in one corner may be all there is to fit.
 */
#pragma once

#include "base/alloc.h"
#include "station/vision/read/photo.h"

/* How much smaller than its middle one end of a display in a photograph typically is. */
#define GRID_USUAL_KEYSTONE 0.1

enum grid_term {
    GRID_CENTRE_X,
    GRID_CENTRE_Y,
    GRID_ACROSS_X,
    GRID_ACROSS_Y,
    GRID_DOWN_X,
    GRID_DOWN_Y,
    GRID_KEYSTONE_X,
    GRID_KEYSTONE_Y,
    GRID_GAP_X, /* between cells, in dots */
    GRID_GAP_Y,
    GRID_BARREL,
    GRID_SAG, /* rows curve where the display is off the lens's axis */
    GRID_TERM_COUNT,
};

struct cell {
    int column;
    int row;
};

struct grid {
    int columns;
    int rows;
    struct xy middle; /* the cell, whole or not, that lies at the centre */
    double terms[GRID_TERM_COUNT];
};

/* A point of a cell, and where it was seen. */
struct landmark {
    struct cell cell;
    struct xy dots; /* from the cell's centre */
    struct xy px;
    struct xy weight; /* across and down: one over the variance in dots */
};

struct landmarks {
    LIST_OF(struct landmark);
};

/* With usual gaps and no distortion, and cell 0,0 on these axes. */
struct grid grid_from_axes(int columns, int rows, const struct axes *axes);

/* Through the outer corners of the cells, clockwise from the top left. */
struct grid grid_from_corners(int columns, int rows, const struct xy corners[4]);

/* The same cells, counted from `first`; or from the far corner, for an upside-down display. */
struct grid grid_recounted(const struct grid *grid, struct cell first, bool upside_down);

/* Cells may lie outside the display. */
struct xy grid_point(const struct grid *grid, struct cell cell, struct xy dots);
struct axes grid_axes(const struct grid *grid, struct cell cell);

/* From one cell to the next, in dots. */
struct xy grid_pitch(const struct grid *grid);

/* At the middle of the display, in the direction that has fewer. */
double grid_px_per_dot(const struct grid *grid);

/* Clockwise from the top left. */
void grid_corners(const struct grid *grid, struct xy corners[4]);

/* Adds the corners as landmarks that are good to `error_dots`. */
void landmarks_add_corners(struct landmarks *landmarks, const struct grid *grid,
                           const struct xy corners[4], double error_dots);

/* One step toward the landmarks. The further one is, the less it counts; none past the limit. */
void grid_improve(struct grid *grid, const struct landmarks *landmarks, double limit_dots);
