/* Limits drawn from the units that passed, for readings that the datasheet leaves unbounded. */
#pragma once

#include "db/qualify_history.h"
#include "reports/document/document.h"

/* docs/qualification.md gives the method and the result's keys. */
MUST_CHECK json_t *house_limits(struct db *db, const struct module *module,
                                struct history_scope scope, struct error *err);

struct document *house_limits_report(const json_t *result);
