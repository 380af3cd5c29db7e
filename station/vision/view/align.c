#include "station/vision/view/align.h"

#include "station/vision/view/numeric.h"

#define STEP CELL_STEPS_PER_DOT
#define EDGE_SIGMA_DOTS 0.36
#define DOT_REACH (2 * STEP) /* in samples from its centre: a blurred dot shows no further */
#define SHIFT_DAMPING 0.5
#define MAX_SHIFT_DOTS 0.7
#define WEIGHT_PER_EDGE 4.0

/* One sample of the pattern as a camera would see it, with its slope for each dot moved. */
struct sample {
    double level;
    struct xy slope;
};

static struct sample *draw(const struct seen_cell *seen)
{
    double levels[2 * DOT_REACH + 1], slopes[2 * DOT_REACH + 1];
    for (int i = -DOT_REACH; i <= DOT_REACH; i++) {
        double rise = ((double)i / STEP + 0.5) / (M_SQRT2 * EDGE_SIGMA_DOTS);
        double fall = ((double)i / STEP - 0.5) / (M_SQRT2 * EDGE_SIGMA_DOTS);
        levels[i + DOT_REACH] = (erf(rise) - erf(fall)) / 2;
        slopes[i + DOT_REACH] =
            (exp(-rise * rise) - exp(-fall * fall)) / (sqrt(2 * M_PI) * EDGE_SIGMA_DOTS);
    }
    int width = seen->ink->width, height = seen->ink->height;
    struct sample *drawing = xcalloc((size_t)width * (size_t)height, sizeof *drawing);
    for (int dot = 0; dot < seen->pattern->width * seen->pattern->height; dot++) {
        double value = seen->pattern->values[dot];
        int left = dot % seen->pattern->width * STEP - DOT_REACH;
        int top = dot / seen->pattern->width * STEP - DOT_REACH;
        struct box box =
            box_within((struct box){left, top, COUNT_OF(levels), COUNT_OF(levels)}, width, height);
        for (int y = box.top; value != 0 && y < box.top + box.height; y++) {
            for (int x = box.left; x < box.left + box.width; x++) {
                struct sample *sample = &drawing[y * width + x];
                sample->level += value * levels[x - left] * levels[y - top];
                sample->slope.x += value * slopes[x - left] * levels[y - top];
                sample->slope.y += value * levels[x - left] * slopes[y - top];
            }
        }
    }
    return drawing;
}

/* The offset and gain that turn the drawing into the cell's ink. */
static bool fit_levels(const struct sample *drawing, const struct plane *ink, double levels[2])
{
    struct least_squares fit = {.terms = 2};
    for (int i = 0; i < ink->width * ink->height; i++)
        least_squares_add(&fit, (double[]){1, drawing[i].level}, ink->values[i], 1);
    return least_squares_solve(&fit, levels) && levels[1] > 0;
}

/* Lucas and Kanade's step, over the samples of one quarter. */
static void align_quarter(const struct grid *grid, const struct seen_cell *seen,
                          const struct sample *drawing, const double levels[2], struct box quarter,
                          struct landmarks *landmarks)
{
    const struct plane *ink = seen->ink;
    struct xy edges = {SHIFT_DAMPING, SHIFT_DAMPING}, pull = {0, 0}, middle = {0, 0};
    double slant = 0;
    for (int y = quarter.top; y < quarter.top + quarter.height; y++) {
        for (int x = quarter.left; x < quarter.left + quarter.width; x++) {
            struct sample drawn = drawing[y * ink->width + x];
            double excess = (plane_row(ink, y)[x] - levels[0]) / levels[1] - drawn.level;
            edges = xy_moved(edges, xy_each(drawn.slope, drawn.slope), 1);
            slant += drawn.slope.x * drawn.slope.y;
            pull = xy_moved(pull, drawn.slope, -excess);
            struct xy place = {x - (ink->width - 1) / 2.0, y - (ink->height - 1) / 2.0};
            middle = xy_moved(middle, place, xy_dot(drawn.slope, drawn.slope) / STEP);
        }
    }
    double determinant = edges.x * edges.y - slant * slant;
    struct xy shift = {(edges.y * pull.x - slant * pull.y) / determinant,
                       (edges.x * pull.y - slant * pull.x) / determinant};
    shift = xy_times(shift, fmin(1, MAX_SHIFT_DOTS / xy_length(shift)));
    middle = xy_times(middle, 1 / (edges.x + edges.y));
    struct xy weight = {edges.x - SHIFT_DAMPING, edges.y - SHIFT_DAMPING};
    grid_add_landmark(grid, landmarks, seen->cell, middle,
                      axes_point(&seen->axes, xy_moved(middle, shift, 1)),
                      xy_times(weight, WEIGHT_PER_EDGE * seen->trust));
}

void align_cell(const struct grid *grid, const struct seen_cell *seen, struct landmarks *landmarks)
{
    const struct plane *ink = seen->ink;
    struct sample *drawing = draw(seen);
    double levels[2];
    bool fits = fit_levels(drawing, ink, levels);
    const int width = (ink->width + 1) / 2, height = (ink->height + 1) / 2;
    for (int i = 0; i < 4 && fits; i++) {
        struct box quarter = {i % 2 * (ink->width - width), i / 2 * (ink->height - height), width,
                              height};
        align_quarter(grid, seen, drawing, levels, quarter, landmarks);
    }
    free(drawing);
}
