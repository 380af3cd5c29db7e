/* Suppliers ranked by their lots. It reads each lot's summary, never its units. */
#pragma once

#include "db/lots/lots.h"
#include "reports/stats/proportion.h"
#include "reports/suppliers/grade.h"

/* NULL or "" matches anything. Days ("2026-03-01") are of receipt, and inclusive. */
struct history_filter {
    const char *supplier;
    const char *module;
    const char *from;
    const char *to;
};

/* Refuses what is neither a day nor "", and days in the wrong order. */
MUST_CHECK bool history_check_days(const char *from, const char *to, struct error *err);

/*
 * By the failures that bind the supplier, and of first submissions: a lot presented again has been
 * sorted, and is only in lots_resubmitted.
 */
struct supplier {
    char name[NAME_SIZE];
    bool is_virtual;
    int64_t lots;
    int64_t lots_accepted;
    int64_t lots_rejected;
    int64_t lots_resubmitted;
    int64_t units; /* each by its first pass or fail */
    int64_t defectives;
    int64_t majors;
    int64_t minors;
    int64_t house_rejections; /* lots and units that only the buyer's own decision failed */
    int64_t house_failures;
    char last_received[DATE_SIZE];

    double lot_acceptance; /* shares from 0 to 1, and NaN for no data */
    double first_pass_yield;
    struct proportion dppm; /* per million, with its 95 % interval */
    enum severity severity; /* now: the strictest of any class of its modules */
    bool stopped;
    enum trend trend;
    struct grade grade;
};

struct suppliers {
    LIST_OF(struct supplier);
};

/*
 * Best first: settled grades, provisional ones, then those without. Virtual history has entries of
 * its own, after all real ones. The caller frees suppliers->items whatever the result.
 */
MUST_CHECK bool suppliers_rank(struct db *db, struct history_filter filter,
                               struct suppliers *suppliers, struct error *err);

json_t *supplier_to_json(const struct supplier *supplier);

/* {"suppliers": [...], "grade_formula"} */
json_t *suppliers_to_json(const struct suppliers *suppliers);
