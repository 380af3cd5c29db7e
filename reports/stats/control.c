#include "reports/stats/control.h"

#include <math.h>

#include "reports/stats/distributions.h"
#include "reports/stats/proportion.h"

#define TREND_POINTS 6

const char *const run_rule_names[RULE_COUNT] = {
    "beyond-limits", "two-of-three", "four-of-five", "eight-on-a-side", "six-in-a-trend",
};

static struct control_limits around(double centre, double sigma, double floor, double ceiling)
{
    if (!(sigma > 0) || !isfinite(sigma))
        return (struct control_limits){centre, NAN, NAN, NAN};
    return (struct control_limits){centre, fmax(floor, centre - 3 * sigma),
                                   fmin(ceiling, centre + 3 * sigma), sigma};
}

struct control_limits control_xbar(const struct series *series, size_t size)
{
    double sigma = share_of(series_sigma_within(series), sqrt((double)size));
    return around(summary_of(series->values, series->count).mean, sigma, -INFINITY, INFINITY);
}

struct control_limits control_range(const struct series *series, size_t size)
{
    double sigma = series_sigma_within(series);
    return around(constant_d2(size) * sigma, constant_d3(size) * sigma, 0, INFINITY);
}

struct control_limits control_deviation(const struct series *series, size_t size)
{
    double sigma = series_sigma_by_deviations(series), c4 = constant_c4(size);
    return around(c4 * sigma, sqrt(1 - c4 * c4) * sigma, 0, INFINITY);
}

struct control_limits control_individuals(const struct series *series)
{
    return control_xbar(&(struct series){.values = series->values, .count = series->count}, 1);
}

struct control_limits control_p(int64_t defectives, int64_t inspected, int64_t size)
{
    double p = share_of((double)defectives, (double)inspected);
    return around(p, sqrt(share_of(p * (1 - p), (double)size)), 0, 1);
}

struct control_limits control_np(int64_t defectives, int64_t inspected, int64_t size)
{
    struct control_limits p = control_p(defectives, inspected, size);
    double n = (double)size;
    return around(p.centre * n, p.sigma * n, 0, n);
}

static double sigmas_out(const struct control_point *point)
{
    return (point->value - point->limits.centre) / point->limits.sigma;
}

/* Whether this point and enough of those just before it lie beyond `sigmas`, on one side. */
static bool crowds(const struct control_point *points, size_t index, size_t needed, size_t window,
                   double sigmas)
{
    double out = sigmas_out(&points[index]);
    if (!(fabs(out) > sigmas))
        return false;
    size_t found = 0;
    for (size_t back = 0; back < window && back <= index; back++)
        found += copysign(1, out) * sigmas_out(&points[index - back]) > sigmas;
    return found >= needed;
}

static bool trends(const struct control_point *points, size_t index)
{
    if (index + 1 < TREND_POINTS)
        return false;
    bool rising = true, falling = true;
    for (size_t i = index + 2 - TREND_POINTS; i <= index; i++) {
        rising = rising && points[i].value > points[i - 1].value;
        falling = falling && points[i].value < points[i - 1].value;
    }
    return rising || falling;
}

unsigned control_signals(const struct control_point *points, size_t index)
{
    const struct control_point *point = &points[index];
    if (!(point->limits.sigma > 0))
        return 0;
    const bool broken[RULE_COUNT] = {
        [RULE_BEYOND_LIMITS] =
            point->value < point->limits.lower || point->value > point->limits.upper,
        [RULE_TWO_OF_THREE] = crowds(points, index, 2, 3, 2),
        [RULE_FOUR_OF_FIVE] = crowds(points, index, 4, 5, 1),
        [RULE_EIGHT_ON_A_SIDE] = crowds(points, index, 8, 8, 0),
        [RULE_SIX_IN_A_TREND] = trends(points, index),
    };
    unsigned signals = 0;
    for (unsigned rule = 0; rule < RULE_COUNT; rule++)
        signals |= (unsigned)broken[rule] << rule;
    return signals;
}
