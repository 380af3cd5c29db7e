#include "reports/export/metrics.h"

#include <inttypes.h>
#include <string.h>

#include "base/version.h"
#include "db/hook_calls.h"
#include "db/query.h"
#include "db/sync/sync.h"

static const struct family {
    const char *name;
    const char *statement;
    const char *help;
} families[] = {
    {"attempts_total", "metrics/attempts", "Attempts at inspection, retests too."},
    {"station_errors_total", "metrics/errors", "Attempts that ended in a station error."},
    {"incomplete_attempts_total", "metrics/incompletes", "Attempts with a check not done."},
    {"units", "metrics/units", "Serials, each by its first verdict that was not voided."},
    {"lots", "metrics/lots", "Lots, by decision."},
    {"journal_entries_total", "metrics/entries", "Entries of each station's journal held here."},
};

static void add_heading(struct bytes *text, const char *name, const char *help)
{
    bytes_printf(text, "# HELP lcdqc_%s %s\n# TYPE lcdqc_%s %s\n", name, help, name,
                 strstr(name, "_total") ? "counter" : "gauge");
}

static void add_label_value(struct bytes *text, const char *value)
{
    for (; *value; value++) {
        if (strchr("\\\"\n", *value))
            bytes_add_text(text, "\\");
        bytes_add(text, *value == '\n' ? "n" : value, 1);
    }
}

static void add_sample(struct bytes *text, const char *name, const struct query *row)
{
    json_t *columns = query_row_json(row);
    json_object_del(columns, "value");
    bytes_printf(text, "lcdqc_%s", name);
    const char *before = "{";
    for (void *at = json_object_iter(columns); at; at = json_object_iter_next(columns, at)) {
        const char *label = json_object_iter_key(at);
        bytes_printf(text, "%s%s=\"", before, label);
        add_label_value(text, query_text(row, label));
        before = "\",";
    }
    bytes_printf(text, "\"} %" PRId64 "\n", query_integer(row, "value"));
    json_decref(columns);
}

static void add_gauge(struct bytes *text, const char *name, int64_t value, const char *help)
{
    add_heading(text, name, help);
    bytes_printf(text, "lcdqc_%s %" PRId64 "\n", name, value);
}

static bool add_station_gauges(struct db *db, struct bytes *text, struct error *err)
{
    struct sync_state sync;
    int64_t hooks_failed, synced_s;
    if (!sync_state_read(db, &sync, err) || !hook_calls_count_failed(db, &hooks_failed, err))
        return false;
    add_gauge(text, "hook_calls_failed", hooks_failed,
              "Records and lots that the hook still owes.");
    if (!sync.in_use)
        return true;
    add_gauge(text, "sync_records_waiting", sync.records_waiting, "Records not yet at the plant.");
    add_gauge(text, "sync_pictures_waiting", sync.pictures_waiting, "Pictures not yet there.");
    add_gauge(text, "sync_failing", sync.failure[0] != '\0', "1 if the last sync failed.");
    add_gauge(text, "sync_last_success_timestamp_seconds",
              timestamp_parse(sync.synced_at, &synced_s) ? synced_s : 0,
              "When the last whole sync ended; 0 for never.");
    return true;
}

static bool add_all(struct db *db, struct bytes *text, struct error *err)
{
    add_heading(text, "build_info", "The program's version.");
    bytes_printf(text, "lcdqc_build_info{version=\"%s\"} 1\n", lcdqc_version);
    for (const struct family *family = families; family < families + COUNT_OF(families); family++) {
        add_heading(text, family->name, family->help);
        struct query *rows = query_start(db, family->statement, NULL);
        while (query_next(rows))
            add_sample(text, family->name, rows);
        if (!query_finish(rows, err))
            return false;
    }
    return db_is_plant(db) || add_station_gauges(db, text, err);
}

bool metrics_write(struct db *db, struct bytes *text, struct error *err)
{
    return db_begin_reading(db, err) && db_end(db, add_all(db, text, err), err);
}
