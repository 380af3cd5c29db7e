#include "reports/dashboard/signals.h"

#include <math.h>

#include "reports/stats/distributions.h"

#define THREE_SIGMA_TAIL 0.00135
#define STANDARD_ERRORS_OFF 4

/* How many points each rule speaks of. */
static const size_t spans[RULE_COUNT] = {
    [RULE_BEYOND_LIMITS] = 1,   [RULE_TWO_OF_THREE] = 3,   [RULE_FOUR_OF_FIVE] = 5,
    [RULE_EIGHT_ON_A_SIDE] = 8, [RULE_SIX_IN_A_TREND] = 6,
};

enum run_rule signal_in_shares(const struct control_point *points, const struct sample *samples,
                               size_t index)
{
    double centre = points[index].limits.centre;
    unsigned broken = points[index].value > centre ? control_signals(points, index) : 0;
    for (enum run_rule rule = 0; rule < RULE_COUNT; rule++) {
        if (!(broken >> rule & 1))
            continue;
        double units = 0, defectives = 0;
        for (size_t back = 0; back < spans[rule] && back <= index; back++) {
            units += (double)samples[index - back].units;
            defectives += (double)samples[index - back].defectives;
        }
        if (beta_cdf(centre, defectives, units - defectives + 1) < THREE_SIGMA_TAIL)
            return rule;
    }
    return NO_SIGNAL;
}

enum run_rule signal_in_means(const struct control_point *points, size_t index, size_t baseline)
{
    unsigned broken = control_signals(points, index);
    for (enum run_rule rule = 0; rule < RULE_COUNT; rule++) {
        if (!(broken >> rule & 1))
            continue;
        double sigmas = 0, count = 0;
        for (size_t back = 0; back < spans[rule] && back <= index; back++) {
            const struct control_point *point = &points[index - back];
            sigmas += (point->value - point->limits.centre) / point->limits.sigma;
            count++;
        }
        /* The centre is an estimate too. */
        if (fabs(sigmas / count) > STANDARD_ERRORS_OFF * sqrt(1 / count + 1 / (double)baseline))
            return rule;
    }
    return NO_SIGNAL;
}

void signal_put_point(json_t *row, const struct control_point *point, enum run_rule signal)
{
    json_put_figure(row, "value", point->value);
    json_put_figure(row, "centre", point->limits.centre);
    json_put_figure(row, "lower", point->limits.lower);
    json_put_figure(row, "upper", point->limits.upper);
    json_put_text(row, "signal", signal == NO_SIGNAL ? NULL : run_rule_names[signal]);
}
