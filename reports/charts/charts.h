/* The charts. Each gives a new drawing, for document_chart or drawing_free. */
#pragma once

#include "limits/finding.h"
#include "limits/geometry.h"
#include "reports/charts/drawing.h"
#include "reports/stats/control.h"

/* In points: the width of a page's text, and that of two charts side by side. */
#define CHART_WIDE 515.0
#define CHART_NARROW 253.0

struct chart_frame {
    const char *title;
    const char *subtitle; /* or NULL */
    const char *caption;  /* of the x axis, or NULL */
    bool wide;
};

struct chart_limit {
    double value; /* NaN for none */
    bool house;   /* dashed, and labelled so */
};

struct drawing *chart_histogram(const struct chart_frame *frame, const struct series *readings,
                                struct chart_limit min, struct chart_limit max);

struct pareto_bar {
    char label[128];
    char detail[256]; /* in small print below it, or "" */
    size_t major;
    size_t minor;
};

/* Sorts `bars`, the longest first. Those past a page's worth are drawn as one. */
struct drawing *chart_pareto(const struct chart_frame *frame, struct pareto_bar *bars,
                             size_t count);

/* The glass to scale, with each finding that has a place, by class. */
struct drawing *chart_defect_map(const struct chart_frame *frame, const struct geometry *geometry,
                                 const struct findings *findings);

/*
 * Values in order, with their control limits where they have them (else NaN), and a square on
 * those that are `marked`. `labels` names each point, or is NULL.
 */
struct drawing *chart_control(const struct chart_frame *frame, const struct control_point *points,
                              const char *const *labels, const bool *marked, size_t count);

struct curve {
    const char *label;
    const struct xy *points;
    size_t count;
};

/* Such as OC curves, or a reading over time. */
struct drawing *chart_curves(const struct chart_frame *frame, const struct curve *curves,
                             size_t count);
