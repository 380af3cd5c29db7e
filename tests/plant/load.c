/*
 * plant_load repeat FILE LOTS   stores the file's first record again, 80 times in each of LOTS lots
 * plant_load seed FILE UNITS    stores the sample history, and prints SQL that grows it to UNITS
 * plant_load time DATABASE      times the dashboards
 */
#include <stdio.h>

#include "base/text/text.h"
#include "tests/support/dashboard_timing.h"
#include "tests/support/grown_history.h"
#include "tests/support/scratch_station.h"

#define LOT_SIZE 1000
#define SAMPLE_SIZE 80

static void store_lot(const struct scratch_station *station, struct record *record, long number)
{
    struct error err;
    TEXT_FORMAT(record->lot, "L%ld", number);
    assert_ok(db_begin(station->db, &err), err);
    scratch_station_open_lot(station, record->lot, LOT_SIZE);
    for (int unit = 0; unit < SAMPLE_SIZE; unit++) {
        TEXT_FORMAT(record->serial, "%s-%d", record->lot, unit);
        char digest[DIGEST_SIZE];
        bytes_digest(record->serial, strlen(record->serial), digest);
        TEXT_COPY(record->uid, digest);
        assert_ok(records_store(station->db, record, station->module, &err), err);
    }
    scratch_station_finish_lot(station, record->lot);
    assert_ok(db_end(station->db, true, &err), err);
}

static void repeat(struct db *db, long lots)
{
    struct error err;
    struct attempts found;
    assert_ok(records_find(db, (struct attempt_filter){0}, &found, &err), err);
    require(found.count, "there is no record to repeat");
    struct record *record = found.items->record;
    struct scratch_station station = {db, module_open(record->module, NULL, &err), true};
    assert_ok(station.module, err);
    for (long lot = 0; lot < lots; lot++)
        store_lot(&station, record, lot);
    module_close(station.module);
    attempts_clear(&found);
}

int main(int argc, char **argv)
{
    require(argc >= 3, "see the head of tests/plant/load.c");
    long number = argc > 3 ? strtol(argv[3], NULL, 10) : 0;
    struct error err;
    struct db *db = db_open(argv[2], DB_WRITE, &err);
    assert_ok(db, err);
    if (text_equal(argv[1], "repeat")) {
        repeat(db, number);
    } else if (text_equal(argv[1], "seed")) {
        char *script = grown_history_script(grown_history_seed(db), number);
        puts(script);
        free(script);
    } else {
        printf("slowest dashboard: %.0f ms (target 1000)\n", dashboard_timing_print(db));
    }
    db_close(db);
    return 0;
}
