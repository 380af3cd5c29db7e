/* Whether a series was in control, without which its capability predicts nothing. */
#pragma once

#include "base/json.h"
#include "reports/stats/control.h"

/*
 * The points of its x-bar chart, or without subgroups of its individuals chart. The caller frees
 * them.
 */
struct control_point *stability_points(const struct series *series, size_t *count);

/*
 * "individuals", or "xbar", "range" and "deviation" for the first subgroup that has a spread, each
 * {"centre", "lower", "upper"}; and "signals": [{"point", "rule"}], counting points from 1.
 */
json_t *stability_to_json(const struct series *series);
