#include <time.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/text/text.h"
#include "db/pictures.h"
#include "limits/record/record_json.h"
#include "tests/support/stored.h"

#define MODULE "AH1602B-TMI-JT"

static struct error err;

static struct attempts attempts_of(const struct scratch_station *station, const char *serial)
{
    struct attempts attempts;
    assert_ok(records_find(station->db, (struct attempt_filter){.serial = serial}, &attempts, &err),
              err);
    return attempts;
}

static struct record *store_measured(const struct scratch_station *station, const char *lot,
                                     const char *serial, double idd_ma)
{
    struct record *record = scratch_station_record(station, lot, serial, 'P');
    record_measure(record, module_spec(station->module, "idd_ma"), idd_ma, 0.01);
    for (int check = 0; check < CHECK_COUNT; check++)
        record->checks[check].status = CHECK_MEASURED;
    record_conclude(record, station->module);
    if (record->verdict != VERDICT_FAIL)
        record->verdict = VERDICT_PASS;
    bytes_add_text(&record->picture, serial);
    assert_ok(records_store(station->db, record, station->module, &err), err);
    return record;
}

static void a_record_comes_back_whole_after_a_restart(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("whole.db", MODULE);
    struct record *stored = store_measured(&station, "", "液晶-1'; --", 1.62);
    scratch_station_close(&station);

    station = scratch_station_open("whole.db", MODULE);
    struct attempts attempts = attempts_of(&station, stored->serial);
    assert_int_equal(attempts.count, 1);
    json_t *before = record_to_json(stored);
    json_t *after = record_to_json(attempts.items[0].record);
    assert_true(json_equal(before, after));
    struct bytes picture;
    assert_ok(file_read(attempts.items[0].record->picture_path, MEBIBYTE, &picture, &err), err);
    assert_string_equal(picture.data, stored->serial);
    struct module *judged_by = records_limits(station.db, stored->limits_digest, &err);
    assert_ok(judged_by, err);
    assert_true(json_equal(judged_by->tables, station.module->tables));

    module_close(judged_by);
    bytes_free(&picture);
    json_decref(before);
    json_decref(after);
    attempts_clear(&attempts);
    record_free(stored);
    scratch_station_close(&station);
}

static void the_first_verdict_counts_until_it_is_voided(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("attempts.db", MODULE);
    for (const char *result = "EMP"; *result; result++)
        scratch_station_store(&station, "", "S1", *result);
    struct attempts attempts = attempts_of(&station, "S1");
    assert_int_equal(attempts.count, 3);
    for (int i = 0; i < 3; i++) {
        assert_int_equal(attempts.items[i].number, i + 1);
        assert_int_equal(attempts.items[i].counts, i == 1);
    }
    const char *failed = attempts.items[1].record->uid;
    assert_false(records_void(station.db, failed, "", "no name", &err));
    assert_false(records_void(station.db, failed, "engineer-1", " ", &err));
    assert_false(records_waive(station.db, attempts.items[2].record->uid, "engineer-1", "x", &err));
    assert_contains(err.message, "only a fail");
    assert_ok(records_waive(station.db, failed, "engineer-2", "hidden by the bezel", &err), err);
    assert_near(outside_number(db_path(station.db), "SELECT majors FROM batch_totals"), 1, 0);
    scratch_station_void(&station, "S1", 2);
    assert_false(records_void(station.db, failed, "engineer-1", "again", &err));
    attempts_clear(&attempts);

    attempts = attempts_of(&station, "S1");
    assert_string_equal(attempts.items[1].voided.reason, "badly seated");
    assert_string_equal(attempts.items[1].waived.by, "engineer-2");
    assert_false(attempts.items[1].counts);
    assert_true(attempts.items[2].counts);
    assert_near(outside_number(db_path(station.db), "SELECT count(*) FROM limit_sets"), 1, 0);
    attempts_clear(&attempts);
    scratch_station_close(&station);
}

static void summaries_follow_retests_and_voids(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("summaries.db", MODULE);
    const char *path = db_path(station.db);
    scratch_station_open_lot(&station, "L", 100);
    record_free(store_measured(&station, "L", "A", 1.2));
    record_free(store_measured(&station, "L", "B", 1.8));
    record_free(store_measured(&station, "L", "B", 1.1));
    scratch_station_store(&station, "L", "C", 'E');
    assert_near(outside_number(path, "SELECT attempts = 4 AND errors = 1 AND units = 2 AND "
                                     "passed = 1 AND majors = 1 FROM batch_totals"),
                1, 0);
    assert_near(outside_number(path, "SELECT total_squares FROM batch_measurements"), 4.68, 1e-9);
    assert_near(outside_number(path, "SELECT units FROM batch_defects WHERE item = '1.5'"), 1, 0);
    assert_near(outside_number(path, "SELECT decision = 'rejected' FROM lot_states"), 1, 0);

    scratch_station_void(&station, "B", 1);
    assert_near(outside_number(path, "SELECT passed FROM batch_totals"), 2, 0);
    assert_near(outside_number(path, "SELECT highest FROM batch_measurements"), 1.2, 1e-9);
    assert_near(outside_number(path, "SELECT lowest FROM batch_measurements"), 1.1, 1e-9);
    assert_near(outside_number(path, "SELECT count(*) FROM batch_defects"), 0, 0);
    assert_near(outside_number(path, "SELECT decision = 'open' FROM lot_states"), 1, 0);
    scratch_station_close(&station);
}

