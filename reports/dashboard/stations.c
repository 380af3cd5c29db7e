#include "reports/dashboard/stations.h"

#include "base/text.h"
#include "db/journal.h"
#include "reports/stats/proportion.h"

#define SECONDS_PER_DAY 86400
#define CALIBRATION_WARNING_DAYS 14
#define BATCHES_SEARCHED 5 /* for each module's calibration */
#define SELF_CALIBRATED "virtual"

#define RECENT_ATTEMPTS 100
#define FEWEST_EARLIER_ATTEMPTS 50
#define FEWEST_ERRORS 3
#define ERRORS_CONFIDENCE 0.998

struct error_count {
    int64_t attempts;
    int64_t errors;
};

/* One station, as its batches are read from the newest back. */
struct watch {
    struct db *db;
    const char *today;
    json_t *alerts;
    char uid[UID_SIZE];
    char name[NAME_SIZE];
    char newest_day[DATE_SIZE];
    char recent_since[DATE_SIZE];
    struct error_count recent;
    struct error_count earlier;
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
    int64_t days_left = (expires_s - today_s) / SECONDS_PER_DAY;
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

static void count_errors(struct watch *watch, const struct query *batch)
{
    bool is_recent = watch->recent.attempts < RECENT_ATTEMPTS;
    struct error_count *count = is_recent ? &watch->recent : &watch->earlier;
    count->attempts += query_integer(batch, "attempts");
    count->errors += query_integer(batch, "errors");
    if (is_recent)
        TEXT_COPY(watch->recent_since, query_text(batch, "last_tested_at"));
}

/* With no change, the recent attempts' share of the errors is their share of the attempts. */
static void check_errors(struct watch *watch)
{
    struct error_count recent = watch->recent, earlier = watch->earlier;
    if (recent.errors < FEWEST_ERRORS || earlier.attempts < FEWEST_EARLIER_ATTEMPTS)
        return;
    struct proportion share =
        proportion_of(recent.errors, recent.errors + earlier.errors, ERRORS_CONFIDENCE);
    if (share.low <= (double)recent.attempts / (double)(recent.attempts + earlier.attempts))
        return;
    json_t *alert = add_alert(watch, "station-errors", false);
    json_put_text(alert, "since", watch->recent_since);
    json_put_integer(alert, "errors", recent.errors);
    json_put_integer(alert, "attempts", recent.attempts);
    json_put_figure(alert, "value", (double)recent.errors / (double)recent.attempts);
    json_put_figure(alert, "usual", (double)earlier.errors / (double)earlier.attempts);
}

static void turn_to_station(struct watch *watch, const struct query *batch)
{
    check_errors(watch);
    json_object_clear(watch->searched);
    watch->name[0] = '\0';
    watch->recent = watch->earlier = (struct error_count){0};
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
