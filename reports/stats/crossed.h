/* The layout of a study in which every appraiser takes every part equally often. */
#pragma once

#include "base/error.h"
#include "reports/stats/labels.h"

/* One look at one part. The texts are the caller's, and must outlive what is made of them. */
struct observation {
    const char *part;
    const char *appraiser;
    const char *trial;     /* its name, or "" */
    double value;          /* in a gauge study */
    const char *result;    /* in an attribute study, with */
    const char *reference; /* the right result, or "" */
};

struct observations {
    LIST_OF(struct observation);
};

struct crossed {
    struct labels parts;
    struct labels appraisers;
    size_t trials;
    const struct observation **cells;
};

/* Refuses, by name, a missing or a repeated trial. Call crossed_clear whatever the result. */
MUST_CHECK bool crossed_arrange(struct crossed *study, const struct observations *observations,
                                struct error *err);
void crossed_clear(struct crossed *study);

static inline const struct observation *crossed_at(const struct crossed *study, size_t part,
                                                   size_t appraiser, size_t trial)
{
    return study->cells[(part * study->appraisers.count + appraiser) * study->trials + trial];
}
