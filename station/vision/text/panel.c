#include "station/vision/text/panel.h"

#define KEYSTONE_STEP_DOTS 2.0 /* at the middle of the display */
#define KEYSTONE_SIGMAS 3.0
#define SURPRISE_COST 0.15

/* Each round searches less far, and lets fewer stray cells pull on the grid. */
static const struct {
    int reach;
    double limits_dots[4];
} rounds[] = {
    {MATCH_MAX_REACH, {4, 2.5, 1.5, 1}},
    {MATCH_MAX_REACH - 1, {1.5, 1, 0.9, 0.8}},
    {2, {1, 0.8, 0.8, 0.8}},
    {1, {0.8, 0.8, 0.8, 0.8}},
};

static void match_cells(struct panel *panel, const struct matcher *matcher, int reach)
{
    panel->evidence = panel->ink = 0;
    for (int i = 0; i < panel_cell_count(panel); i++) {
        struct axes axes = grid_axes(&panel->grid, panel_cell(panel, i));
        struct match *match = &panel->cells[i];
        match_cell(matcher, &axes, reach, match);
        panel->evidence += match_evidence(match);
        panel->ink += match_evidence(match) * match->contrast;
    }
}

double panel_evidence(const struct matcher *matcher, const struct grid *grid, int reach)
{
    struct panel panel = {.grid = *grid};
    panel.cells = xcalloc((size_t)panel_cell_count(&panel), sizeof *panel.cells);
    match_cells(&panel, matcher, reach);
    free(panel.cells);
    return panel.evidence;
}

/* Makes the left end longer by this share, and the right end as much shorter. */
static void tilt(const struct xy corners[4], double share, struct xy tilted[4])
{
    for (int i = 0; i < 4; i++) {
        struct xy outward = xy_minus(corners[i], corners[3 - i]);
        tilted[i] = xy_moved(corners[i], outward, (i == 0 || i == 3 ? share : -share) / 2);
    }
}

struct grid panel_settle_keystone(const struct matcher *matcher, int columns, int rows,
                                  const struct xy corners[4], double error_dots)
{
    struct grid shape = match_grid_shape(matcher->photo->image, columns, rows);
    struct grid settled = grid_on_corners(&shape, corners);
    double spread = error_dots / (rows * (GLYPH_HEIGHT + 1) - 1);
    double step = KEYSTONE_STEP_DOTS / (columns * (GLYPH_WIDTH + 1) / 2.0), best = -INFINITY;
    int steps = (int)lround(KEYSTONE_SIGMAS * spread / step);
    for (int i = -steps; i <= steps; i++) {
        struct xy tilted[4];
        tilt(corners, i * step, tilted);
        struct grid grid = grid_on_corners(&shape, tilted);
        double surprise =
            pow(i * step / spread, 2) + pow(grid.view.keystone.x / VIEW_USUAL_KEYSTONE, 2);
        double score = panel_evidence(matcher, &grid, MATCH_MAX_REACH) - SURPRISE_COST * surprise;
        settled = score > best ? grid : settled;
        best = fmax(best, score);
    }
    return settled;
}

void panel_fit(struct panel *panel, const struct matcher *matcher, const struct grid *start,
               double error_dots)
{
    *panel = (struct panel){.grid = *start, .negative = matcher->negative};
    panel->cells = xcalloc((size_t)panel_cell_count(panel), sizeof *panel->cells);
    struct xy corners[4];
    grid_corners(start, corners);
    struct landmarks landmarks = {0};
    for (size_t round = 0; round < COUNT_OF(rounds); round++) {
        match_cells(panel, matcher, rounds[round].reach);
        landmarks.count = 0;
        grid_add_corners(&panel->grid, &landmarks, corners, error_dots);
        for (int i = 0; i < panel_cell_count(panel); i++)
            match_add_landmarks(&panel->cells[i], &panel->grid, panel_cell(panel, i),
                                panel->ink / panel->evidence, &landmarks);
        for (size_t step = 0; step < COUNT_OF(rounds[round].limits_dots); step++)
            grid_improve(&panel->grid, VIEW_LENS, &landmarks, rounds[round].limits_dots[step]);
    }
    free(landmarks.items);
    match_cells(panel, matcher, 0);
}
