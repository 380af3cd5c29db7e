#include "station/vision/character/levels.h"

#include "station/vision/numeric.h"

#define CENTRE_SHARE 0.12 /* of a dot's width, either way from its centre */
#define GAP_SHARE 0.08
#define GAP_STAGGER 0.12 /* of the gap, so that no one line darkens every sample */
/*
 * Faulty dots lie between the two states, so sound ones are sought on the far side of the
 * median.
 */
#define NEAR_QUANTILE 0.7
#define WHOLE_QUANTILE 0.85
#define LEAST_OF_WHOLE 0.85f /* how far a region may fall short of the whole display unnoticed */
#define LEAST_LIGHT 1e-4f

static int reach_px(const struct dot_levels *levels, const struct panel *panel, double mm)
{
    return (int)(mm / panel->mm_per_px * levels->view.width / panel->view.width);
}

/* The ground down the gap before a column of cells; one past the last gives the gap after it. */
static float gap_light(const struct dot_levels *levels, const struct panel *panel, int column,
                       int row)
{
    const struct geometry *layout = &panel->layout;
    double gap = layout->cell_pitch_mm.x - panel_cell_size(panel).x;
    float samples[GLYPH_HEIGHT];
    for (int y = 0; y < GLYPH_HEIGHT; y++) {
        struct xy at = {column * layout->cell_pitch_mm.x + gap * (GAP_STAGGER * (y % 3 - 1) - 0.5),
                        geometry_dot_centre(layout, 0, row * GLYPH_HEIGHT + y).y};
        samples[y] = luma_of_patch(levels->image, panel->luma, view_to_px(&levels->view, at),
                                   reach_px(levels, panel, GAP_SHARE * gap));
    }
    return known_quantile_of(samples, GLYPH_HEIGHT, 0.5);
}

static void sample_ground(struct dot_levels *levels, const struct panel *panel, int row)
{
    int cells = panel->layout.columns;
    float *seen = xcalloc(2 * ((size_t)cells + 1), sizeof *seen), *gaps = seen + cells + 1;
    for (int i = 0; i <= cells; i++)
        seen[i] = gap_light(levels, panel, i, row);
    for (int i = 0; i <= cells; i++) {
        /* A blot may cover one gap from top to bottom. */
        int middle = clamp_int(i, 1, cells - 1);
        float three[] = {seen[clamp_int(middle - 1, 0, cells)], seen[middle], seen[middle + 1]};
        float median = known_quantile_of(three, COUNT_OF(three), 0.5);
        bool end_fits = i != middle && fabsf(seen[i] / median - 1) < 1 - LEAST_OF_WHOLE;
        gaps[i] = end_fits ? seen[i] : median;
    }
    for (int y = row * GLYPH_HEIGHT; y < (row + 1) * GLYPH_HEIGHT; y++) {
        for (int x = 0; x < panel->columns; x++) {
            float share = (float)(x % GLYPH_WIDTH + 1) / (GLYPH_WIDTH + 1);
            const float *beside = &gaps[x / GLYPH_WIDTH];
            levels->ground[y * panel->columns + x] =
                beside[0] + share * (beside[1] - beside[0]) + LEAST_LIGHT;
        }
    }
    free(seen);
}

struct dot_levels *dot_levels_sample(const struct panel *panel, const struct image *image)
{
    size_t dots = panel_dot_count(panel), cells = panel_cell_count(panel);
    struct dot_levels *levels = xcalloc(1, sizeof *levels);
    levels->image = image;
    levels->view = view_resized(&panel->view, image->width, image->height);
    levels->light = xcalloc(2 * dots + 3 * cells, sizeof(float));
    levels->ground = levels->light + dots;
    levels->undriven = levels->ground + dots;
    levels->driven = levels->undriven + cells;
    levels->swing = levels->driven + cells;
    for (size_t i = 0; i < 3 * cells; i++)
        levels->undriven[i] = NAN;
    int reach = reach_px(levels, panel, CENTRE_SHARE * panel->layout.dot_mm.x);
    for (int y = 0; y < panel->rows; y++) {
        for (int x = 0; x < panel->columns; x++) {
            struct xy px = view_to_px(&levels->view, geometry_dot_centre(&panel->layout, x, y));
            levels->light[y * panel->columns + x] = luma_of_patch(image, panel->luma, px, reach);
        }
    }
    for (int row = 0; row < panel->layout.rows; row++)
        sample_ground(levels, panel, row);
    return levels;
}

void dot_levels_free(struct dot_levels *levels)
{
    if (levels)
        free(levels->light);
    free(levels);
}

