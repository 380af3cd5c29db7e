/* Single sampling plans: MIL-STD-105E, zero-acceptance plans and inspection of every unit. */
#pragma once

#include "base/error.h"
#include "base/json.h"

#define LOT_MAX_SIZE 1000000000

enum sampling_scheme {
    SCHEME_STANDARD, /* MIL-STD-105E */
    SCHEME_ZERO_ACCEPTANCE,
    SCHEME_EVERY_UNIT,
    SCHEME_COUNT,
};

enum sampling_level {
    LEVEL_S1,
    LEVEL_S2,
    LEVEL_S3,
    LEVEL_S4,
    LEVEL_I,
    LEVEL_II,
    LEVEL_III,
    LEVEL_COUNT,
};

enum severity {
    SEVERITY_NORMAL,
    SEVERITY_TIGHTENED,
    SEVERITY_REDUCED,
    SEVERITY_COUNT,
};

extern const char *const scheme_names[SCHEME_COUNT];  /* "mil-std-105e", "c0", "100%" */
extern const char *const scheme_labels[SCHEME_COUNT]; /* for people */
extern const char *const level_names[LEVEL_COUNT];    /* "S-1", "II" */
extern const char *const severity_names[SEVERITY_COUNT];

/* What a plan is chosen by. */
struct sampling {
    enum sampling_scheme scheme;
    enum sampling_level level;
    enum severity severity;
    int64_t lot_size;
    double aql; /* in percent; above 10, defects per hundred units */
};

struct plan {
    char letter; /* Table I's, even where an arrow leads to another row */
    int64_t n;   /* at most the lot's size */
    int64_t ac;
    int64_t re; /* above ac + 1 on most reduced plans */
};

MUST_CHECK bool sampling_plan(const struct sampling *sampling, struct plan *plan,
                              struct error *err);

/* Above an AQL of 10, quality is in defects per unit rather than defective units. */
bool sampling_counts_defects(const struct sampling *sampling);

/* Adds "letter", "n", "ac" and "re". */
void plan_put_json(json_t *object, const struct plan *plan);

/* "II", "s-3", "S3" or "2". */
MUST_CHECK bool sampling_level_parse(const char *text, enum sampling_level *level,
                                     struct error *err);

/* Table I. */
char sampling_letter(int64_t lot_size, enum sampling_level level);

/* Tables II-A, B and C with their arrows followed; n is not capped. */
MUST_CHECK bool sampling_table_plan(char letter, double aql, enum severity severity,
                                    struct plan *plan, struct error *err);

/*
 * Fills `positions` with `count` different positions from 1 to `lot_size`, in random order. A
 * longer draw from the same seed starts with the shorter one.
 */
void sampling_draw(uint64_t seed, int64_t lot_size, int64_t *positions, size_t count);
