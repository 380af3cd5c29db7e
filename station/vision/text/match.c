#include "station/vision/text/match.h"

#include <string.h>

#include "station/vision/view/numeric.h"

#define STEP CELL_STEPS_PER_DOT
#define LANES 12 /* the shifts across, scored side by side; a whole number of vectors */
#define PATCH_WIDTH (MATCH_WIDTH + LANES - 1)
#define PATCH_HEIGHT (MATCH_HEIGHT + 2 * MATCH_MAX_REACH)
#define ROW_PATTERNS (1 << GLYPH_WIDTH)
#define SITES ((GLYPH_WIDTH + 2) * (GLYPH_HEIGHT + 2)) /* the dots and the ring */

/* In units of -log(1 - r^2), for a correlation r. */
#define CHANCE_FIT 0.75
#define BEST_FIT 2.3
#define MADE_UP_COST 0.5
#define SHIFT_COST 0.04 /* for each dot, squared */

#define MADE_UP_TRUST 0.3 /* a glyph made to fit would fit as well a whole dot away */
#define MIN_FIT 0.15
#define MAX_CONTRAST_RATIO 2.5
#define MIN_BLEND 0.22f
#define NOISE_FLOOR 1.0f /* variance in codes: a flat patch matches nothing */

struct search {
    int reach;
    float ink[PATCH_HEIGHT][PATCH_WIDTH];
    float sums[PATCH_HEIGHT][ROW_PATTERNS][LANES]; /* of the dots that each row pattern drives */
    /* Over all sites, for each shift down and across. */
    float mean[2 * MATCH_MAX_REACH + 1][LANES];
    float inverse_spread[2 * MATCH_MAX_REACH + 1][LANES];
};

struct trial {
    struct glyph glyph;
    int x;
    int y;
    float correlation;
};

static void sample_ink(struct search *search, const struct matcher *matcher,
                       const struct axes *axes)
{
    float raw[PATCH_HEIGHT + 2][PATCH_WIDTH + 2];
    struct xy first = {-(MATCH_WIDTH + 1 + 2 * MATCH_MAX_REACH) / (2.0 * STEP),
                       -(MATCH_HEIGHT + 1 + 2 * MATCH_MAX_REACH) / (2.0 * STEP)};
    photo_sample(matcher->photo, *axes, first, STEP,
                 &(struct plane){PATCH_WIDTH + 2, PATCH_HEIGHT + 2, (float *)raw});
    float scale = (matcher->negative ? 1.0f : -1.0f) / 16;
    for (int y = 0; y < PATCH_HEIGHT; y++) {
        float line[PATCH_WIDTH + 2];
        for (int x = 0; x < PATCH_WIDTH + 2; x++)
            line[x] = raw[y][x] + 2 * raw[y + 1][x] + raw[y + 2][x];
        for (int x = 0; x < PATCH_WIDTH; x++)
            search->ink[y][x] = scale * (line[x] + 2 * line[x + 1] + line[x + 2]);
    }
}

static void sum_rows(struct search *search)
{
    for (int y = 0; y < PATCH_HEIGHT; y++) {
        memset(search->sums[y][0], 0, sizeof search->sums[y][0]);
        for (int pattern = 1; pattern < ROW_PATTERNS; pattern++) {
            const float *dot =
                &search->ink[y][(GLYPH_WIDTH - __builtin_ctz((unsigned)pattern)) * STEP];
            const float *others = search->sums[y][pattern & (pattern - 1)];
#pragma omp simd
            for (int x = 0; x < LANES; x++)
                search->sums[y][pattern][x] = others[x] + dot[x];
        }
    }
}

static void measure_spread(struct search *search, int y)
{
    float sum[LANES] = {0}, squares[LANES] = {0};
    float base = search->ink[y][0]; /* keeps the squares small enough for a float */
    for (int row = 0; row < MATCH_HEIGHT; row += STEP) {
        for (int column = 0; column < MATCH_WIDTH; column += STEP) {
#pragma omp simd
            for (int x = 0; x < LANES; x++) {
                float ink = search->ink[y + row][column + x] - base;
                sum[x] += ink;
                squares[x] += ink * ink;
            }
        }
    }
    for (int x = 0; x < LANES; x++) {
        float mean = sum[x] / SITES;
        search->mean[y][x] = base + mean;
        /* Rounding can take a flat patch's variance below zero. */
        float variance = squares[x] / SITES - mean * mean;
        search->inverse_spread[y][x] = 1 / sqrtf((variance > 0 ? variance : 0) + NOISE_FLOOR);
    }
}

int glyph_dot_count(const struct glyph *glyph)
{
    int count = 0;
    for (int row = 0; row < GLYPH_HEIGHT; row++)
        count += __builtin_popcount(glyph->rows[row]);
    return count;
}

/* With the glyph, at one shift down and every shift across. */
static void correlate(const struct search *search, const struct glyph *glyph, float count, int y,
                      float correlations[LANES])
{
    float scale = 1 / sqrtf(count * (SITES - count));
#pragma omp simd
    for (int x = 0; x < LANES; x++) {
        float sum = -count * search->mean[y][x];
#pragma GCC unroll 8
        for (int row = 0; row < GLYPH_HEIGHT; row++)
            sum += search->sums[y + (row + 1) * STEP][glyph->rows[row]][x];
        correlations[x] = sum * search->inverse_spread[y][x] * scale;
    }
}

