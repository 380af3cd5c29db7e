/* Gauge repeatability and reproducibility, by analysis of variance as in AIAG's MSA manual. */
#pragma once

#include "reports/stats/crossed.h"

enum anova_source {
    ANOVA_APPRAISER,
    ANOVA_PART,
    ANOVA_INTERACTION,
    ANOVA_ERROR,
    ANOVA_TOTAL,
    ANOVA_SOURCE_COUNT,
};

extern const char *const anova_source_names[ANOVA_SOURCE_COUNT];

struct anova_row {
    double df;
    double ss;
    double ms;
    double f; /* over the error's mean square */
    double p;
};

/* Spreads are standard deviations. A figure that the data cannot give is NaN, with a `reason`. */
struct gauge {
    size_t parts;
    size_t appraisers;
    size_t trials;
    struct anova_row anova[ANOVA_SOURCE_COUNT];
    bool pooled; /* the interaction, into the error: its p is above 0.25 */
    double ev;
    double av;
    double interaction;
    double grr;
    double pv;
    double tv;
    double grr_percent_tv;
    double grr_percent_tolerance; /* of six sigma */
    double ndc_raw;
    double ndc;
    const char *rating; /* "acceptable", "marginal", "unacceptable", or NULL */
    const char *reason;
};

/* `tolerance` is the distance between the limits, or NaN. */
MUST_CHECK bool gauge_study(const struct observations *observations, double tolerance,
                            struct gauge *gauge, struct error *err);
json_t *gauge_to_json(const struct gauge *gauge);
