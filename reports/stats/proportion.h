/* A share of a count, and how far it can be trusted. */
#pragma once

#include "base/common.h"

#define USUAL_CONFIDENCE 0.95

struct proportion {
    double value;
    double low;
    double high;
};

/* NaN where there is nothing to divide by. */
double share_of(double part, double whole);

/* With Clopper and Pearson's exact two-sided interval. All NaN where `trials` is 0. */
struct proportion proportion_of(int64_t events, int64_t trials, double confidence);
