/* What each kind of study supplies to assess.c, and the parts that they share. */
#pragma once

#include "reports/qualify/assess.h"

struct study_ops {
    const char *title;
    /* Adds its own keys, "status" and "summary", and the runs that are due to "pending". */
    void (*assess)(const struct study *study, json_t *result);
    /* What stands between the report's heading and its list of runs. */
    void (*compose)(struct document *document, const json_t *result);
};

extern const struct study_ops first_article_ops, reliability_ops, soak_ops, gauge_ops,
    attribute_ops, shift_check_ops;

void result_conclude(json_t *result, const char *status, const char *format, ...) PRINTF_LIKE(3, 4);

/* Whether a record is one that the slot can use. */
typedef bool run_test(const struct record *record, const void *context);

/*
 * The first run for the slot that is not voided and is `usable`, so that trying again until a unit
 * passes changes nothing. If there is none, the slot joins "pending". Takes over `slot`.
 */
const struct record *result_fill_slot(const struct study *study, json_t *result, json_t *slot,
                                      run_test *usable, const void *context);

size_t result_pending(const json_t *result);

/* The plan's serials. */
size_t study_unit_count(const struct study *study);
const char *study_serial(const struct study *study, size_t index);

/* NaN where there is no record, or it has no such reading. */
double reading_of(const struct record *record, const char *name);
