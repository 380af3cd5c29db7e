#include "station/vision/read/grid.h"

#include "station/vision/numeric.h"

#define USUAL_GAP_DOTS 1.0
#define CORNER_ROUNDS 8
#define NUDGE 1e-5
#define DAMPING 1e-3

/* What holds a term where the landmarks do not decide it. The first six are free. */
static const struct {
    double usual;
    double spread;
} priors[GRID_TERM_COUNT] = {
    [GRID_KEYSTONE_X] = {0, GRID_USUAL_KEYSTONE},
    [GRID_KEYSTONE_Y] = {0, GRID_USUAL_KEYSTONE},
    [GRID_GAP_X] = {USUAL_GAP_DOTS, 0.2},
    [GRID_GAP_Y] = {USUAL_GAP_DOTS, 0.4},
    [GRID_BARREL] = {0, 0.004},
    [GRID_SAG] = {0, 0.002},
};

struct grid grid_from_axes(int columns, int rows, const struct axes *axes)
{
    struct grid grid = {.columns = columns,
                        .rows = rows,
                        .terms = {axes->centre.x, axes->centre.y, axes->across.x, axes->across.y,
                                  axes->down.x, axes->down.y}};
    grid.terms[GRID_GAP_X] = grid.terms[GRID_GAP_Y] = USUAL_GAP_DOTS;
    return grid;
}

struct grid grid_from_corners(int columns, int rows, const struct xy corners[4])
{
    double width = columns * (GLYPH_WIDTH + USUAL_GAP_DOTS) - USUAL_GAP_DOTS;
    double height = rows * (GLYPH_HEIGHT + USUAL_GAP_DOTS) - USUAL_GAP_DOTS;
    struct xy falling = xy_minus(corners[2], corners[0]), rising = xy_minus(corners[1], corners[3]);
    struct axes axes = {.across = xy_times(xy_moved(falling, rising, 1), 0.5 / width),
                        .down = xy_times(xy_minus(falling, rising), 0.5 / height)};
    for (int i = 0; i < 4; i++)
        axes.centre = xy_moved(axes.centre, corners[i], 0.25);
    struct grid grid = grid_from_axes(columns, rows, &axes);
    grid.middle = (struct xy){(columns - 1) / 2.0, (rows - 1) / 2.0};
    struct landmarks landmarks = {0};
    landmarks_add_corners(&landmarks, &grid, corners, 0.01);
    for (int round = 0; round < CORNER_ROUNDS; round++)
        grid_improve(&grid, &landmarks, INFINITY);
    free(landmarks.items);
    return grid;
}

struct grid grid_recounted(const struct grid *grid, struct cell first, bool upside_down)
{
    struct grid recounted = *grid;
    recounted.middle = (struct xy){grid->middle.x - first.column, grid->middle.y - first.row};
    if (!upside_down)
        return recounted;
    recounted.middle = xy_minus((struct xy){grid->columns - 1, grid->rows - 1}, recounted.middle);
    for (int term = GRID_ACROSS_X; term <= GRID_KEYSTONE_Y; term++)
        recounted.terms[term] *= -1;
    recounted.terms[GRID_SAG] *= -1;
    return recounted;
}

struct xy grid_pitch(const struct grid *grid)
{
    return (struct xy){GLYPH_WIDTH + grid->terms[GRID_GAP_X],
                       GLYPH_HEIGHT + grid->terms[GRID_GAP_Y]};
}

struct xy grid_point(const struct grid *grid, struct cell cell, struct xy dots)
{
    const double *terms = grid->terms;
    struct xy pitch = grid_pitch(grid);
    struct xy at = {(cell.column - grid->middle.x) * pitch.x + dots.x,
                    (cell.row - grid->middle.y) * pitch.y + dots.y};
    /* Distortions are measured at the display's ends, so that one prior suits every size. */
    double reach = fmax(grid->columns, 8) * (GLYPH_WIDTH + USUAL_GAP_DOTS) / 2;
    struct xy share = xy_times(at, 1 / reach);
    at = xy_times(at, 1 + terms[GRID_BARREL] * xy_dot(share, share));
    at.y += terms[GRID_SAG] * reach * share.x * share.x;
    double depth = 1 + terms[GRID_KEYSTONE_X] * share.x + terms[GRID_KEYSTONE_Y] * share.y;
    struct axes axes = {{terms[GRID_CENTRE_X], terms[GRID_CENTRE_Y]},
                        {terms[GRID_ACROSS_X], terms[GRID_ACROSS_Y]},
                        {terms[GRID_DOWN_X], terms[GRID_DOWN_Y]}};
    return axes_point(&axes, xy_times(at, 1 / fmax(depth, 0.1)));
}

