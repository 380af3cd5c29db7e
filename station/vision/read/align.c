#include "station/vision/read/align.h"

#include "station/vision/numeric.h"

#define STEP MATCH_STEPS_PER_DOT
#define EDGE_SIGMA_DOTS 0.36
#define SHIFT_DAMPING 0.5
#define MAX_SHIFT_DOTS 0.7
#define WEIGHT_PER_EDGE 4.0
#define MADE_UP_WEIGHT 0.3 /* a glyph made to fit would fit as well a whole dot away */

/* The glyph as a camera would see it, and its slopes for each dot moved. */
struct drawing {
    double level[MATCH_HEIGHT][MATCH_WIDTH];
    struct xy slope[MATCH_HEIGHT][MATCH_WIDTH];
};

/* A blurred dot, by distance in samples from its centre. */
struct dot_shape {
    double level[2 * MATCH_HEIGHT];
    double slope[2 * MATCH_HEIGHT];
};

static struct dot_shape dot_shape(void)
{
    struct dot_shape shape;
    for (int i = 0; i < 2 * MATCH_HEIGHT; i++) {
        double distance = (double)(i - MATCH_HEIGHT) / STEP;
        double rise = (distance + 0.5) / (M_SQRT2 * EDGE_SIGMA_DOTS);
        double fall = (distance - 0.5) / (M_SQRT2 * EDGE_SIGMA_DOTS);
        shape.level[i] = (erf(rise) - erf(fall)) / 2;
        shape.slope[i] =
            (exp(-rise * rise) - exp(-fall * fall)) / (sqrt(2 * M_PI) * EDGE_SIGMA_DOTS);
    }
    return shape;
}

static void draw(struct drawing *drawing, const struct glyph *glyph)
{
    struct dot_shape shape = dot_shape();
    *drawing = (struct drawing){0};
    for (int row = 0; row < GLYPH_HEIGHT; row++) {
        for (int x = 0; x < MATCH_WIDTH; x++) {
            double level = 0, slope = 0;
            for (int column = 0; column < GLYPH_WIDTH; column++) {
                int across = MATCH_HEIGHT + x - (column + 1) * STEP;
                level += glyph_dot(glyph, column, row) * shape.level[across];
                slope += glyph_dot(glyph, column, row) * shape.slope[across];
            }
            for (int y = 0; y < MATCH_HEIGHT; y++) {
                int down = MATCH_HEIGHT + y - (row + 1) * STEP;
                drawing->level[y][x] += level * shape.level[down];
                drawing->slope[y][x].x += slope * shape.level[down];
                drawing->slope[y][x].y += level * shape.slope[down];
            }
        }
    }
}

/* The offset and gain that turn the drawing into the cell's ink. */
static bool fit_levels(const struct drawing *drawing, const struct match *match, double levels[2])
{
    struct least_squares fit = {.terms = 2};
    for (int y = 0; y < MATCH_HEIGHT; y++)
        for (int x = 0; x < MATCH_WIDTH; x++)
            least_squares_add(&fit, (double[]){1, drawing->level[y][x]}, match->ink[y][x], 1);
    return least_squares_solve(&fit, levels) && levels[1] > 0;
}

/* Lucas and Kanade's step, over the samples of one quarter. */
static struct landmark align_quarter(const struct drawing *drawing, const struct match *match,
                                     const double levels[2], struct box quarter)
{
    struct xy edges = {SHIFT_DAMPING, SHIFT_DAMPING}, pull = {0, 0}, middle = {0, 0};
    double slant = 0;
    for (int y = quarter.top; y < quarter.top + quarter.height; y++) {
        for (int x = quarter.left; x < quarter.left + quarter.width; x++) {
            struct xy slope = drawing->slope[y][x];
            double excess = (match->ink[y][x] - levels[0]) / levels[1] - drawing->level[y][x];
            edges = (struct xy){edges.x + slope.x * slope.x, edges.y + slope.y * slope.y};
            slant += slope.x * slope.y;
            pull = xy_moved(pull, slope, -excess);
            struct xy place = {x - (MATCH_WIDTH - 1) / 2.0, y - (MATCH_HEIGHT - 1) / 2.0};
            middle = xy_moved(middle, place, xy_dot(slope, slope) / STEP);
        }
    }
    double determinant = edges.x * edges.y - slant * slant;
    struct xy shift = {(edges.y * pull.x - slant * pull.y) / determinant,
                       (edges.x * pull.y - slant * pull.x) / determinant};
    shift = xy_times(shift, fmin(1, MAX_SHIFT_DOTS / xy_length(shift)));
    middle = xy_times(middle, 1 / (edges.x + edges.y));

    return (struct landmark){.dots = middle,
                             .px = axes_point(&match->axes, xy_moved(middle, shift, 1)),
                             .weight = {edges.x - SHIFT_DAMPING, edges.y - SHIFT_DAMPING}};
}

void landmarks_add_match(struct landmarks *landmarks, struct cell cell, const struct match *match,
                         double ink_contrast)
{
    if (!(match->fit > 0))
        return;
    struct drawing drawing;
    draw(&drawing, &match->glyph);
    double levels[2];
    if (!fit_levels(&drawing, match, levels))
        return;
    double strength = fmin(1.5 * match->contrast / ink_contrast, 1);
    double weight = WEIGHT_PER_EDGE * match->fit * pow(strength, match_is_block(match) ? 1 : 4);
    if (!match->known)
        weight *= MADE_UP_WEIGHT;
    const int width = (MATCH_WIDTH + 1) / 2, height = (MATCH_HEIGHT + 1) / 2;
    for (int i = 0; i < 4; i++) {
        struct box quarter = {i % 2 * (MATCH_WIDTH - width), i / 2 * (MATCH_HEIGHT - height), width,
                              height};
        struct landmark *landmark = LIST_APPEND(landmarks);
        *landmark = align_quarter(&drawing, match, levels, quarter);
        landmark->cell = cell;
        landmark->weight = xy_times(landmark->weight, weight);
    }
}
