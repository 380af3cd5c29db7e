/* A reading beside the limits that it was judged by. */
#pragma once

#include <math.h>

#include "base/alloc.h"
#include "limits/verdict.h"

struct measurement {
    char name[LIMIT_NAME_SIZE]; /* its spec's */
    char label[64];
    char unit[12];
    double value;
    bool at_least; /* the supply's limit or the meter's range was reached */
    double error;  /* the instrument's, in the same unit; NaN if unknown */
    double min;    /* NaN for no bound */
    double max;
    char source[SOURCE_SIZE]; /* of the bound that it broke, if it did */
    char min_source[SOURCE_SIZE];
    char max_source[SOURCE_SIZE];
    char item[ITEM_SIZE];
    enum verdict verdict;
    enum defect_class class; /* none unless it failed */
    bool binds;              /* it failed, and the supplier answers for that */
};

struct measurements {
    LIST_OF(struct measurement);
};

/* Within the instrument's error of a bound. */
static inline bool measurement_is_marginal(const struct measurement *m)
{
    return fabs(m->value - m->min) < m->error || fabs(m->value - m->max) < m->error;
}

/* Outside the bounds by more than the instrument's error. */
static inline bool measurement_is_beyond(const struct measurement *m, double min, double max)
{
    double error = isnan(m->error) ? 0 : m->error;
    return m->value + error < min || m->value - error > max;
}

/* Two bounds or conditions, which are also the same where both are absent. */
static inline bool same_figure(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}
