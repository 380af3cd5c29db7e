#include "tests/support/scratch_station.h"

#include <sqlite3.h>

#include "base/text/text.h"

struct scratch_station scratch_station_open(const char *file, const char *module)
{
    struct error err;
    struct scratch_station station = {0};
    assert_ok(station.db = db_open(scratch_path(file), DB_WRITE, &err), err);
    assert_ok(station.module = module_open(module, NULL, &err), err);
    return station;
}

void scratch_station_close(struct scratch_station *station)
{
    db_close(station->db);
    module_close(station->module);
}

struct record *scratch_station_record(const struct scratch_station *station, const char *lot,
                                      const char *serial, char result)
{
    struct record *record = record_new(station->module, serial);
    TEXT_COPY(record->lot, lot);
    record->is_virtual = station->is_virtual;
    if (result == 'M' || result == 'm') {
        record->verdict = VERDICT_FAIL;
        record->class = record->supplier_class = result == 'M' ? CLASS_MAJOR : CLASS_MINOR;
        TEXT_COPY(record->item, result == 'M' ? "1.1" : "3.1");
        struct finding *finding = findings_add(&record->findings, FINDING_VISUAL, "as told");
        finding->class = record->class;
        finding->binds = true;
        TEXT_COPY(finding->item, record->item);
    } else if (result != 'I') {
        record->verdict = result == 'E' ? VERDICT_ERROR : VERDICT_PASS;
    }
    return record;
}

void scratch_station_store(const struct scratch_station *station, const char *lot,
                           const char *serial, char result)
{
    struct error err;
    struct record *record = scratch_station_record(station, lot, serial, result);
    assert_ok(records_store(station->db, record, station->module, &err), err);
    record_free(record);
}

void scratch_station_store_all(const struct scratch_station *station, const char *lot,
                               const char *results)
{
    struct error err;
    struct lot *before = scratch_station_lot(station, lot);
    assert_ok(db_begin(station->db, &err), err);
    for (size_t i = 0; results[i]; i++) {
        char serial[NAME_SIZE];
        TEXT_FORMAT(serial, "%s-%zu", lot, before->units.count + i + 1);
        scratch_station_store(station, lot, serial, results[i]);
    }
    assert_ok(db_end(station->db, true, &err), err);
    lot_free(before);
}

struct lot_details scratch_station_details(const struct scratch_station *station, const char *lot,
                                           int64_t size)
{
    struct error err;
    struct lot_details details;
    assert_ok(lot_details_default(&details, station->module, &err), err);
    TEXT_COPY(details.name, lot);
    TEXT_COPY(details.supplier, SAMPLE_SUPPLIER);
    details.size = size;
    return details;
}

void scratch_station_open_lot_as(const struct scratch_station *station,
                                 const struct lot_details *details)
{
    struct error err;
    struct lot *opened = lot_open(station->db, details, station->module, &err);
    assert_ok(opened, err);
    lot_free(opened);
}

void scratch_station_open_lot(const struct scratch_station *station, const char *lot, int64_t size)
{
    struct lot_details details = scratch_station_details(station, lot, size);
    scratch_station_open_lot_as(station, &details);
}

struct lot *scratch_station_lot(const struct scratch_station *station, const char *lot)
{
    struct error err;
    struct lot *loaded = lot_load(station->db, lot, &err);
    assert_ok(loaded, err);
    return loaded;
}

enum decision scratch_station_finish_lot(const struct scratch_station *station, const char *lot)
{
    struct lot *open = scratch_station_lot(station, lot);
    size_t needed = (size_t)lot_units_needed(open);
    lot_free(open);
    char *passes = memset(xcalloc(needed + 1, 1), 'P', needed);
    scratch_station_store_all(station, lot, passes);
    free(passes);

    struct error err;
    struct lot *closed = lot_close(station->db, lot, "", &err);
    assert_ok(closed, err);
    enum decision decision = closed->decision;
    lot_free(closed);
    return decision;
}

void scratch_station_void(const struct scratch_station *station, const char *serial, size_t number)
{
    struct error err;
    struct attempts attempts;
    assert_ok(records_find(station->db, (struct attempt_filter){.serial = serial}, &attempts, &err),
              err);
    require(number >= 1 && number <= attempts.count, "%s has no attempt %zu", serial, number);
    assert_ok(records_void(station->db, attempts.items[number - 1].record->uid, "engineer-1",
                           "badly seated", &err),
              err);
    attempts_clear(&attempts);
}

int outside_sql(const char *path, const char *sql)
{
    sqlite3 *sqlite;
    assert_int_equal(sqlite3_open(path, &sqlite), SQLITE_OK);
    int status = sqlite3_exec(sqlite, sql, NULL, NULL, NULL);
    sqlite3_close(sqlite);
    return status;
}

double outside_number(const char *path, const char *sql)
{
    sqlite3 *sqlite;
    sqlite3_stmt *statement;
    assert_int_equal(sqlite3_open(path, &sqlite), SQLITE_OK);
    require(sqlite3_prepare_v2(sqlite, sql, -1, &statement, NULL) == SQLITE_OK &&
                sqlite3_step(statement) == SQLITE_ROW,
            "%s: %s", sql, sqlite3_errmsg(sqlite));
    double number = sqlite3_column_double(statement, 0);
    sqlite3_finalize(statement);
    sqlite3_close(sqlite);
    return number;
}
