/* The views of a supplier's readings: all measurements in brief, and one in full. */
#include <string.h>

#include "reports/dashboard/concern.h"
#include "reports/dashboard/fills.h"

/* How many of the newest points each measurement brings along, for its small chart. */
#define BRIEF_POINTS 52

static void put_moments(json_t *row, const struct moments *moments)
{
    json_put_integer(row, "lots", moments->lots);
    json_put_integer(row, "n", moments->n);
    json_put_integer(row, "failed", moments->failed);
    json_put_figure(row, "lowest", moments->lowest);
    json_put_figure(row, "highest", moments->highest);
    json_put_figure(row, "min", moments->min);
    json_put_figure(row, "max", moments->max);
    json_put_figure(row, "cpk", moments_capability(moments, moments_sigma_within(moments)));
}

static void add_points(const struct track *track, size_t first, json_t *rows)
{
    for (size_t i = first; i < track->groups.count; i++) {
        const struct group *group = &track->groups.items[i];
        json_t *row = json_object();
        json_put_text(row, "label", group->label);
        json_put_text(row, "lot_uid", group->lot_uid);
        json_put_text(row, "received", group->received);
        put_moments(row, &group->moments);
        json_put_figure(row, "deviation", moments_sigma_overall(&group->moments));
        signal_put_point(row, &track->points[i],
                         signal_in_means(track->points, i, track->baseline));
        json_array_append_new(rows, row);
    }
}

static json_t *track_to_json(const struct track *track, const struct module *module)
{
    const struct spec *spec = module ? module_spec(module, track->name) : NULL;
    double overall = moments_sigma_overall(&track->all);
    json_t *row = json_object();
    json_put_text(row, "measurement", track->name);
    json_put_text(row, "label", spec ? spec->label : track->name);
    json_put_text(row, "unit", track->unit);
    put_moments(row, &track->all);
    json_put_figure(row, "mean", track->all.mean);
    json_put_figure(row, "sigma_within", moments_sigma_within(&track->all));
    json_put_figure(row, "sigma_overall", overall);
    json_put_figure(row, "ppk", moments_capability(&track->all, overall));
    json_put_text(row, "concern", concern_names[concern_of(track).kind]);
    return row;
}

/* Those of concern, then the least capable, then those without limits. */
static int weakest_first(const void *a, const void *b)
{
    const struct track *tracks[] = {a, b};
    double ranks[2];
    for (size_t i = 0; i < COUNT_OF(tracks); i++) {
        double ppk = moments_capability(&tracks[i]->all, moments_sigma_overall(&tracks[i]->all));
        ranks[i] = concern_of(tracks[i]).kind ? -INFINITY : isnan(ppk) ? INFINITY : ppk;
    }
    if (ranks[0] == ranks[1])
        return strcmp(tracks[0]->name, tracks[1]->name);
    return ranks[0] < ranks[1] ? -1 : 1;
}

bool fill_measurements(struct db *db, const struct scope *scope, json_t *figures, json_t *rows,
                       struct error *err)
{
    (void)figures;
    struct tracks tracks;
    struct module *module = NULL;
    bool ok = tracks_read(db, scope, EVERY_ROW, &tracks, err) &&
              scope_open_module(db, scope, &module, err);
    if (tracks.count)
        qsort(tracks.items, tracks.count, sizeof *tracks.items, weakest_first);
    for (size_t i = 0; ok && i < tracks.count; i++) {
        const struct track *track = &tracks.items[i];
        size_t count = track->groups.count;
        json_t *row = track_to_json(track, module), *points = json_array();
        add_points(track, count > BRIEF_POINTS ? count - BRIEF_POINTS : 0, points);
        json_put(row, "points", points);
        json_array_append_new(rows, row);
    }
    module_close(module);
    tracks_clear(&tracks);
    return ok;
}

bool fill_drift(struct db *db, const struct scope *scope, json_t *figures, json_t *rows,
                struct error *err)
{
    struct tracks tracks;
    struct module *module = NULL;
    bool ok = tracks_read(db, scope, EVERY_ROW, &tracks, err) &&
              scope_open_module(db, scope, &module, err);
    json_put(figures, "summary", tracks.count ? track_to_json(tracks.items, module) : json_null());
    if (tracks.count)
        add_points(tracks.items, 0, rows);
    module_close(module);
    tracks_clear(&tracks);
    return ok;
}
