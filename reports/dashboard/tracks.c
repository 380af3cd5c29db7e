#include "reports/dashboard/tracks.h"

#include "base/text/text.h"
#include "reports/stats/distributions.h"
#include "reports/stats/proportion.h"

#define FEWEST_GROUPS 5
#define FEWEST_READINGS 8 /* for a capability index that is more than noise */
#define WILD_VARIANCE_RATIO 4
/* Means that differ by less than this share of their size differ by rounding alone. */
#define ROUNDING 1e-9

static struct moments moments_of_row(const struct query *row)
{
    struct moments lot = {.lots = 1,
                          .n = query_integer(row, "n"),
                          .failed = query_integer(row, "failed"),
                          .lowest = query_real(row, "lowest"),
                          .highest = query_real(row, "highest"),
                          .min = query_real(row, "low_limit"),
                          .max = query_real(row, "high_limit")};
    double total = query_real(row, "total");
    bool all_equal = lot.lowest == lot.highest;
    lot.mean = all_equal ? lot.lowest : total / (double)lot.n;
    lot.squares = all_equal ? 0 : fmax(0, query_real(row, "total_squares") - total * lot.mean);
    lot.squares_within = lot.squares;
    return lot;
}

/* Chan, Golub and LeVeque's pairwise update. */
static void moments_add(struct moments *sum, const struct moments *more)
{
    if (sum->n == 0) {
        *sum = *more;
        return;
    }
    double step = more->mean - sum->mean, weight = (double)more->n / (double)(sum->n + more->n);
    sum->squares += more->squares + step * step * (double)sum->n * weight;
    sum->squares_within += more->squares_within;
    sum->mean += step * weight;
    sum->lots += more->lots;
    sum->n += more->n;
    sum->failed += more->failed;
    sum->lowest = fmin(sum->lowest, more->lowest);
    sum->highest = fmax(sum->highest, more->highest);
    sum->min = more->min;
    sum->max = more->max;
}

double moments_sigma_within(const struct moments *moments)
{
    return sqrt(share_of(moments->squares_within, (double)(moments->n - moments->lots)));
}

double moments_sigma_overall(const struct moments *moments)
{
    return sqrt(share_of(moments->squares, (double)(moments->n - 1)));
}

double moments_capability(const struct moments *moments, double sigma)
{
    if (moments->n < FEWEST_READINGS)
        return NAN;
    /* fmin passes over the side that has no limit. */
    return share_of(fmin(moments->mean - moments->min, moments->max - moments->mean), 3 * sigma);
}

static struct track *track_of_row(struct tracks *tracks, const struct query *row)
{
    const char *name = query_text(row, "name");
    for (size_t i = 0; i < tracks->count; i++)
        if (text_equal(tracks->items[i].name, name))
            return &tracks->items[i];
    struct track *track = LIST_APPEND(tracks);
    TEXT_COPY(track->name, name);
    TEXT_COPY(track->unit, query_text(row, "unit"));
    track->places = json_object();
    return track;
}

/* NULL for a lot without the date code that it is grouped by. */
static struct group *group_of_row(struct track *track, enum grouping by, const struct query *row)
{
    const char *label = query_text(row, by == BY_LOT ? "lot" : "date_code");
    if (!*label)
        return NULL;
    if (by == BY_DATE_CODE) {
        const json_t *place = json_object_get(track->places, label);
        if (place)
            return &track->groups.items[json_integer_value(place)];
        json_put_integer(track->places, label, (int64_t)track->groups.count);
    }
    struct group *group = LIST_APPEND(&track->groups);
    TEXT_COPY(group->label, label);
    TEXT_COPY(group->lot_uid, by == BY_LOT ? query_text(row, "lot_uid") : "");
    TEXT_COPY(group->received, query_text(row, "received"));
    return group;
}

/*
 * Lots differ by more than their units' scatter explains, so x-bar limits would flag most of them.
 * These add the variance between lots, which the moving range of the means shows.
 */
void track_set_limits(struct track *track)
{
    size_t count = track->groups.count;
    const struct group *groups = track->groups.items;
    track->points = xcalloc(count, sizeof *track->points);
    track->baseline = count / 2 < FEWEST_GROUPS ? FEWEST_GROUPS : count / 2;
    double within = fmax(0, pow(moments_sigma_within(&track->all), 2));
    double centre = 0, moving_range = 0, sampling = 0;
    for (size_t i = 0; i < count; i++) {
        double mean = groups[i].moments.mean;
        track->points[i] = (struct control_point){mean, {NAN, NAN, NAN, NAN}};
        centre += i < track->baseline ? mean / (double)track->baseline : 0;
        moving_range += i ? fabs(mean - groups[i - 1].moments.mean) / (double)(count - 1) : 0;
        sampling += within / (double)groups[i].moments.n / (double)count;
    }
    double between = fmax(0, pow(moving_range / constant_d2(2), 2) - sampling);
    for (size_t i = 0; count >= FEWEST_GROUPS && i < count; i++) {
        /* One dead unit drags its lot's mean, which is no shift: its own spread applies. */
        double own = pow(moments_sigma_overall(&groups[i].moments), 2);
        double variance = own > WILD_VARIANCE_RATIO * within ? own : within;
        double sigma = sqrt(between + variance / (double)groups[i].moments.n);
        if (sigma <= ROUNDING * fabs(centre))
            sigma = NAN;
        track->points[i].limits =
            (struct control_limits){centre, centre - 3 * sigma, centre + 3 * sigma, sigma};
    }
}

bool tracks_read(struct db *db, const struct scope *scope, int64_t newest, struct tracks *tracks,
                 struct error *err)
{
    *tracks = (struct tracks){0};
    struct query *rows = query_start(
        db, "dashboard/readings",
        SQL_VALUES(SCOPE_VALUES(scope), sql_integer(newest), sql_text(scope->measurement)));
    while (query_next(rows)) {
        struct moments lot = moments_of_row(rows);
        struct track *track = track_of_row(tracks, rows);
        struct group *group = group_of_row(track, scope->by, rows);
        moments_add(&track->all, &lot);
        if (group)
            moments_add(&group->moments, &lot);
    }
    for (size_t i = 0; i < tracks->count; i++)
        track_set_limits(&tracks->items[i]);
    return query_finish(rows, err);
}

void tracks_clear(struct tracks *tracks)
{
    for (size_t i = 0; i < tracks->count; i++) {
        free(tracks->items[i].groups.items);
        free(tracks->items[i].points);
        json_decref(tracks->items[i].places);
    }
    free(tracks->items);
    *tracks = (struct tracks){0};
}
