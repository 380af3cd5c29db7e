/* What fills each of dashboard_views. */
#pragma once

#include "reports/dashboard/scope.h"

typedef bool view_fill(struct db *db, const struct scope *scope, json_t *figures, json_t *rows,
                       struct error *err);

view_fill fill_sources;
view_fill fill_ranking;
view_fill fill_lots;
view_fill fill_pareto;
view_fill fill_map;
view_fill fill_measurements;
view_fill fill_drift;
view_fill fill_units;
view_fill fill_search;
view_fill fill_attention;