static void assert_refused(const struct scratch_station *station, struct record *record,
                           const char *cause)
{
    struct admission admission;
    assert_false(records_admit(station->db, record, &admission, &err));
    assert_contains(err.message, cause);
    assert_false(records_store(station->db, record, station->module, &err));
    record_free(record);
}

static void a_unit_is_admitted_only_where_it_belongs(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("admit.db", MODULE);
    scratch_station_open_lot(&station, "L", 2);
    assert_refused(&station, scratch_station_record(&station, "none", "S", 'P'), "no lot 'none'");
    assert_refused(&station, scratch_station_record(&station, "L", "", 'P'), "needs a serial");
    struct record *record = scratch_station_record(&station, "L", "S", 'P');
    TEXT_COPY(record->module, "COG1602A");
    assert_refused(&station, record, "is of " MODULE);

    scratch_station_store_all(&station, "L", "mP");
    record = scratch_station_record(&station, "L", "L-1", 'P');
    struct admission admission;
    assert_ok(records_admit(station.db, record, &admission, &err), err);
    assert_true(admission.has_verdict && admission.verdict == VERDICT_FAIL);
    TEXT_COPY(record->serial, "L-3");
    assert_false(records_admit(station.db, record, &admission, &err));
    assert_contains(err.message, "all 2 units");
    record->is_virtual = true;
    assert_refused(&station, record, "never share a lot");

    scratch_station_close(&station);
}

static void a_unit_that_was_on_the_jig_when_its_lot_closed_is_kept(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("closed.db", MODULE);
    scratch_station_open_lot(&station, "L", 1000);
    struct record *record = scratch_station_record(&station, "L", "late", 'M');
    struct admission admission;
    assert_ok(records_admit(station.db, record, &admission, &err), err);
    assert_int_equal(scratch_station_finish_lot(&station, "L"), DECISION_ACCEPTED);
    assert_ok(records_store(station.db, record, station.module, &err), err);
    assert_false(records_admit(station.db, record, &admission, &err));
    assert_contains(err.message, "is closed");
    record_free(record);

    struct attempts attempts = attempts_of(&station, "late");
    assert_true(attempts.count == 1 && attempts.items[0].counts);
    assert_true(json_is_true(json_object_get(attempts.items[0].record->context, "after_closing")));
    attempts_clear(&attempts);
    assert_near(outside_number(db_path(station.db), "SELECT majors FROM suppliers"), 1, 0);
    assert_near(outside_number(db_path(station.db), "SELECT lots_accepted FROM suppliers"), 1, 0);
    assert_int_equal(stored_verify(station.db), 81);
    scratch_station_close(&station);
}

static void a_picture_that_cannot_be_written_costs_only_the_picture(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("blocked.db", MODULE);
    struct record *record = scratch_station_record(&station, "", "S", 'M');
    bytes_add_text(&record->picture, "picture");
    scratch_file("blocked.db-pictures", "a file where the folder should be");
    struct admission admission;
    assert_false(records_admit(station.db, record, &admission, &err));
    assert_contains(err.message, "must be a folder");
    assert_ok(records_store(station.db, record, station.module, &err), err);
    assert_string_equal(record->picture_path, "");
    record_free(record);
    assert_int_equal(stored_attempts(station.db, "S"), 1);
    assert_int_equal(stored_verify(station.db), 1);
    scratch_station_close(&station);
}

static void an_inner_failure_undoes_the_whole_transaction(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("nested.db", MODULE);
    assert_ok(db_begin(station.db, &err), err);
    scratch_station_store(&station, "", "S", 'P');
    assert_false(records_void(station.db, "no such uid", "engineer-1", "reason", &err));
    assert_false(db_end(station.db, true, &err));
    assert_near(outside_number(db_path(station.db), "SELECT count(*) FROM journal"), 0, 0);
    scratch_station_close(&station);
}

static void pictures_outlive_their_retention_only_in_open_lots(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("retention.db", MODULE);
    scratch_station_open_lot(&station, "L", 100);
    struct record *loose = store_measured(&station, "", "A", 1.8);
    struct record *in_lot = store_measured(&station, "L", "B", 1.8);
    int64_t removed;
    assert_ok(pictures_prune(station.db, time(NULL) + 9999L * S_PER_DAY, &removed, &err), err);
    assert_int_equal(removed, 0);
    assert_ok(pictures_set_retention(station.db, 30, &err), err);
    assert_ok(pictures_prune(station.db, time(NULL) + 29L * S_PER_DAY, &removed, &err), err);
    assert_int_equal(removed, 0);
    assert_ok(pictures_prune(station.db, time(NULL) + 31L * S_PER_DAY, &removed, &err), err);
    assert_int_equal(removed, 1);
    assert_false(file_exists(loose->picture_path));
    assert_true(file_exists(in_lot->picture_path));
    struct attempts attempts = attempts_of(&station, "A");
    assert_string_equal(attempts.items[0].record->picture_path, "");
    attempts_clear(&attempts);
    record_free(loose);
    record_free(in_lot);
    scratch_station_close(&station);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_record_comes_back_whole_after_a_restart),
        cmocka_unit_test(the_first_verdict_counts_until_it_is_voided),
        cmocka_unit_test(summaries_follow_retests_and_voids),
        cmocka_unit_test(a_unit_is_admitted_only_where_it_belongs),
        cmocka_unit_test(a_unit_that_was_on_the_jig_when_its_lot_closed_is_kept),
        cmocka_unit_test(a_picture_that_cannot_be_written_costs_only_the_picture),
        cmocka_unit_test(an_inner_failure_undoes_the_whole_transaction),
        cmocka_unit_test(pictures_outlive_their_retention_only_in_open_lots),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
