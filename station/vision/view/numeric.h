/* Small numerical tools for measuring pictures. */
#pragma once

#include <math.h>

#include "base/common.h"

/*
 * Builds a pixel loop twice, for processors with and without AVX2. The results are the same, since
 * AVX2 brings no fused arithmetic. What the loop calls must be inlined to gain from it.
 */
/* The choice is made as the program is loaded, which is before ThreadSanitizer has started. */
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define WIDE_VECTORS __attribute__((target_clones("avx2", "default"), flatten))
#else
#define WIDE_VECTORS
#endif

static inline int clamp_int(int value, int low, int high)
{
    return value < low ? low : value > high ? high : value;
}

static inline double clamp(double value, double low, double high)
{
    return value < low ? low : value > high ? high : value;
}

/* These reorder `values`, and give 0 where there are none. `share` runs from 0 to 1. */
float quantile_of(float *values, size_t count, double share);
float median_of(float *values, size_t count);

/* As quantile_of, leaving out NaNs; NaN if nothing else is there. Overwrites `values`. */
float known_quantile_of(float *values, size_t count, double share);

/* The standard deviation about zero that the median size implies. Overwrites `values`. */
float robust_sigma_of(float *values, size_t count);

#define LEAST_SQUARES_MAX_TERMS 16

/* A linear fit, built up one observation at a time. Start from {.terms = N}. */
struct least_squares {
    int terms;
    double normal[LEAST_SQUARES_MAX_TERMS][LEAST_SQUARES_MAX_TERMS];
    double right[LEAST_SQUARES_MAX_TERMS];
};

/* Observes that the sum of row[i] * solution[i] is `value`. */
void least_squares_add(struct least_squares *fit, const double *row, double value, double weight);

/* Observes that one term of the solution is `value`. */
void least_squares_hold(struct least_squares *fit, int term, double value, double weight);

/* False where the observations do not decide every term. */
MUST_CHECK bool least_squares_solve(const struct least_squares *fit, double *solution);

/* Tukey's weight: 1 for no error, falling to 0 at `limit`. */
static inline double outlier_weight(double error, double limit)
{
    double share = error / limit, rest = 1 - share * share;
    return rest > 0 ? rest * rest : 0;
}
