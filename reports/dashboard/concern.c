#include "reports/dashboard/concern.h"

#define DRIFT_FEWEST_LOTS 6
#define DRIFT_MOST_LOTS 12
#define DRIFT_LEAST_T 5
#define DRIFT_HORIZON_LOTS 12
/* A move matters once it has taken this share of the room that there was to the limit. */
#define LEAST_ROOM_TAKEN 0.2

const char *const concern_names[CONCERN_COUNT] = {"", "drift", "shift"};

/* By least squares, against the points' order. */
struct line {
    double first;
    double last;
    double slope;
    double slope_error;
};

static struct line fit_line(const struct control_point *points, size_t count)
{
    double middle = (double)(count - 1) / 2, mean = 0, xx = 0, xy = 0, residuals = 0;
    for (size_t i = 0; i < count; i++)
        mean += points[i].value / (double)count;
    for (size_t i = 0; i < count; i++) {
        xx += pow((double)i - middle, 2);
        xy += ((double)i - middle) * (points[i].value - mean);
    }
    double slope = xy / xx;
    for (size_t i = 0; i < count; i++)
        residuals += pow(points[i].value - mean - slope * ((double)i - middle), 2);
    return (struct line){mean - slope * middle, mean + slope * middle, slope,
                         sqrt(residuals / (double)(count - 2) / xx)};
}

/* The limit that the move is toward, if the move matters; else NaN. */
static double limit_neared(const struct track *track, double from, double to)
{
    double limit = to > from ? track->all.max : track->all.min;
    return fabs(to - from) > LEAST_ROOM_TAKEN * fabs(limit - from) ? limit : NAN;
}

static struct concern find_drift(const struct track *track)
{
    size_t count = track->groups.count, span = count < DRIFT_MOST_LOTS ? count : DRIFT_MOST_LOTS;
    if (span < DRIFT_FEWEST_LOTS)
        return (struct concern){0};
    struct line line = fit_line(track->points + count - span, span);
    double limit = limit_neared(track, line.first, line.last);
    double spread = copysign(3 * fmax(0, moments_sigma_within(&track->all)), line.slope);
    double lots_left = (limit - spread - line.last) / line.slope;
    if (fabs(line.slope) > DRIFT_LEAST_T * line.slope_error && lots_left <= DRIFT_HORIZON_LOTS)
        return (struct concern){CONCERN_DRIFT, line.first, limit,
                                lots_left > 0 ? ceil(lots_left) : 0, NO_SIGNAL};
    return (struct concern){0};
}

struct concern concern_of(const struct track *track)
{
    struct concern drift = find_drift(track);
    if (drift.kind || track->groups.count == 0)
        return drift;
    size_t newest = track->groups.count - 1;
    const struct control_point *point = &track->points[newest];
    enum run_rule rule = signal_in_means(track->points, newest, track->baseline);
    double limit = limit_neared(track, point->limits.centre, point->value);
    if (rule == NO_SIGNAL || isnan(limit))
        return (struct concern){0};
    return (struct concern){CONCERN_SHIFT, point->limits.centre, limit, NAN, rule};
}
