#include "reports/stats/series.h"

#include <math.h>

#include "reports/stats/distributions.h"
#include "reports/stats/proportion.h"

struct summary summary_of(const double *values, size_t count)
{
    struct summary summary = {count, NAN, NAN, NAN, NAN};
    if (count == 0)
        return summary;
    /* Sums run from the first value, so that equal readings give a spread of exactly zero. */
    double offset = 0;
    for (size_t i = 0; i < count; i++) {
        offset += values[i] - values[0];
        summary.lowest = fmin(summary.lowest, values[i]);
        summary.highest = fmax(summary.highest, values[i]);
    }
    summary.mean = values[0] + offset / (double)count;
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += (values[i] - summary.mean) * (values[i] - summary.mean);
    summary.deviation = sqrt(share_of(squares, (double)(count - 1)));
    return summary;
}

bool series_has_subgroups(const struct series *series)
{
    return series->subgroup_count > 0 && series->subgroup_count < series->count;
}

double series_moving_range(const struct series *series)
{
    double sum = 0;
    for (size_t i = 1; i < series->count; i++)
        sum += fabs(series->values[i] - series->values[i - 1]);
    return share_of(sum, (double)series->count - 1);
}

static double mean_subgroup_sigma(const struct series *series, size_t largest_by_range)
{
    const double *values = series->values;
    double sum = 0, used = 0;
    for (size_t i = 0; i < series->subgroup_count; i++) {
        struct summary group = summary_of(values, series->sizes[i]);
        values += group.count;
        if (group.count < 2)
            continue;
        sum += group.count <= largest_by_range
                   ? (group.highest - group.lowest) / constant_d2(group.count)
                   : group.deviation / constant_c4(group.count);
        used++;
    }
    return share_of(sum, used);
}

double series_sigma_within(const struct series *series)
{
    if (series_has_subgroups(series))
        return mean_subgroup_sigma(series, RANGE_MAX_SIZE);
    return series_moving_range(series) / constant_d2(2);
}

double series_sigma_by_deviations(const struct series *series)
{
    return mean_subgroup_sigma(series, 0);
}
