#include "reports/charts/plot.h"

#include <math.h>

#define LEFT_MARGIN 36
#define BOTTOM_MARGIN 18
#define CAPTION_HEIGHT 9
#define POINTS_PER_X_TICK 30
#define POINTS_PER_Y_TICK 15
#define MAX_TICKS 40
/* A span below this share of the values is too fine to label. */
#define FINEST_SPAN 1e-6

struct drawing *plot_frame(const struct chart_frame *frame, double height)
{
    double width = frame->wide ? CHART_WIDE : CHART_NARROW, room = width - 2 * CHART_PADDING;
    struct drawing *drawing = drawing_new(frame->title, width, height);
    drawing_box(drawing, 0.3, 0.3, width - 0.6, height - 0.6, INK_PAPER, PEN(INK_RULE, 0.6));
    drawing_text(drawing, CHART_PADDING, 15,
                 (struct lettering){INK_TEXT, 8, .bold = true, .max_width = room}, "%s",
                 drawing->title);
    if (frame->subtitle)
        drawing_text(drawing, CHART_PADDING, 26,
                     (struct lettering){INK_MUTED, SMALL_PRINT, .max_width = room}, "%s",
                     frame->subtitle);
    return drawing;
}

struct plot plot_new(const struct chart_frame *frame, double height)
{
    struct drawing *drawing = plot_frame(frame, height);
    return (struct plot){
        .drawing = drawing,
        .x = {NAN, NAN, .from = LEFT_MARGIN, .to = drawing->width - 2 * CHART_PADDING},
        .y = {NAN, NAN, .from = height - BOTTOM_MARGIN - (frame->caption ? CAPTION_HEIGHT : 0),
              .to = CHART_TOP + SMALL_PRINT},
    };
}

void axis_include(struct axis *axis, double value)
{
    axis->low = fmin(axis->low, value);
    axis->high = fmax(axis->high, value);
}

void axis_pad(struct axis *axis, double share)
{
    if (isnan(axis->low))
        axis->low = axis->high = 0;
    double margin = (axis->high - axis->low) * share;
    if (axis->high - axis->low <= fabs(axis->high) * FINEST_SPAN)
        margin = axis->high == 0 ? 1 : fabs(axis->high) / 10;
    axis->low -= margin;
    axis->high += margin;
}

double axis_at(const struct axis *axis, double value)
{
    return axis->from + (value - axis->low) / (axis->high - axis->low) * (axis->to - axis->from);
}

double round_step(double span, double steps)
{
    double least = span / steps, power = pow(10, floor(log10(least)));
    double factor = least / power;
    return power * (factor <= 1 ? 1 : factor <= 2 ? 2 : factor <= 5 ? 5 : 10);
}

static size_t find_ticks(const struct axis *axis, double spacing, double ticks[MAX_TICKS])
{
    double step = round_step(axis->high - axis->low, fabs(axis->to - axis->from) / spacing);
    step = axis->whole ? fmax(1, step) : step;
    size_t count = 0;
    for (; count < MAX_TICKS; count++) {
        /* Adding the count also turns a negative zero positive. */
        ticks[count] = (ceil(axis->low / step) + (double)count) * step;
        if (!(ticks[count] <= axis->high + step * FINEST_SPAN))
            break;
    }
    return count;
}

void plot_draw_x(const struct plot *plot, const char *caption)
{
    double ticks[MAX_TICKS], base = plot->y.from;
    size_t count = find_ticks(&plot->x, POINTS_PER_X_TICK, ticks);
    for (size_t i = 0; i < count; i++) {
        double x = axis_at(&plot->x, ticks[i]);
        drawing_line(plot->drawing, x, base, x, base + 2.5, PEN(INK_MUTED, 0.5));
        drawing_text(plot->drawing, x, base + 10, LABEL(INK_MUTED, ANCHOR_MIDDLE), "%.8g",
                     ticks[i]);
    }
    drawing_line(plot->drawing, plot->x.from, base, plot->x.to, base, PEN(INK_MUTED, 0.5));
    if (caption)
        drawing_text(plot->drawing, (plot->x.from + plot->x.to) / 2, base + 20,
                     LABEL(INK_MUTED, ANCHOR_MIDDLE), "%s", caption);
}

void plot_draw_y(const struct plot *plot)
{
    double ticks[MAX_TICKS];
    size_t count = find_ticks(&plot->y, POINTS_PER_Y_TICK, ticks);
    for (size_t i = 0; i < count; i++) {
        double y = axis_at(&plot->y, ticks[i]);
        drawing_line(plot->drawing, plot->x.from, y, plot->x.to, y, PEN(INK_RULE, 0.4));
        drawing_text(plot->drawing, plot->x.from - 3, y + 2.3, LABEL(INK_MUTED, ANCHOR_END), "%.8g",
                     ticks[i]);
    }
}
