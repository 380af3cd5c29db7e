#include <math.h>

#include "reports/charts/plot.h"

#define HEIGHT 160
#define POINTS_PER_LABEL 62

static void draw_point_labels(const struct plot *plot, const char *const *labels, size_t count)
{
    size_t every = (size_t)ceil((double)count * POINTS_PER_LABEL / (plot->x.to - plot->x.from));
    struct lettering lettering = LABEL(INK_MUTED, ANCHOR_MIDDLE);
    lettering.max_width = POINTS_PER_LABEL - 4;
    for (size_t i = every / 2; i < count; i += every)
        drawing_text(plot->drawing, axis_at(&plot->x, (double)i + 1), plot->y.from + 10, lettering,
                     "%s", labels[i]);
}

/* As steps, since a limit changes with the size of each sample. */
static void draw_limits(const struct plot *plot, const struct control_limits *limits, double number)
{
    const double levels[] = {limits->centre, limits->lower, limits->upper};
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        double y = axis_at(&plot->y, levels[i]);
        drawing_line(plot->drawing, axis_at(&plot->x, number - 0.5), y,
                     axis_at(&plot->x, number + 0.5), y, PEN(i ? INK_BAD : INK_GOOD, 0.7));
    }
}

struct drawing *chart_control(const struct chart_frame *frame, const struct control_point *points,
                              const char *const *labels, const bool *marked, size_t count)
{
    struct plot plot = plot_new(frame, HEIGHT);
    plot.x = (struct axis){0.5, fmax(1, (double)count) + 0.5, plot.x.from, plot.x.to, true};
    for (size_t i = 0; i < count; i++) {
        axis_include(&plot.y, points[i].value);
        axis_include(&plot.y, points[i].limits.lower);
        axis_include(&plot.y, points[i].limits.upper);
    }
    axis_pad(&plot.y, 0.06);
    plot_draw_y(&plot);
    if (labels)
        draw_point_labels(&plot, labels, count);
    else
        plot_draw_x(&plot, frame->caption);
    for (size_t i = 0; i < count; i++) {
        double x = axis_at(&plot.x, (double)i + 1), y = axis_at(&plot.y, points[i].value);
        draw_limits(&plot, &points[i].limits, (double)i + 1);
        if (i + 1 < count)
            drawing_line(plot.drawing, x, y, axis_at(&plot.x, (double)i + 2),
                         axis_at(&plot.y, points[i + 1].value), PEN(INK_ACCENT, 0.8));
        if (marked[i])
            drawing_box(plot.drawing, x - 2.6, y - 2.6, 5.2, 5.2, INK_BAD, NO_PEN);
        else
            drawing_circle(plot.drawing, x, y, 1.6, INK_ACCENT, NO_PEN);
    }
    return plot.drawing;
}

static void draw_curve(const struct plot *plot, const struct curve *curve, size_t index)
{
    static const uint32_t inks[] = {INK_BAD, INK_WARN, INK_ACCENT, INK_GOOD, INK_MUTED};
    struct pen pen = PEN(inks[index % COUNT_OF(inks)], 1.2);
    for (size_t i = 1; i < curve->count; i++) {
        const struct xy *from = &curve->points[i - 1], *to = &curve->points[i];
        drawing_line(plot->drawing, axis_at(&plot->x, from->x), axis_at(&plot->y, from->y),
                     axis_at(&plot->x, to->x), axis_at(&plot->y, to->y), pen);
    }
    if (!curve->label)
        return;
    double right = plot->x.to, baseline = plot->y.to + 9 * (double)(index + 1);
    drawing_line(plot->drawing, right - 12, baseline - 2.3, right, baseline - 2.3, pen);
    drawing_text(plot->drawing, right - 16, baseline, LABEL(pen.color, ANCHOR_END), "%s",
                 curve->label);
}

struct drawing *chart_curves(const struct chart_frame *frame, const struct curve *curves,
                             size_t count)
{
    struct plot plot = plot_new(frame, HEIGHT);
    for (size_t i = 0; i < count; i++) {
        for (size_t point = 0; point < curves[i].count; point++) {
            axis_include(&plot.x, curves[i].points[point].x);
            axis_include(&plot.y, curves[i].points[point].y);
        }
    }
    axis_pad(&plot.x, 0);
    axis_pad(&plot.y, 0.02);
    plot_draw_y(&plot);
    plot_draw_x(&plot, frame->caption);
    for (size_t i = 0; i < count; i++)
        draw_curve(&plot, &curves[i], i);
    return plot.drawing;
}
