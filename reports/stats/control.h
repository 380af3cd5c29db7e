/* Shewhart's three-sigma control limits, and the run rules. */
#pragma once

#include "reports/stats/series.h"

/* NaN where the data cannot say. Limits stop at what is possible; `sigma` is the point's. */
struct control_limits {
    double centre;
    double lower;
    double upper;
    double sigma;
};

/* For a subgroup of `size` readings, as subgroups may differ. */
struct control_limits control_xbar(const struct series *series, size_t size);
struct control_limits control_range(const struct series *series, size_t size);
struct control_limits control_deviation(const struct series *series, size_t size);

/* By the moving range, whatever the subgroups. */
struct control_limits control_individuals(const struct series *series);

/* For the share, and the number, defective in a sample of `size`, from all samples' totals. */
struct control_limits control_p(int64_t defectives, int64_t inspected, int64_t size);
struct control_limits control_np(int64_t defectives, int64_t inspected, int64_t size);

/* Western Electric's four, and Nelson's trend. */
enum run_rule {
    RULE_BEYOND_LIMITS,
    RULE_TWO_OF_THREE,
    RULE_FOUR_OF_FIVE,
    RULE_EIGHT_ON_A_SIDE,
    RULE_SIX_IN_A_TREND,
    RULE_COUNT,
};

extern const char *const run_rule_names[RULE_COUNT]; /* in JSON: "beyond-limits" */

struct control_point {
    double value;
    struct control_limits limits;
};

/* The rules whose pattern points[index] completes, as bits 1 << rule. None without a sigma. */
unsigned control_signals(const struct control_point *points, size_t index);
