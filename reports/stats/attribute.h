/* How well appraisers' verdicts agree with their own, with one another's and with a reference. */
#pragma once

#include "reports/stats/crossed.h"

/* Of one appraiser or of all together, over all trials. NaN where the data cannot say. */
struct agreement {
    char appraiser[128];
    double fleiss_kappa;     /* among the results for each part */
    double cohen_kappa;      /* against the reference */
    double effectiveness;    /* the share of results that equal the reference */
    double miss_rate;        /* of results for bad parts, the share called good */
    double false_alarm_rate; /* of results for good parts, the share called bad */
    size_t parts_agreeing;   /* always given the same result */
    size_t parts_matching;   /* always given the reference's */
};

struct attribute_study {
    size_t parts;
    size_t trials;
    bool has_reference;
    struct agreement all;
    struct {
        LIST_OF(struct agreement);
    } appraisers;
    const char *reason; /* why a figure is NaN, or NULL */
};

/*
 * `good` is the result that passes a part; NULL takes pass, ok, good, accept or go.
 * On success the caller frees study->appraisers.items.
 */
MUST_CHECK bool attribute_study(const struct observations *observations, const char *good,
                                struct attribute_study *study, struct error *err);
json_t *attribute_study_to_json(const struct attribute_study *study);
