#include "station/vision/character/edges.h"

#include <string.h>

#include "base/parallel.h"
#include "station/vision/numeric.h"

#define LINES 3          /* through a cell, along each axis */
#define OVERHANG_MM 0.18 /* beyond the cell, short of halfway to the next */
#define NEAR_EDGE_SHARE 0.22
#define FLAT_STEP 4
#define ROUNDS 7
#define SETTLED_MM 0.001
#define FIRST_BLUR_MM 0.05
#define LEAST_BLUR_PX 0.35
#define MOST_STEP_MM 0.05
#define MOST_SHIFT_MM 0.2
#define OWN_CENTRE_MM 0.04
#define OUTLIER_SHARE 0.6
#define FAR_BLURS 3.5
#define LEAST_SAMPLES 30
#define LEAST_EXPLAINED 0.5
#define HOLD 1.0 /* as much as one sample on a gentle slope: it only steadies a poor fit */

enum term {
    TERM_GROUND,
    TERM_SWING,
    TERM_CENTRE,
    TERM_PITCH,
    TERM_SIZE,
    TERM_BLUR,
    TERM_COUNT,
    FITTED = TERM_COUNT, /* kept beside the terms: 1 or 0, or NaN where there was nothing to fit */
};

struct sample {
    double mm;
    double light;
};

struct samples {
    LIST_OF(struct sample);
};

struct fitting {
    const struct panel *panel;
    const struct dots *dots;
    enum plain plain;
    float *terms; /* by axis, then term, then cell; NaN where the fit failed */
};

/* The cover, and in `slopes` how it changes with each of the comb's terms. */
static double cover_and_slopes(const struct comb *comb, int teeth, double mm, double *slopes)
{
    double middle = (teeth - 1) / 2.0, cover = 0;
    int before = (int)clamp(floor((mm - comb->centre) / comb->pitch + middle), -1, teeth - 1);
    for (int edge = 0; edge < 4; edge++) {
        int tooth = before + edge / 2;
        if (tooth < 0 || tooth >= teeth)
            continue;
        double side = edge % 2 ? 1 : -1, from_middle = tooth - middle;
        double at = comb->centre + from_middle * comb->pitch + side * comb->size / 2;
        double z = (at - mm) / comb->blur;
        if (fabs(z) > FAR_BLURS) {
            cover += side * (z > 0);
            continue;
        }
        double slope = side * expf((float)(-z * z / 2)) / (sqrt(2 * M_PI) * comb->blur);
        cover += side * (1 + erff((float)(z * M_SQRT1_2))) / 2;
        slopes[TERM_CENTRE] += slope;
        slopes[TERM_PITCH] += slope * from_middle;
        slopes[TERM_SIZE] += slope * side / 2;
        slopes[TERM_BLUR] -= slope * z;
    }
    return cover;
}

double comb_cover(const struct comb *comb, int teeth, double mm)
{
    double slopes[TERM_COUNT] = {0};
    return cover_and_slopes(comb, teeth, mm, slopes);
}

static bool is_sound(const struct fitting *fitting, struct xy mm)
{
    int column, row;
    panel_nearest_dot(fitting->panel, mm, &column, &row);
    return fitting->dots->states[row * fitting->panel->columns + column] == DOT_SOUND;
}

/* The pixels along a line of dots, each at its own place, so that none is interpolated. */
static void sample_line(const struct fitting *fitting, struct xy start, bool down, double size,
                        struct samples *samples)
{
    const struct panel *panel = fitting->panel;
    struct xy axis = {!down, down};
    double pitch = down ? panel->layout.dot_pitch_mm.y : panel->layout.dot_pitch_mm.x;
    struct xy from = view_to_px(&panel->view, start);
    struct xy to =
        view_to_px(&panel->view, (struct xy){start.x + size * axis.x, start.y + size * axis.y});
    int count = (int)((size + 2 * OVERHANG_MM) / panel->mm_per_px);
    for (int i = 0; i <= count; i++) {
        double along = i * panel->mm_per_px - OVERHANG_MM, near = NEAR_EDGE_SHARE * pitch;
        double from_gap = (along / pitch - round(along / pitch)) * pitch;
        struct xy px = {round(from.x + (to.x - from.x) * along / size),
                        round(from.y + (to.y - from.y) * along / size)};
        if (fabs(from_gap) > near && i % FLAT_STEP)
            continue;
        struct xy mm = view_to_mm(&panel->view, px);
        float light = luma_of_patch(panel->frames[fitting->plain].image, panel->luma, px, 0);
        if (!isnan(light) &&
            is_sound(fitting, (struct xy){mm.x - near * axis.x, mm.y - near * axis.y}) &&
            is_sound(fitting, (struct xy){mm.x + near * axis.x, mm.y + near * axis.y}))
            *LIST_APPEND(samples) = (struct sample){down ? mm.y - start.y : mm.x - start.x, light};
    }
}