struct axes grid_axes(const struct grid *grid, struct cell cell)
{
    struct xy centre = grid_point(grid, cell, (struct xy){0, 0});
    return (struct axes){centre, xy_minus(grid_point(grid, cell, (struct xy){1, 0}), centre),
                         xy_minus(grid_point(grid, cell, (struct xy){0, 1}), centre)};
}

double grid_px_per_dot(const struct grid *grid)
{
    struct axes axes = grid_axes(grid, (struct cell){grid->columns / 2, grid->rows / 2});
    return fmin(xy_length(axes.across), xy_length(axes.down));
}

static struct landmark corner_of(const struct grid *grid, int corner)
{
    bool right = corner == 1 || corner == 2, bottom = corner >= 2;
    return (struct landmark){.cell = {right * (grid->columns - 1), bottom * (grid->rows - 1)},
                             .dots = {(right - 0.5) * GLYPH_WIDTH, (bottom - 0.5) * GLYPH_HEIGHT}};
}

void grid_corners(const struct grid *grid, struct xy corners[4])
{
    for (int i = 0; i < 4; i++) {
        struct landmark corner = corner_of(grid, i);
        corners[i] = grid_point(grid, corner.cell, corner.dots);
    }
}

void landmarks_add_corners(struct landmarks *landmarks, const struct grid *grid,
                           const struct xy corners[4], double error_dots)
{
    for (int i = 0; i < 4; i++) {
        struct landmark *corner = LIST_APPEND(landmarks);
        *corner = corner_of(grid, i);
        corner->px = corners[i];
        corner->weight.x = corner->weight.y = 1 / (error_dots * error_dots);
    }
}

static void observe(struct least_squares *fit, const struct grid *grid,
                    const struct landmark *landmark, double limit_dots)
{
    struct axes axes = grid_axes(grid, landmark->cell);
    struct xy expected = grid_point(grid, landmark->cell, landmark->dots);
    struct xy error = axes_dots(&axes, xy_minus(landmark->px, expected));
    double trust = outlier_weight(xy_length(error), limit_dots);
    if (!(trust > 0))
        return;
    double across[GRID_TERM_COUNT], down[GRID_TERM_COUNT];
    for (int term = 0; term < GRID_TERM_COUNT; term++) {
        struct grid nudged = *grid;
        nudged.terms[term] += NUDGE;
        struct xy moved = grid_point(&nudged, landmark->cell, landmark->dots);
        moved = axes_dots(&axes, xy_minus(moved, expected));
        across[term] = moved.x / NUDGE;
        down[term] = moved.y / NUDGE;
    }
    least_squares_add(fit, across, error.x, trust * landmark->weight.x);
    least_squares_add(fit, down, error.y, trust * landmark->weight.y);
}

void grid_improve(struct grid *grid, const struct landmarks *landmarks, double limit_dots)
{
    struct least_squares fit = {.terms = GRID_TERM_COUNT};
    for (size_t i = 0; i < landmarks->count; i++)
        observe(&fit, grid, &landmarks->items[i], limit_dots);
    for (int term = 0; term < GRID_TERM_COUNT; term++) {
        double spread = priors[term].spread;
        if (spread > 0)
            least_squares_hold(&fit, term, priors[term].usual - grid->terms[term],
                               1 / (spread * spread));
        else
            least_squares_hold(&fit, term, 0, DAMPING);
    }
    double step[GRID_TERM_COUNT];
    if (!least_squares_solve(&fit, step))
        return;
    for (int term = 0; term < GRID_TERM_COUNT; term++)
        grid->terms[term] += step[term];
    for (int term = GRID_GAP_X; term <= GRID_GAP_Y; term++)
        grid->terms[term] = clamp(grid->terms[term], 0, GLYPH_WIDTH);
}