/* Keeps the glyph in the lanes of `best` where it correlates better than what they hold. */
static void try_glyph(const struct search *search, const struct glyph *glyph,
                      struct trial best[][LANES])
{
    float count = (float)glyph_dot_count(glyph);
    if (count == 0)
        return;
    for (int y = MATCH_MAX_REACH - search->reach; y <= MATCH_MAX_REACH + search->reach; y++) {
        float correlations[LANES];
        correlate(search, glyph, count, y, correlations);
        for (int x = 0; x < LANES; x++)
            if (correlations[x] > best[y][x].correlation)
                best[y][x] = (struct trial){*glyph, x, y, correlations[x]};
    }
}

/* Blur fades a checkerboard toward a grey block, so any blend of the two counts as one. */
static void try_checkerboards(const struct search *search, int y, struct trial best[LANES])
{
    static const struct glyph even = {{21, 10, 21, 10, 21, 10, 21, 10}};
    static const struct glyph odd = {{10, 21, 10, 21, 10, 21, 10, 21}};
    static const struct glyph block = {{31, 31, 31, 31, 31, 31, 31, 31}};
    const float dots = GLYPH_WIDTH * GLYPH_HEIGHT, half = dots / 2;
    float with_even[LANES], with_odd[LANES], with_block[LANES];
    correlate(search, &even, half, y, with_even);
    correlate(search, &odd, half, y, with_odd);
    correlate(search, &block, dots, y, with_block);
    for (int x = 0; x < LANES; x++) {
        float checks = (with_even[x] - with_odd[x]) * sqrtf(half * (SITES - half) / (dots * SITES));
        float correlation = sqrtf(checks * checks + with_block[x] * with_block[x]);
        if (with_block[x] > MIN_BLEND && fabsf(checks) > MIN_BLEND &&
            correlation > best[x].correlation)
            best[x] = (struct trial){checks > 0 ? even : odd, x, y, correlation};
    }
}

/* For custom characters: the dots that stand out at this shift, whatever they draw. */
static struct trial made_up(const struct search *search, int x, int y)
{
    struct trial trial = {.x = x, .y = y};
    float mean = search->mean[y][x], peak = mean, sum = 0, count = 0;
    for (int row = 1; row <= GLYPH_HEIGHT; row++)
        for (int column = 1; column <= GLYPH_WIDTH; column++) {
            float ink = search->ink[y + row * STEP][x + column * STEP];
            peak = ink > peak ? ink : peak;
        }
    float threshold = mean + 0.35f * (peak - mean);
    for (int row = 0; row < GLYPH_HEIGHT; row++) {
        int pattern = 0;
        for (int column = 1; column <= GLYPH_WIDTH; column++) {
            bool driven = search->ink[y + (row + 1) * STEP][x + column * STEP] > threshold;
            pattern = pattern << 1 | driven;
            count += (float)driven;
        }
        trial.glyph.rows[row] = (uint8_t)pattern;
        sum += search->sums[y + (row + 1) * STEP][pattern][x];
    }
    if (count > 0)
        trial.correlation =
            (sum - count * mean) * search->inverse_spread[y][x] / sqrtf(count * (SITES - count));
    return trial;
}

static struct xy shift_of(const struct trial *trial)
{
    return (struct xy){(trial->x - MATCH_MAX_REACH) / (double)STEP,
                       (trial->y - MATCH_MAX_REACH) / (double)STEP};
}

static double fit_of(const struct trial *trial, bool known)
{
    double r = fmin(trial->correlation, 0.999);
    return -log(1 - r * r) - CHANCE_FIT - (known ? 0 : MADE_UP_COST);
}

static void describe(struct match *match, const struct search *search, const struct trial *chosen,
                     bool negative)
{
    double count = glyph_dot_count(&chosen->glyph);
    double spread = 1 / search->inverse_spread[chosen->y][chosen->x];
    match->glyph = chosen->glyph;
    match->fit = fmin(fit_of(chosen, match->known), BEST_FIT - CHANCE_FIT);
    match->contrast =
        count > 0 ? chosen->correlation * spread * SITES / sqrt(count * (SITES - count)) : 0;
    match->ground = search->mean[chosen->y][chosen->x] - match->contrast * count / SITES;
    match->ground *= negative ? 1 : -1;
    for (int y = 0; y < MATCH_HEIGHT; y++)
        memcpy(match->ink[y], &search->ink[chosen->y + y][chosen->x], sizeof match->ink[y]);
}