/* One round of Gauss and Newton. Gives the share of the samples' variance that was explained. */
static double improve(const struct samples *samples, int teeth, bool first, double *terms,
                      double *steps)
{
    struct comb comb = {terms[TERM_CENTRE], terms[TERM_PITCH], terms[TERM_SIZE], terms[TERM_BLUR]};
    struct least_squares fit = {.terms = TERM_COUNT};
    double sum = 0, squares = 0, misfit = 0, count = (double)samples->count;
    for (size_t i = 0; i < samples->count; i++) {
        double row[TERM_COUNT] = {[TERM_GROUND] = 1};
        row[TERM_SWING] = cover_and_slopes(&comb, teeth, samples->items[i].mm, row);
        double seen = (samples->items[i].light - terms[TERM_GROUND]) / terms[TERM_SWING];
        double error = seen - row[TERM_SWING];
        least_squares_add(&fit, row, error, first ? 1 : outlier_weight(error, OUTLIER_SHARE));
        sum += seen;
        squares += seen * seen;
        misfit += error * error;
    }
    for (int term = 0; term < TERM_COUNT; term++)
        least_squares_hold(&fit, term, 0, HOLD);
    return least_squares_solve(&fit, steps) ? 1 - misfit / (squares - sum * sum / count) : NAN;
}

static bool fit_comb(const struct samples *samples, int teeth, double least_blur, double *terms)
{
    double start = terms[TERM_CENTRE], explained = 0, moved = INFINITY;
    for (int round = 0; round < ROUNDS && moved > SETTLED_MM; round++) {
        double steps[TERM_COUNT] = {0};
        explained = improve(samples, teeth, round == 0, terms, steps);
        if (!isfinite(explained))
            return false;
        terms[TERM_GROUND] += steps[TERM_GROUND] * terms[TERM_SWING];
        terms[TERM_SWING] *= clamp(1 + steps[TERM_SWING], 0.5, 2);
        moved = fabs(steps[TERM_CENTRE]) + fabs(steps[TERM_BLUR]);
        terms[TERM_CENTRE] += clamp(steps[TERM_CENTRE], -MOST_STEP_MM, MOST_STEP_MM);
        terms[TERM_BLUR] =
            fmax(terms[TERM_BLUR] * clamp(1 + steps[TERM_BLUR] / terms[TERM_BLUR], 0.6, 1.6),
                 least_blur);
        /* The gaps mean nothing until the comb lies over the dots. */
        if (fabs(steps[TERM_CENTRE]) < terms[TERM_BLUR]) {
            terms[TERM_PITCH] +=
                clamp(steps[TERM_PITCH], -MOST_STEP_MM / teeth, MOST_STEP_MM / teeth);
            terms[TERM_SIZE] = clamp(terms[TERM_SIZE] + steps[TERM_SIZE], terms[TERM_PITCH] / 2,
                                     terms[TERM_PITCH]);
        }
    }
    return explained > LEAST_EXPLAINED && fabs(terms[TERM_CENTRE] - start) < MOST_SHIFT_MM;
}

static float *term_by_cell(const struct fitting *fitting, bool down, int term)
{
    return fitting->terms + (size_t)(down * (FITTED + 1) + term) * panel_cell_count(fitting->panel);
}

