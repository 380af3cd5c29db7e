/*
 * Questions about limits, for the command line and the console alike. `fields` has "module", and
 * may have "since" and "virtual"; real units are taken unless there are none.
 */
#pragma once

#include "reports/qualify/house_limits.h"
#include "reports/qualify/rejudge.h"

/*
 * Under the tables of `limits_dir`, edited further by "tables", an object of files' texts, and then
 * by "set", an object such as {"idd_ma.max": "1.4"}. "lot" narrows it to one.
 */
MUST_CHECK json_t *what_if_rejudged(struct db *db, const json_t *fields, const char *limits_dir,
                                    struct error *err);

MUST_CHECK json_t *what_if_house_limits(struct db *db, const json_t *fields, const char *limits_dir,
                                        struct error *err);
