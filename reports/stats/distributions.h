/* The distributions and the control-chart constants that the statistics rest on. */
#pragma once

#include "base/common.h"

/* The largest subgroup whose spread is taken from its range. */
#define RANGE_MAX_SIZE 25

/* Mean and deviation of the range of 2 to RANGE_MAX_SIZE standard normal values, as tabled. */
double constant_d2(size_t size);
double constant_d3(size_t size);

/* Mean of the sample deviation of 2 or more standard normal values. */
double constant_c4(size_t size);

/* The regularised incomplete beta function, and its inverse. */
double beta_cdf(double x, double a, double b);
double beta_quantile(double probability, double a, double b);

/* The chance of an F ratio above `f`. */
double f_upper_tail(double f, double df_top, double df_bottom);
