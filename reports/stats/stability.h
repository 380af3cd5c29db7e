/* Whether a series was in control, without which its capability predicts nothing. */
#pragma once

#include "base/json.h"
#include "reports/stats/control.h"

/*
 * "individuals", or "xbar", "range" and "deviation" for the first subgroup that has a spread, each
 * {"centre", "lower", "upper"}; and "signals": [{"point", "rule"}], counting points from 1.
 */
json_t *stability_to_json(const struct series *series);
