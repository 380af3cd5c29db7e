/* What needs attention, for each supplier's module and for the stations. */
#include <string.h>

#include "base/clock.h"
#include "base/text/text.h"
#include "reports/dashboard/concern.h"
#include "reports/dashboard/fills.h"
#include "reports/dashboard/p_chart.h"
#include "reports/dashboard/stations.h"

#define WATCHED_DAYS 90 /* what has been idle for longer is not news */
#define WATCHED_LOTS 30
#define SIGNAL_LASTS_LOTS 3

/* One supplier's module. */
struct source {
    struct db *db;
    struct scope scope;
    const char *last_received;
    json_t *alerts;
};

static json_t *add_alert(const struct source *source, const char *kind, bool urgent)
{
    json_t *alert = json_pack("{sssb}", "kind", kind, "urgent", urgent);
    json_put_text(alert, "supplier", source->scope.supplier);
    json_put_text(alert, "module", source->scope.module);
    json_put_text(alert, "day", source->last_received);
    json_array_append_new(source->alerts, alert);
    return alert;
}

static bool check_switching(const struct source *source, struct error *err)
{
    const struct scope *scope = &source->scope;
    struct standing standing;
    if (!standing_load(source->db, scope->supplier, scope->module,
                       scope->is_virtual ? NATURE_VIRTUAL : NATURE_REAL, &standing, err))
        return false;
    int worst = -1;
    for (int class = LOT_CLASS_COUNT - 1; class >= 0; class --) {
        const struct switching *state = &standing.classes[class];
        bool any_stopped = worst >= 0 && standing.classes[worst].stopped;
        if (state->stopped || (state->severity == SEVERITY_TIGHTENED && !any_stopped))
            worst = class;
    }
    if (worst < 0)
        return true;
    const struct switching *state = &standing.classes[worst];
    json_t *alert = add_alert(source, state->stopped ? "stopped" : "tightened", true);
    json_put_text(alert, "class", lot_class_names[worst]);
    json_put_text(alert, "reason", state->reason);
    return true;
}

static bool check_defectives(const struct source *source, struct error *err)
{
    json_t *lots = json_array();
    bool ok = p_chart_add_rows(source->db, &source->scope, WATCHED_LOTS, lots, err);
    size_t count = json_array_size(lots);
    for (size_t back = 1; ok && back <= SIGNAL_LASTS_LOTS && back <= count; back++) {
        const json_t *lot = json_array_get(lots, count - back);
        if (!*json_get_text(lot, "signal"))
            continue;
        json_t *alert = add_alert(source, "defectives", true);
        json_put_text(alert, "day", json_get_text(lot, "received"));
        json_put_text(alert, "since", json_get_text(json_array_get(lots, 0), "received"));
        json_put_text(alert, "lot", json_get_text(lot, "lot"));
        json_put_text(alert, "rule", json_get_text(lot, "signal"));
        json_put_figure(alert, "value", json_get_figure(lot, "value"));
        json_put_figure(alert, "usual", json_get_figure(lot, "centre"));
        break;
    }
    json_decref(lots);
    return ok;
}

static bool add_concern(const struct source *source, const struct track *track,
                        const struct concern *concern, struct error *err)
{
    struct module *module;
    if (!scope_open_module(source->db, &source->scope, &module, err))
        return false;
    const struct spec *spec = module ? module_spec(module, track->name) : NULL;
    const struct group *newest = &track->groups.items[track->groups.count - 1];
    json_t *alert = add_alert(source, concern_names[concern->kind], newest->moments.failed > 0);
    json_put_text(alert, "since", track->groups.items[0].received);
    json_put_text(alert, "lot", newest->label);
    json_put_text(alert, "measurement", track->name);
    json_put_text(alert, "label", spec ? spec->label : track->name);
    json_put_text(alert, "unit", track->unit);
    json_put_text(alert, "rule", concern->rule == NO_SIGNAL ? NULL : run_rule_names[concern->rule]);
    json_put_figure(alert, "value", newest->moments.mean);
    json_put_figure(alert, "usual", concern->usual);
    json_put_figure(alert, "limit", concern->limit);
    json_put_figure(alert, "lots_left", concern->lots_left);
    json_put_integer(alert, "failed", newest->moments.failed);
    module_close(module);
    return true;
}

static bool check_measurements(const struct source *source, struct error *err)
{
    struct tracks tracks;
    bool ok = tracks_read(source->db, &source->scope, WATCHED_LOTS, &tracks, err);
    for (size_t i = 0; ok && i < tracks.count; i++) {
        struct concern concern = concern_of(&tracks.items[i]);
        ok = !concern.kind || add_concern(source, &tracks.items[i], &concern, err);
    }
    tracks_clear(&tracks);
    return ok;
}

static bool check_sources(struct db *db, const struct scope *scope, const char *since,
                          json_t *alerts, struct error *err)
{
    json_t *sources = json_array();
    bool ok =
        scope_add_rows(db, "dashboard/sources", SQL_VALUES(SCOPE_VALUES(scope)), sources, err);
    for (size_t i = 0; ok && i < json_array_size(sources); i++) {
        const json_t *row = json_array_get(sources, i);
        struct source source = {db, scope_of_everything(scope->is_virtual),
                                json_get_text(row, "last_received"), alerts};
        source.scope.supplier = json_get_text(row, "supplier");
        source.scope.module = json_get_text(row, "module");
        source.scope.from = scope->from;
        source.scope.to = scope->to;
        ok = check_switching(&source, err) &&
             (strcmp(source.last_received, since) < 0 ||
              (check_defectives(&source, err) && check_measurements(&source, err)));
    }
    json_decref(sources);
    return ok;
}

static void add_by_urgency(const json_t *alerts, bool urgent, json_t *rows)
{
    size_t i;
    json_t *alert;
    json_array_foreach (alerts, i, alert)
        if (json_is_true(json_object_get(alert, "urgent")) == urgent)
            json_array_append(rows, alert);
}

bool fill_attention(struct db *db, const struct scope *scope, json_t *figures, json_t *rows,
                    struct error *err)
{
    char today[DATE_SIZE], since[TIMESTAMP_SIZE] = "";
    int64_t today_s;
    date_today(today);
    if (*scope->to && strcmp(scope->to, today) < 0)
        TEXT_COPY(today, scope->to);
    if (*scope->from)
        TEXT_COPY(since, scope->from);
    else if (timestamp_parse(today, &today_s))
        timestamp_format(today_s - WATCHED_DAYS * S_PER_DAY, since);
    since[DATE_SIZE - 1] = '\0';
    json_put_text(figures, "as_of", today);

    json_t *alerts = json_array();
    bool ok = check_sources(db, scope, since, alerts, err) &&
              (*scope->supplier || stations_add_alerts(db, scope, since, today, alerts, err));
    add_by_urgency(alerts, true, rows);
    add_by_urgency(alerts, false, rows);
    json_decref(alerts);
    return ok;
}
