#include "reports/stats/stability.h"

#include <math.h>

#include "base/alloc.h"

/* Of its x-bar chart, or without subgroups of its individuals chart. The caller frees them. */
static struct control_point *stability_points(const struct series *series, size_t *count)
{
    bool grouped = series_has_subgroups(series);
    *count = grouped ? series->subgroup_count : series->count;
    struct control_point *points = xcalloc(*count + 1, sizeof *points);
    struct control_limits single = control_xbar(series, 1);
    const double *values = series->values;
    for (size_t i = 0; i < *count; i++) {
        size_t size = grouped ? series->sizes[i] : 1;
        double sigma = single.sigma / sqrt((double)size);
        points[i] = (struct control_point){
            .value = summary_of(values, size).mean,
            .limits = {single.centre, single.centre - 3 * sigma, single.centre + 3 * sigma, sigma},
        };
        values += size;
    }
    return points;
}

static json_t *limits_to_json(struct control_limits limits)
{
    json_t *json = json_object();
    json_put_figure(json, "centre", limits.centre);
    json_put_figure(json, "lower", limits.lower);
    json_put_figure(json, "upper", limits.upper);
    return json;
}

static json_t *signals_to_json(const struct series *series)
{
    size_t count;
    struct control_point *points = stability_points(series, &count);
    json_t *json = json_array();
    for (size_t i = 0; i < count; i++) {
        unsigned signals = control_signals(points, i);
        for (unsigned rule = 0; rule < RULE_COUNT; rule++)
            if (signals >> rule & 1)
                json_array_append_new(json, json_pack("{sIss}", "point", (json_int_t)i + 1, "rule",
                                                      run_rule_names[rule]));
    }
    free(points);
    return json;
}

json_t *stability_to_json(const struct series *series)
{
    json_t *json = json_object();
    if (series_has_subgroups(series)) {
        const size_t *size = series->sizes;
        while (*size < 2)
            size++;
        json_put_integer(json, "subgroup_size", (int64_t)*size);
        json_put(json, "xbar", limits_to_json(control_xbar(series, *size)));
        json_put(json, "range", limits_to_json(control_range(series, *size)));
        json_put(json, "deviation", limits_to_json(control_deviation(series, *size)));
    } else {
        json_put(json, "individuals", limits_to_json(control_individuals(series)));
    }
    json_put(json, "signals", signals_to_json(series));
    return json;
}
