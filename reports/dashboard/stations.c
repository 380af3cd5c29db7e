#include "reports/dashboard/stations.h"

#include "base/clock.h"
#include "base/text/text.h"
#include "db/journal/journal.h"
#include "reports/stats/proportion.h"

#define CALIBRATION_WARNING_DAYS 14
#define BATCHES_SEARCHED 5 /* for each module's calibration */
#define SELF_CALIBRATED "virtual"

#define FEWEST_EARLIER_ATTEMPTS 50
#define FEWEST_ERRORS 3
#define ERRORS_CONFIDENCE 0.998

/* In attempts. A longer one still sees a rise that has outlasted a shorter. */
static const int64_t window_sizes[] = {100, 200, 1000};

/* A station's newest batches. */
struct window {
    int64_t attempts;
    int64_t errors;
    char since[DATE_SIZE];
};

/* One station, as its batches are read from the newest back. */
struct watch {
    struct db *db;
    const char *today;
    json_t *alerts;
    char uid[UID_SIZE];
    char name[NAME_SIZE];
    char newest_day[DATE_SIZE];
    struct window recent[COUNT_OF(window_sizes)];
    struct window all;
    json_t *searched; /* by module: how many batches, or BATCHES_SEARCHED once it is found */
};

static json_t *add_alert(struct watch *watch, const char *kind, bool urgent)
{
    json_t *alert = json_pack("{sssb}", "kind", kind, "urgent", urgent);
    json_put_text(alert, "station", watch->uid);
    json_put_text(alert, "station_name", *watch->name ? watch->name : watch->uid);
    json_put_text(alert, "day", watch->newest_day);
    json_array_append_new(watch->alerts, alert);
    return alert;
}

/* False if the record names no calibration that could expire. */
static bool check_calibration(struct watch *watch, const json_t *record)
{
    const json_t *calibration = json_object_get(record, "calibration");
    int64_t expires_s, today_s;
    char day[DATE_SIZE];
    TEXT_COPY(day, json_get_text(calibration, "expires"));
    if (text_equal(json_get_text(calibration, "id"), SELF_CALIBRATED) ||
        !timestamp_parse(day, &expires_s) || !timestamp_parse(watch->today, &today_s))
        return false;
    int64_t days_left = (expires_s - today_s) / S_PER_DAY;
    if (days_left <= CALIBRATION_WARNING_DAYS) {
        json_t *alert = add_alert(watch, "calibration", days_left <= 0);
        json_put_text(alert, "module", json_get_text(record, "module"));
        json_put_text(alert, "expires", day);
        json_put_integer(alert, "days_left", days_left);
        json_put_text(alert, "serial", json_get_text(record, "serial"));
        json_put_text(alert, "uid", json_get_text(record, "uid"));
    }
    return true;
}

static bool read_last_record(struct watch *watch, const struct query *batch, struct error *err)
{
    const char *module = query_text(batch, "module");
    int64_t searched = json_integer_value(json_object_get(watch->searched, module));
    if (searched >= BATCHES_SEARCHED)
        return true;
    struct query *row =
        query_start(watch->db, "dashboard/last_record",
                    SQL_VALUES(sql_text(watch->uid), sql_text(query_text(batch, "batch"))));
    bool found = query_next(row);
    json_t *record = found ? journal_parse(query_text(row, "body"), err) : NULL;
    bool ok = !found || record;
    if (!*watch->name)
        TEXT_COPY(watch->name, json_get_text(record, "station"));
    json_put_integer(watch->searched, module,
                     check_calibration(watch, record) ? BATCHES_SEARCHED : searched + 1);
    json_decref(record);
    return query_finish(row, err) && ok;
}

static void widen(struct window *window, const struct query *batch)
{
    window->attempts += query_integer(batch, "attempts");
    window->errors += query_integer(batch, "errors");
    TEXT_COPY(window->since, query_text(batch, "last_tested_at"));
}

static void count_errors(struct watch *watch, const struct query *batch)
{
    widen(&watch->all, batch);
    for (size_t i = 0; i < COUNT_OF(window_sizes); i++)
        if (watch->recent[i].attempts < window_sizes[i])
            widen(&watch->recent[i], batch);
}

/* With no change, the recent attempts' share of the errors is their share of the attempts. */
static bool errors_have_risen(const struct window *recent, const struct window *all)
{
    return recent->errors >= FEWEST_ERRORS &&
           all->attempts - recent->attempts >= FEWEST_EARLIER_ATTEMPTS &&
           proportion_of(recent->errors, all->errors, ERRORS_CONFIDENCE).low >
               (double)recent->attempts / (double)all->attempts;
}

static void check_errors(struct watch *watch)
{
    for (size_t i = 0; i < COUNT_OF(window_sizes); i++) {
        const struct window *recent = &watch->recent[i], *all = &watch->all;
        if (!errors_have_risen(recent, all))
            continue;
        json_t *alert = add_alert(watch, "station-errors", false);
        json_put_text(alert, "since", recent->since);
        json_put_integer(alert, "errors", recent->errors);
        json_put_integer(alert, "attempts", recent->attempts);
        json_put_figure(alert, "value", (double)recent->errors / (double)recent->attempts);
        json_put_figure(alert, "usual",
                        (double)(all->errors - recent->errors) /
                            (double)(all->attempts - recent->attempts));
        return;
    }
}

static void turn_to_station(struct watch *watch, const struct query *batch)
{
    check_errors(watch);
    json_object_clear(watch->searched);
    *watch = (struct watch){.db = watch->db,
                            .today = watch->today,
                            .alerts = watch->alerts,
                            .searched = watch->searched};
    TEXT_COPY(watch->uid, query_text(batch, "station"));
    TEXT_COPY(watch->newest_day, query_text(batch, "last_tested_at"));
}

bool stations_add_alerts(struct db *db, const struct scope *scope, const char *since,
                         const char *today, json_t *alerts, struct error *err)
{
    struct watch watch = {.db = db, .today = today, .alerts = alerts, .searched = json_object()};
    struct query *batches =
        query_start(db, "dashboard/station_batches",
                    SQL_VALUES(sql_text(scope->module), sql_text(since), sql_text(scope->to),
                               sql_integer(scope->is_virtual)));
    bool ok = true;
    while (ok && query_next(batches)) {
        if (!text_equal(watch.uid, query_text(batches, "station")))
            turn_to_station(&watch, batches);
        count_errors(&watch, batches);
        ok = read_last_record(&watch, batches, err);
    }
    check_errors(&watch);
    json_decref(watch.searched);
    return query_finish(batches, err) && ok;
}
