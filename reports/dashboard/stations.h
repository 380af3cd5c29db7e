/* What needs attention at the stations themselves, as their records show it. */
#pragma once

#include "reports/dashboard/scope.h"

/* Appends an alert for each calibration that is running out, and each rise in station errors. */
MUST_CHECK bool stations_add_alerts(struct db *db, const struct scope *scope, const char *since,
                                    const char *today, json_t *alerts, struct error *err);
