/* What the charts share: a titled frame, and axes with round ticks. */
#pragma once

#include "reports/charts/charts.h"

#define CHART_PADDING 8
#define CHART_TOP 36 /* below the title and the subtitle */
#define SMALL_PRINT 6.5

#define LABEL(ink, place)                                                                          \
    ((struct lettering){.color = (ink), .size = SMALL_PRINT, .anchor = (place)})
#define PEN(ink, points) ((struct pen){.color = (ink), .width = (points)})
#define DASHED(ink) ((struct pen){.color = (ink), .width = 0.9, .dashed = true})

/* Takes values from `low` to `high` to points from `from` to `to`. */
struct axis {
    double low;
    double high;
    double from;
    double to;
    bool whole; /* ticks only at whole numbers */
};

struct plot {
    struct drawing *drawing;
    struct axis x;
    struct axis y;
};

struct drawing *plot_frame(const struct chart_frame *frame, double height);

/* With room for the ticks' labels, and with axes that span nothing yet. */
struct plot plot_new(const struct chart_frame *frame, double height);

/* Stretches the axis to take in the value, if it is a number. */
void axis_include(struct axis *axis, double value);

/* Adds this share of its span at each end, and gives a span to an axis that has none. */
void axis_pad(struct axis *axis, double share);

double axis_at(const struct axis *axis, double value);

/* 1, 2 or 5 times a power of ten, that cuts `span` into at most so many steps. */
double round_step(double span, double steps);

/* Ticks and their labels; those of y have grid lines. */
void plot_draw_x(const struct plot *plot, const char *caption);
void plot_draw_y(const struct plot *plot);
