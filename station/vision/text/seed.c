#include "station/vision/text/seed.h"

#define USUAL_PITCH_DOTS (GLYPH_WIDTH + 1.0)
#define STRIP_PER_DOT 2
#define STRIP_MAX_WIDTH 96
#define STRIP_HEIGHT 24
#define SLANT_STEPS 8
#define MAX_SLOPE 0.16
#define MAX_LEAN 0.48
#define MIN_ASPECT 0.6
#define MAX_ASPECT 2.1
#define TRIED_CELLS 3

/* How many dots tall the run's tallest blob may be: a capital, a small letter, a whole cell. */
static const double heights_dots[] = {7.1, 5.1, 8.1, 6.1};

/* How sharply the strip's sums along lines of this slant differ from one line to the next. */
static double crispness(const struct plane *strip, double slant, bool upright)
{
    int lines = upright ? strip->width : strip->height;
    int length = upright ? strip->height : strip->width;
    double total = 0, before[2] = {0, 0};
    for (int line = 0; line < lines; line++) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            /* Off the samples even with no slant, or interpolation would favour that. */
            double across = line + slant * (i - (length - 1) / 2.0) + 0.21;
            sum += upright ? plane_sample(strip, across, i) : plane_sample(strip, i, across);
        }
        if (line >= 2)
            total += (sum - before[line % 2]) * (sum - before[line % 2]);
        before[line % 2] = sum;
    }
    return total;
}

/* The slant, in dots for each dot, at which the rows or the upright strokes line up. */
static double best_slant(const struct photo *photo, const struct axes *axes, int cells,
                         bool upright)
{
    float values[STRIP_HEIGHT * STRIP_MAX_WIDTH];
    struct plane strip = {(int)fmin(cells * USUAL_PITCH_DOTS * STRIP_PER_DOT, STRIP_MAX_WIDTH),
                          STRIP_HEIGHT, values};
    struct xy first = {(1 - strip.width) / (2.0 * STRIP_PER_DOT),
                       (1 - strip.height) / (2.0 * STRIP_PER_DOT)};
    photo_sample(photo, *axes, first, STRIP_PER_DOT, &strip);
    double best = 0, most = 0;
    for (int i = -SLANT_STEPS; i <= SLANT_STEPS; i++) {
        double slant = (upright ? MAX_LEAN : MAX_SLOPE) * i / SLANT_STEPS;
        double score = crispness(&strip, slant, upright);
        if (score > most) {
            most = score;
            best = slant;
        }
    }
    return best;
}

/* Axes along the run's rows and strokes, with `down` as long as the run is tall. */
static struct axes straightened(const struct photo *photo, const struct blob_run *run)
{
    struct xy normal = {-run->step.y, run->step.x};
    struct axes axes = {run->middle, xy_times(run->step, 1 / USUAL_PITCH_DOTS),
                        xy_times(normal, run->height / xy_length(normal) / heights_dots[0])};
    axes.across = xy_moved(axes.across, axes.down, best_slant(photo, &axes, run->length, false));
    axes.down = xy_moved(axes.down, axes.across, best_slant(photo, &axes, run->length, true));
    axes.down = xy_times(axes.down, heights_dots[0]);
    return axes;
}

static struct seed try_axes(const struct matcher *matcher, const struct axes *axes, int length,
                            double to_beat)
{
    struct seed seed = {.axes = *axes, .negative = matcher->negative};
    int tried = length < TRIED_CELLS ? length : TRIED_CELLS;
    double best = 0;
    for (int i = 0; i < tried; i++) {
        int index = (length - tried) / 2 + i;
        struct axes cell = *axes;
        cell.centre =
            axes_point(axes, (struct xy){(index - (length - 1) / 2.0) * USUAL_PITCH_DOTS, 0.5});
        struct match match;
        match_cell(matcher, &cell, MATCH_MAX_REACH, &match);
        seed.evidence += match_evidence(&match) / TRIED_CELLS;
        if (match_evidence(&match) > best) {
            best = match_evidence(&match);
            seed.axes = match.axes;
        }
        /* Nearly all runs are clutter, which two cells are enough to tell. */
        if (i == 1 && 2 * seed.evidence <= to_beat)
            break;
    }
    return seed;
}

void seeds_of_run(const struct matcher *matcher, const struct blob_run *run, struct seed seeds[2])
{
    const double worth_pursuing = 0.05;
    struct axes whole = straightened(matcher->photo, run);
    for (int way = 0; way < 2; way++) {
        double sign = way ? -1 : 1;
        seeds[way] = (struct seed){0};
        for (size_t i = 0; i < COUNT_OF(heights_dots); i++) {
            struct axes axes = {whole.centre, xy_times(whole.across, sign),
                                xy_times(whole.down, sign / heights_dots[i])};
            double aspect = xy_length(axes.down) / xy_length(axes.across);
            if (aspect < MIN_ASPECT || aspect > MAX_ASPECT)
                continue;
            struct seed seed =
                try_axes(matcher, &axes, run->length, fmax(seeds[way].evidence, worth_pursuing));
            if (seed.evidence > seeds[way].evidence)
                seeds[way] = seed;
        }
    }
}
