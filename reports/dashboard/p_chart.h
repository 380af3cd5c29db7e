/* The share of defective units in each of a supplier's lots. */
#pragma once

#include "reports/dashboard/scope.h"

/* Appends the rows of the view "lots" for the `newest` lots in scope, oldest first. */
MUST_CHECK bool p_chart_add_rows(struct db *db, const struct scope *scope, int64_t newest,
                                 json_t *rows, struct error *err);