static void fit_axis(const struct fitting *fitting, int cell, bool down, double ground,
                     double swing)
{
    const struct panel *panel = fitting->panel;
    struct xy origin = panel_cell_origin(panel, cell), size = panel_cell_size(panel);
    struct xy pitch = panel->layout.dot_pitch_mm, dot = panel->layout.dot_mm;
    struct samples samples = {0};
    for (int line = 0; line < LINES; line++) {
        int index = line * ((down ? GLYPH_WIDTH : GLYPH_HEIGHT) - 1) / (LINES - 1);
        struct xy start = down ? (struct xy){origin.x + index * pitch.x + dot.x / 2, origin.y}
                               : (struct xy){origin.x, origin.y + index * pitch.y + dot.y / 2};
        sample_line(fitting, start, down, down ? size.y : size.x, &samples);
    }
    double terms[TERM_COUNT] = {ground,
                                swing,
                                (down ? size.y : size.x) / 2,
                                down ? pitch.y : pitch.x,
                                down ? dot.y : dot.x,
                                FIRST_BLUR_MM};
    bool fits =
        samples.count >= LEAST_SAMPLES && fit_comb(&samples, down ? GLYPH_HEIGHT : GLYPH_WIDTH,
                                                   LEAST_BLUR_PX * panel->mm_per_px, terms);
    for (int term = 0; term < TERM_COUNT; term++)
        term_by_cell(fitting, down, term)[cell] = fits ? (float)terms[term] : NAN;
    term_by_cell(fitting, down, FITTED)[cell] = samples.count >= LEAST_SAMPLES ? (float)fits : NAN;
    free(samples.items);
}

static void fit_cell(void *context, size_t index)
{
    const struct fitting *fitting = context;
    int cell = (int)index;
    struct cell_light light = dots_cell_light(fitting->dots, fitting->panel, fitting->plain, cell);
    fit_axis(fitting, cell, false, light.ground, light.step);
    fit_axis(fitting, cell, true, light.ground, light.step);
}

static float term_overall(const struct fitting *fitting, bool down, int term)
{
    size_t count = panel_cell_count(fitting->panel);
    float *copy = xcalloc(count, sizeof *copy);
    memcpy(copy, term_by_cell(fitting, down, term), count * sizeof *copy);
    float median = known_quantile_of(copy, count, 0.5);
    free(copy);
    return median;
}

/* The cell's own figure, unless a mark has drawn it more than `most_mm` from its neighbours'. */
static double term_at(const struct fitting *fitting, bool down, int term, int cell, double most_mm)
{
    const float *by_cell = term_by_cell(fitting, down, term);
    float near = panel_median_around(fitting->panel, by_cell, cell);
    if (isnan(near))
        return term_overall(fitting, down, term);
    return fabsf(by_cell[cell] - near) < most_mm ? by_cell[cell] : near;
}

/* The dots' size is the same all over the glass; the rest varies with the view across the frame. */
static bool settle_axis(const struct fitting *fitting, bool down, struct cell_edges *edges)
{
    double size = term_overall(fitting, down, TERM_SIZE);
    for (int cell = 0; cell < (int)panel_cell_count(fitting->panel); cell++)
        *(down ? &edges[cell].down : &edges[cell].across) = (struct comb){
            .centre = term_at(fitting, down, TERM_CENTRE, cell, OWN_CENTRE_MM),
            .pitch = term_at(fitting, down, TERM_PITCH, cell, 0),
            .size = size,
            .blur = term_at(fitting, down, TERM_BLUR, cell, 0),
        };
    return term_overall(fitting, down, FITTED) > 0;
}

struct cell_edges *edges_fit(const struct panel *panel, const struct dots *dots, enum plain plain)
{
    size_t cells = panel_cell_count(panel);
    struct fitting fitting = {panel, dots, plain, xcalloc(cells * 2 * (FITTED + 1), sizeof(float))};
    parallel_for(cells, fit_cell, &fitting);
    struct cell_edges *edges = xcalloc(cells, sizeof *edges);
    if (!settle_axis(&fitting, false, edges) || !settle_axis(&fitting, true, edges)) {
        free(edges);
        edges = NULL;
    }
    free(fitting.terms);
    return edges;
}

struct cell_edges *edges_follow(const struct panel *panel, const struct dots *dots,
                                enum plain plain, const struct cell_edges *known)
{
    struct cell_edges *edges = edges_fit(panel, dots, plain);
    if (!edges)
        return NULL;
    size_t cells = panel_cell_count(panel);
    float *across = xcalloc(2 * cells, sizeof *across), *down = across + cells;
    for (size_t i = 0; i < cells; i++) {
        across[i] = (float)(edges[i].across.centre - known[i].across.centre);
        down[i] = (float)(edges[i].down.centre - known[i].down.centre);
    }
    struct xy shift = {median_of(across, cells), median_of(down, cells)};
    free(across);
    for (size_t i = 0; i < cells; i++) {
        edges[i] = known[i];
        edges[i].across.centre += shift.x;
        edges[i].down.centre += shift.y;
    }
    return edges;
}
