/* How well readings fit between their limits. */
#pragma once

#include "base/json.h"
#include "reports/stats/series.h"

/* NaN for no bound. Without a target, Cpm takes the middle. */
struct tolerance {
    double min;
    double max;
    double target;
};

/* A figure that the data cannot give is NaN, and `reason` says why. */
struct capability {
    struct summary summary;
    size_t below; /* readings outside the limits */
    size_t above;
    double sigma_within;
    double cp;
    double cpl;
    double cpu;
    double cpk;
    double cpm;
    double pp;
    double ppk;
    const char *reason; /* NULL where there is every figure */
};

struct capability capability_of(const struct series *series, struct tolerance tolerance);
json_t *capability_to_json(const struct capability *capability);
