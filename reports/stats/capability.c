#include "reports/stats/capability.h"

#include <math.h>

#include "reports/stats/proportion.h"

static const char *reason_for_gaps(const struct capability *found, struct tolerance tolerance)
{
    if (found->summary.count < 2)
        return "a spread needs at least two readings";
    if (!isfinite(found->summary.deviation))
        return "the readings are too large to work with";
    if (isnan(tolerance.min) && isnan(tolerance.max))
        return "there are no limits to compare the spread with";
    if (found->summary.deviation == 0)
        return "all readings are equal, so the spread is below the instrument's resolution";
    if (found->sigma_within == 0)
        return "readings are equal within every subgroup, so there is no short-term spread";
    if (isnan(tolerance.min) || isnan(tolerance.max))
        return "Cp, Pp and Cpm need both limits";
    return NULL;
}

static double index_of(double room, double spread)
{
    return isfinite(spread) ? share_of(room, spread) : NAN;
}

struct capability capability_of(const struct series *series, struct tolerance tolerance)
{
    struct capability found = {
        .summary = summary_of(series->values, series->count),
        .sigma_within = series_sigma_within(series),
    };
    for (size_t i = 0; i < series->count; i++) {
        found.below += series->values[i] < tolerance.min;
        found.above += series->values[i] > tolerance.max;
    }
    double mean = found.summary.mean, within = found.sigma_within;
    double width = tolerance.max - tolerance.min;
    double target = isnan(tolerance.target) ? tolerance.min + width / 2 : tolerance.target;
    /* fmin passes over the side that has no limit. */
    double nearest = fmin(mean - tolerance.min, tolerance.max - mean);
    found.cp = index_of(width, 6 * within);
    found.cpl = index_of(mean - tolerance.min, 3 * within);
    found.cpu = index_of(tolerance.max - mean, 3 * within);
    found.cpk = index_of(nearest, 3 * within);
    found.cpm = isnan(found.cp) ? NAN : index_of(width, 6 * hypot(within, mean - target));
    found.pp = index_of(width, 6 * found.summary.deviation);
    found.ppk = index_of(nearest, 3 * found.summary.deviation);
    found.reason = reason_for_gaps(&found, tolerance);
    return found;
}

json_t *capability_to_json(const struct capability *capability)
{
    json_t *json = json_object();
    json_put_integer(json, "n", (int64_t)capability->summary.count);
    json_put_figure(json, "mean", capability->summary.mean);
    json_put_figure(json, "lowest", capability->summary.lowest);
    json_put_figure(json, "highest", capability->summary.highest);
    json_put_integer(json, "below_min", (int64_t)capability->below);
    json_put_integer(json, "above_max", (int64_t)capability->above);
    json_put_figure(json, "sigma_within", capability->sigma_within);
    json_put_figure(json, "sigma_overall", capability->summary.deviation);
    json_put_figure(json, "cp", capability->cp);
    json_put_figure(json, "cpl", capability->cpl);
    json_put_figure(json, "cpu", capability->cpu);
    json_put_figure(json, "cpk", capability->cpk);
    json_put_figure(json, "cpm", capability->cpm);
    json_put_figure(json, "pp", capability->pp);
    json_put_figure(json, "ppk", capability->ppk);
    json_put_text(json, "reason", capability->reason);
    return json;
}
