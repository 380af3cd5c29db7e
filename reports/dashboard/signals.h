/*
 * Run rules for dashboards. Over dozens of charts the plain rules go off every week by chance, so
 * a point is marked only where a stricter test of the same points bears the rule out.
 */
#pragma once

#include "base/json.h"
#include "reports/stats/control.h"
#include "reports/suppliers/grade.h"

#define NO_SIGNAL RULE_COUNT

/* Of a p-chart: only a rise, and only where its exact binomial chance is that of three sigma. */
enum run_rule signal_in_shares(const struct control_point *points, const struct sample *samples,
                               size_t index);

/* Of a chart of means, whose centre is that of `baseline` points: four standard errors off it. */
enum run_rule signal_in_means(const struct control_point *points, size_t index, size_t baseline);

/* Puts "value", "centre", "lower", "upper" and "signal". */
void signal_put_point(json_t *row, const struct control_point *point, enum run_rule signal);