/* A quantile, over a box of cells, of the figures that are not NaN. */
static float quantile_over(const struct panel *panel, const float *by_dot, struct box cells,
                           double share, float *scratch)
{
    size_t count = 0;
    for (int y = cells.top * GLYPH_HEIGHT; y < (cells.top + cells.height) * GLYPH_HEIGHT; y++)
        for (int x = cells.left * GLYPH_WIDTH; x < (cells.left + cells.width) * GLYPH_WIDTH; x++)
            scratch[count++] = by_dot[y * panel->columns + x];
    return known_quantile_of(scratch, count, share);
}

/*
 * For each cell, the figure of the sound dots around it. Figures grow toward the driven state, and
 * a region may fall short of the whole display by `slack` at most.
 */
static void settle(const struct panel *panel, const float *by_dot, bool driven, float slack,
                   float *by_cell)
{
    float *scratch = xcalloc(panel_dot_count(panel), sizeof *scratch);
    struct box all = {0, 0, panel->layout.columns, panel->layout.rows};
    float whole =
        quantile_over(panel, by_dot, all, driven ? WHOLE_QUANTILE : 1 - WHOLE_QUANTILE, scratch);
    for (int cell = 0; cell < (int)panel_cell_count(panel); cell++) {
        float near = quantile_over(panel, by_dot, panel_cells_around(panel, cell),
                                   driven ? NEAR_QUANTILE : 1 - NEAR_QUANTILE, scratch);
        by_cell[cell] = driven ? fmaxf(near, whole * LEAST_OF_WHOLE) : fminf(near, whole + slack);
    }
    free(scratch);
}

/* Each dot's step from its ground toward the driven state; NaN for those in the other state. */
static void steps_of(const struct dot_levels *levels, const struct panel *panel, enum plain plain,
                     bool driven, bool relative, float *steps)
{
    float toward = panel->layout.negative ? 1 : -1;
    for (int y = 0, i = 0; y < panel->rows; y++) {
        for (int x = 0; x < panel->columns; x++, i++) {
            float step = toward * (levels->light[i] - levels->ground[i]);
            steps[i] = plain_drives(plain, x, y) != driven ? NAN
                       : relative                          ? step / levels->ground[i]
                                                           : step;
        }
    }
}

void dot_levels_learn(struct dot_levels *levels, const struct panel *panel, enum plain plain)
{
    float *steps = xcalloc(panel_dot_count(panel), sizeof *steps);
    if (plain != PLAIN_OFF) {
        steps_of(levels, panel, plain, true, true, steps);
        settle(panel, steps, true, 0, levels->driven);
        steps_of(levels, panel, plain, true, false, steps);
        settle(panel, steps, true, 0, levels->swing);
    }
    if (plain != PLAIN_ON) {
        steps_of(levels, panel, plain, false, true, steps);
        settle(panel, steps, false, 1 - LEAST_OF_WHOLE, levels->undriven);
    }
    float toward = panel->layout.negative ? 1 : -1;
    for (size_t cell = 0; cell < panel_cell_count(panel); cell++) {
        levels->undriven[cell] = 1 + toward * levels->undriven[cell];
        levels->driven[cell] = 1 + toward * levels->driven[cell];
    }
    free(steps);
}

void dot_levels_borrow(struct dot_levels *levels, const struct panel *panel,
                       const struct dot_levels *from)
{
    for (int cell = 0; cell < (int)panel_cell_count(panel); cell++) {
        int first = panel_first_dot(panel, cell);
        if (isnan(levels->undriven[cell]))
            levels->undriven[cell] = from->undriven[cell];
        if (isnan(levels->driven[cell])) {
            levels->driven[cell] = from->driven[cell];
            levels->swing[cell] = from->swing[cell] * levels->ground[first] / from->ground[first];
        }
    }
}

float dot_levels_drive(const struct dot_levels *levels, const struct panel *panel, int column,
                       int row, float light)
{
    int cell = panel_cell_of(panel, column, row);
    float toward = panel->layout.negative ? 1 : -1;
    float ground = levels->ground[row * panel->columns + column];
    /* Uneven light keeps a dot's ratio to its ground, and glare its difference: either will do. */
    float full = fminf(toward * (levels->driven[cell] - 1) * ground, levels->swing[cell]);
    float rest = toward * (levels->undriven[cell] - 1) * ground;
    return (toward * (light - ground) - rest) / fmaxf(full - rest, LEAST_LIGHT);
}

float dot_levels_probe(const struct dot_levels *levels, const struct panel *panel, int column,
                       int row, struct xy shares)
{
    struct xy at = geometry_dot_centre(&panel->layout, column, row), size = panel->layout.dot_mm;
    at = (struct xy){at.x + shares.x * size.x / 2, at.y + shares.y * size.y / 2};
    return luma_of_patch(levels->image, panel->luma, view_to_px(&levels->view, at),
                         reach_px(levels, panel, GAP_SHARE * size.x));
}
