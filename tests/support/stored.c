#include "tests/support/stored.h"

#include "db/verify.h"

bool stored_try(const struct scratch_station *station, const char *serial, struct error *err)
{
    struct record *record = scratch_station_record(station, "L", serial, 'm');
    struct admission admission;
    bytes_printf(&record->picture, "the picture of %s", serial);
    bool ok = records_admit(station->db, record, &admission, err) &&
              records_store(station->db, record, station->module, err);
    record_free(record);
    return ok;
}

size_t stored_attempts(struct db *db, const char *serial)
{
    struct error err;
    struct attempts attempts = {0};
    assert_ok(records_find(db, (struct attempt_filter){.serial = serial}, &attempts, &err), err);
    size_t count = attempts.count;
    attempts_clear(&attempts);
    return count;
}

int64_t stored_verify(struct db *db)
{
    struct error err;
    struct verification result;
    assert_ok(db_verify(db, NULL, &result, &err), err);
    require(!result.problem_count, "%s", json_string_value(json_array_get(result.problems, 0)));
    json_decref(result.problems);
    return result.records;
}
