#include <math.h>

#include "reports/charts/plot.h"

#define HEIGHT 122
#define MAX_BINS 128
#define FEWEST_BINS 10
#define MOST_BINS 60
/* Keeps a reading that lies on a bin's edge from falling either way by rounding. */
#define EDGE_SLACK 1e-9

/* A reading at a limit is within it, so it goes in the bin on the inner side. */
struct bins {
    double start;
    double width;
    double inside[MAX_BINS];
    double outside[MAX_BINS];
};

/* After Scott's rule, at a round width. */
static double bin_width(const struct summary *summary, const struct axis *axis)
{
    double span = axis->high - axis->low;
    double wanted = span / (3.49 * summary->deviation / cbrt((double)summary->count));
    return round_step(span, fmax(FEWEST_BINS, fmin(2 * wanted, MOST_BINS)));
}

static void draw_limit(const struct plot *plot, const char *side, struct chart_limit limit,
                       enum anchor anchor)
{
    double x = axis_at(&plot->x, limit.value);
    uint32_t ink = limit.house ? INK_WARN : INK_BAD;
    drawing_line(plot->drawing, x, plot->y.from, x, plot->y.to - 1,
                 limit.house ? DASHED(ink) : PEN(ink, 1));
    /* Labels point away from each other where there is room, and else inward. */
    const double label_room = 70;
    if (anchor == ANCHOR_END && x < label_room)
        anchor = ANCHOR_START;
    else if (anchor == ANCHOR_START && x > plot->drawing->width - label_room)
        anchor = ANCHOR_END;
    drawing_text(plot->drawing, x, plot->y.to - 3.5, LABEL(ink, anchor), "%s%s %.6g",
                 limit.house ? "house " : "", side, limit.value);
}

static void draw_bars(const struct plot *plot, const struct bins *bins)
{
    const double least_height = 1.5;
    for (size_t i = 0; i < MAX_BINS; i++) {
        double left = axis_at(&plot->x, bins->start + (double)i * bins->width);
        double width = axis_at(&plot->x, bins->start + (double)(i + 1) * bins->width) - left;
        double base = plot->y.from;
        const double counts[] = {bins->inside[i], bins->outside[i]};
        for (size_t part = 0; part < COUNT_OF(counts); part++) {
            if (counts[part] == 0)
                continue;
            double height = fmax(least_height, plot->y.from - axis_at(&plot->y, counts[part]));
            base -= height;
            drawing_box(plot->drawing, left + 0.25, base, width - 0.5, height,
                        part ? INK_BAD : INK_BAR, NO_PEN);
        }
    }
}

struct drawing *chart_histogram(const struct chart_frame *frame, const struct series *readings,
                                struct chart_limit min, struct chart_limit max)
{
    struct plot plot = plot_new(frame, HEIGHT);
    struct summary summary = summary_of(readings->values, readings->count);
    const double shown[] = {summary.lowest, summary.highest, min.value, max.value};
    for (size_t i = 0; i < COUNT_OF(shown); i++)
        axis_include(&plot.x, shown[i]);
    axis_pad(&plot.x, 0.06);

    struct bins bins = {.width = bin_width(&summary, &plot.x)};
    bins.start = plot.x.low = floor(plot.x.low / bins.width) * bins.width;
    plot.x.high = ceil(plot.x.high / bins.width) * bins.width;
    plot.y.low = 0;
    plot.y.high = 1;
    plot.y.whole = true;
    for (size_t i = 0; i < readings->count; i++) {
        double value = readings->values[i];
        double place =
            (value - bins.start) / bins.width + (value == max.value ? -EDGE_SLACK : EDGE_SLACK);
        size_t bin = (size_t)fmin(fmax(place, 0), MAX_BINS - 1);
        (value < min.value || value > max.value ? bins.outside : bins.inside)[bin]++;
        axis_include(&plot.y, (bins.inside[bin] + bins.outside[bin]) * 1.05);
    }
    plot_draw_y(&plot);
    draw_bars(&plot, &bins);
    plot_draw_x(&plot, frame->caption);
    draw_limit(&plot, "min", min, ANCHOR_END);
    draw_limit(&plot, "max", max, ANCHOR_START);
    return plot.drawing;
}