WIDE_VECTORS void match_cell(const struct matcher *matcher, const struct axes *axes, int reach,
                             struct match *match)
{
    struct search search;
    search.reach = reach;
    const int first = MATCH_MAX_REACH - reach, last = MATCH_MAX_REACH + reach;
    sample_ink(&search, matcher, axes);
    sum_rows(&search);
    for (int y = first; y <= last; y++)
        measure_spread(&search, y);
    struct trial best[2 * MATCH_MAX_REACH + 1][LANES] = {0};
    for (size_t i = 0; i < matcher->font->count; i++)
        try_glyph(&search, &matcher->font->items[i].glyph, best);
    for (int y = first; y <= last; y++)
        try_checkerboards(&search, y, best[y]);

    struct trial chosen = {.x = MATCH_MAX_REACH, .y = MATCH_MAX_REACH};
    double best_score = -CHANCE_FIT;
    match->known = false;
    for (int y = first; y <= last; y++) {
        for (int x = first; x <= last; x++) {
            struct trial options[] = {made_up(&search, x, y), best[y][x]};
            struct xy shift = shift_of(&options[0]);
            for (int known = 0; known <= 1; known++) {
                double score = fit_of(&options[known], known) - SHIFT_COST * xy_dot(shift, shift);
                if (score > best_score) {
                    best_score = score;
                    chosen = options[known];
                    match->known = known;
                }
            }
        }
    }
    describe(match, &search, &chosen, matcher->negative);
    match->axes = *axes;
    match->axes.centre = axes_point(axes, shift_of(&chosen));
}

/* The corners of the glyph's outline: 4 for a bar or a block, about 20 for most letters. */
static int corner_count(const struct glyph *glyph)
{
    int count = 0;
    unsigned above = 0;
    for (int row = 0; row <= GLYPH_HEIGHT; row++) {
        unsigned dots = row < GLYPH_HEIGHT ? glyph->rows[row] : 0;
        unsigned change = above ^ dots;
        count += __builtin_popcount(change ^ change << 1);
        count += 2 * __builtin_popcount(change & change << 1 & (dots ^ dots << 1));
        above = dots;
    }
    return count;
}

double match_evidence(const struct match *match)
{
    double intricacy = clamp((corner_count(&match->glyph) - 2) / 14.0, 0, 1);
    return fmax(match->fit, 0) * intricacy * (match->known ? 1 : 0.5);
}

bool match_is_block(const struct match *match)
{
    return glyph_dot_count(&match->glyph) == GLYPH_WIDTH * GLYPH_HEIGHT;
}

struct grid match_grid_shape(const struct image *image, int columns, int rows)
{
    return (struct grid){.columns = columns,
                         .rows = rows,
                         .dots = {GLYPH_WIDTH, GLYPH_HEIGHT},
                         .gaps = GRID_USUAL_GAPS,
                         .view = {.width = image->width, .height = image->height}};
}

void match_add_landmarks(const struct match *match, const struct grid *grid, struct cell cell,
                         double ink_contrast, struct landmarks *landmarks)
{
    if (!(match->fit > 0))
        return;
    float pattern[GLYPH_HEIGHT + 2][GLYPH_WIDTH + 2] = {{0}};
    for (int y = 0; y < GLYPH_HEIGHT; y++)
        for (int x = 0; x < GLYPH_WIDTH; x++)
            pattern[y + 1][x + 1] = glyph_dot(&match->glyph, x, y);
    double strength = fmin(1.5 * match->contrast / ink_contrast, 1);
    struct seen_cell seen = {cell, match->axes,
                             &(struct plane){GLYPH_WIDTH + 2, GLYPH_HEIGHT + 2, (float *)pattern},
                             &(struct plane){MATCH_WIDTH, MATCH_HEIGHT, (float *)match->ink},
                             match->fit * pow(strength, match_is_block(match) ? 1 : 4) *
                                 (match->known ? 1 : MADE_UP_TRUST)};
    align_cell(grid, &seen, landmarks);
}

/* The bezel and the board have shapes that match too, but not on the same ground. */
static bool belongs(const struct match *match, const struct found_cell *near, double distance)
{
    bool alike = match->contrast < MAX_CONTRAST_RATIO * near->contrast &&
                 (match->contrast * MAX_CONTRAST_RATIO > near->contrast || match_is_block(match));
    double drift = (0.45 + 0.05 * distance) * fmax(near->contrast, 0.3 * near->ground);
    return alike && fabs(match->ground - near->ground) < drift;
}

bool match_any_glyph(const void *context, const struct candidate *candidate,
                     struct found_cell *found, struct landmarks *landmarks)
{
    const struct found_cell *near = candidate->nearest;
    struct match match;
    match_cell(context, &candidate->axes, MATCH_MAX_REACH, &match);
    /* The further from what is known, the more chances there are of a false match. */
    if (match.fit < MIN_FIT || (candidate->distance > 2 && match_evidence(&match) < MIN_FIT) ||
        (near && !belongs(&match, near, candidate->distance)))
        return false;
    *found =
        (struct found_cell){candidate->cell, match_evidence(&match), match.contrast, match.ground};
    /* An undriven cell that shows faintly says nothing of how strong ink is. */
    if (match_is_block(&match) && near)
        found->contrast = fmax(found->contrast, near->contrast);
    match_add_landmarks(&match, candidate->grid, found->cell, found->contrast, landmarks);
    return true;
}
