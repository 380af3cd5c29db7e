#include "station/vision/view/grid.h"

#include "station/vision/view/numeric.h"

#define CORNER_ROUNDS 8
#define LEAST_REACH_CELLS 4
#define WIDEST_GAP_DOTS 5

struct xy grid_pitch(const struct grid *grid)
{
    return (struct xy){grid->dots.column + grid->gaps.size.x, grid->dots.row + grid->gaps.size.y};
}

struct grid grid_on_axes(const struct grid *shape, const struct axes *axes)
{
    struct grid grid = *shape;
    double reach = fmax(shape->columns / 2.0, LEAST_REACH_CELLS) * grid_pitch(shape).x;
    grid.middle = (struct xy){0, 0};
    grid.view = view_from_axes(shape->view.width, shape->view.height, grid.middle, reach, axes);
    return grid;
}

struct grid grid_on_corners(const struct grid *shape, const struct xy corners[4])
{
    struct xy cells = {shape->columns, shape->rows};
    struct xy size = xy_minus(xy_each(cells, grid_pitch(shape)), shape->gaps.size);
    struct xy falling = xy_minus(corners[2], corners[0]), rising = xy_minus(corners[1], corners[3]);
    struct axes axes = {.across = xy_times(xy_moved(falling, rising, 1), 0.5 / size.x),
                        .down = xy_times(xy_minus(falling, rising), 0.5 / size.y)};
    for (int i = 0; i < 4; i++)
        axes.centre = xy_moved(axes.centre, corners[i], 0.25);
    struct grid grid = grid_on_axes(shape, &axes);
    grid.middle = (struct xy){(cells.x - 1) / 2, (cells.y - 1) / 2};

    struct landmarks landmarks = {0};
    grid_add_corners(&grid, &landmarks, corners, 0.01);
    for (int round = 0; round < CORNER_ROUNDS; round++)
        grid_improve(&grid, VIEW_LENS, &landmarks, INFINITY);
    free(landmarks.items);
    return grid;
}

struct grid grid_recounted(const struct grid *grid, struct cell first, bool upside_down)
{
    struct grid recounted = *grid;
    recounted.middle = (struct xy){grid->middle.x - first.column, grid->middle.y - first.row};
    if (upside_down) {
        recounted.middle =
            xy_minus((struct xy){grid->columns - 1, grid->rows - 1}, recounted.middle);
        recounted.view = view_relabelled(&grid->view, (struct xy){-1, -1}, (struct xy){0, 0});
    }
    return recounted;
}

static struct xy from_middle(const struct grid *grid, struct cell cell)
{
    return (struct xy){cell.column - grid->middle.x, cell.row - grid->middle.y};
}

struct xy grid_place(const struct grid *grid, struct cell cell, struct xy dots)
{
    return xy_moved(dots, xy_each(from_middle(grid, cell), grid_pitch(grid)), 1);
}

struct xy grid_point(const struct grid *grid, struct cell cell, struct xy dots)
{
    return view_to_px(&grid->view, grid_place(grid, cell, dots));
}

struct axes grid_axes(const struct grid *grid, struct cell cell)
{
    return view_axes(&grid->view, grid_place(grid, cell, (struct xy){0, 0}));
}

double grid_px_per_dot(const struct grid *grid)
{
    struct axes axes = grid_axes(grid, (struct cell){grid->columns / 2, grid->rows / 2});
    return fmin(xy_length(axes.across), xy_length(axes.down));
}

/* Gives the corner's place in its cell. */
static struct xy corner_of(const struct grid *grid, int corner, struct cell *cell)
{
    bool right = corner == 1 || corner == 2, bottom = corner >= 2;
    *cell = (struct cell){right * (grid->columns - 1), bottom * (grid->rows - 1)};
    return (struct xy){(right - 0.5) * grid->dots.column, (bottom - 0.5) * grid->dots.row};
}

void grid_corners(const struct grid *grid, struct xy corners[4])
{
    for (int i = 0; i < 4; i++) {
        struct cell cell;
        struct xy dots = corner_of(grid, i, &cell);
        corners[i] = grid_point(grid, cell, dots);
    }
}

void grid_add_landmark(const struct grid *grid, struct landmarks *landmarks, struct cell cell,
                       struct xy dots, struct xy px, struct xy weight)
{
    struct xy cells = from_middle(grid, cell), size = {grid->dots.column, grid->dots.row};
    *LIST_APPEND(landmarks) =
        (struct landmark){xy_moved(dots, xy_each(cells, size), 1), px, weight, cells};
}

void grid_add_corners(const struct grid *grid, struct landmarks *landmarks,
                      const struct xy corners[4], double error_dots)
{
    double weight = 1 / (error_dots * error_dots);
    for (int i = 0; i < 4; i++) {
        struct cell cell;
        struct xy dots = corner_of(grid, i, &cell);
        grid_add_landmark(grid, landmarks, cell, dots, corners[i], (struct xy){weight, weight});
    }
}

void grid_improve(struct grid *grid, enum view_model model, const struct landmarks *landmarks,
                  double limit_dots)
{
    view_improve(&grid->view, &grid->gaps, model, landmarks->items, landmarks->count, limit_dots);
    grid->gaps.size = (struct xy){clamp(grid->gaps.size.x, 0, WIDEST_GAP_DOTS),
                                  clamp(grid->gaps.size.y, 0, WIDEST_GAP_DOTS)};
}
