/* Finite readings in the order in which they were taken, and their spread. */
#pragma once

#include "base/common.h"

struct series {
    const double *values;
    size_t count;
    /* Of the subgroups, which follow one another in `values` and are never empty; or none. */
    const size_t *sizes;
    size_t subgroup_count;
};

/* NaN where there are too few values to say. */
struct summary {
    size_t count;
    double mean;
    double deviation; /* with n - 1 */
    double lowest;
    double highest;
};

struct summary summary_of(const double *values, size_t count);

/* Whether any subgroup has two readings or more. */
bool series_has_subgroups(const struct series *series);

/* The mean distance between neighbours. */
double series_moving_range(const struct series *series);

/*
 * Short-term sigma: the mean over subgroups of range / d2 (of s / c4 for one of more than 25; one
 * of a single reading says nothing), or without subgroups the mean moving range / d2.
 */
double series_sigma_within(const struct series *series);

/* The mean over subgroups of s / c4. */
double series_sigma_by_deviations(const struct series *series);
