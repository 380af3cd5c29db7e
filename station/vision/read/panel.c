#include "station/vision/read/panel.h"

#include "station/vision/read/align.h"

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

void panel_fit(struct panel *panel, const struct matcher *matcher, int columns, int rows,
               const struct xy corners[4], double error_dots)
{
    *panel = (struct panel){.grid = grid_from_corners(columns, rows, corners),
                            .negative = matcher->negative,
                            .cells = xcalloc((size_t)(columns * rows), sizeof *panel->cells)};
    struct landmarks landmarks = {0};
    for (size_t round = 0; round < COUNT_OF(rounds); round++) {
        match_cells(panel, matcher, rounds[round].reach);
        landmarks.count = 0;
        landmarks_add_corners(&landmarks, &panel->grid, corners, error_dots);
        for (int i = 0; i < panel_cell_count(panel); i++)
            landmarks_add_match(&landmarks, panel_cell(panel, i), &panel->cells[i],
                                panel->ink / panel->evidence);
        for (size_t step = 0; step < COUNT_OF(rounds[round].limits_dots); step++)
            grid_improve(&panel->grid, &landmarks, rounds[round].limits_dots[step]);
    }
    free(landmarks.items);
    match_cells(panel, matcher, 0);
}

void panel_free(struct panel *panel)
{
    free(panel->cells);
    *panel = (struct panel){0};
}
