/* Files of the first released format open, whole, in this release. */
#include "tests/support/harness.h"

#include "base/file.h"
#include "db/lots/lots.h"
#include "db/users.h"
#include "db/verify.h"
#include "fixtures/real_jig.h"
#include "station/sequence/setup/calibration.h"

#define DATA "tests/data/format-1/"

static struct error err;

/* On a copy, since opening it may migrate it. */
static int open_copy(void **state)
{
    char *command = xasprintf("cp -r " DATA "station.db* '%s'", scratch_path(""));
    int status = system(command);
    free(command);
    *state = status ? NULL : db_open(scratch_path("station.db"), DB_WRITE, &err);
    return *state ? 0 : -1;
}

static int close_copy(void **state)
{
    db_close(*state);
    return 0;
}

static void the_journal_is_whole(void **state)
{
    struct verification result;
    assert_ok(db_verify(*state, "827a00d70fbf95befeb3d39f363e822a2dff65cf7589f293f59d13f46378834d",
                        &result, &err),
              err);
    require(!result.problem_count, "%s", json_string_value(json_array_get(result.problems, 0)));
    assert_int_equal(result.records, 6);
    assert_int_equal(result.pictures, 2);
    json_decref(result.problems);
}

static void lots_records_and_users_read_as_they_did(void **state)
{
    struct lot *lot = lot_load(*state, "R1", &err);
    assert_ok(lot, err);
    assert_int_equal(lot->decision, DECISION_REJECTED);
    assert_int_equal(lot->supplier_decision, DECISION_REJECTED);
    assert_int_equal(lot->disposition, DISPOSITION_RETURN);
    struct standing standing;
    assert_ok(standing_load(*state, lot->details.supplier, lot->module, lot->details.nature,
                            &standing, &err),
              err);
    assert_int_equal(standing.classes[LOT_MAJOR].rejections, 1);
    lot_free(lot);
    assert_ok(lot = lot_load(*state, "V1", &err), err);
    assert_int_equal(lot->classes[LOT_MAJOR].defectives, 0);
    assert_int_equal(lot->classes[LOT_MINOR].defectives, 1);
    assert_int_equal(lot->classes[LOT_MINOR].supplier_defectives, 1);
    lot_free(lot);

    struct attempts found = {0};
    assert_ok(records_find(*state, (struct attempt_filter){.serial = "C2"}, &found, &err), err);
    require(found.count == 1, "C2 has %zu attempts", found.count);
    const struct record *record = found.items[0].record;
    assert_near(finding_size_mm(&record->findings.items[0]), 0.7, 0.02);
    assert_string_equal(found.items[0].waived.reason, "behind the bezel");
    assert_true(file_exists(record->picture_path));
    struct module *module = records_limits(*state, record->limits_digest, &err);
    assert_ok(module, err);
    assert_near(module_spec(module, "idd_ma")->max, 0.23, 0);
    module_close(module);
    attempts_clear(&found);

    struct user user;
    assert_ok(users_get(*state, "engineer-1", &user, &err), err);
    assert_true(user_has_password(&user, "format one"));
}

static void limits_jig_files_and_the_calibration_load(void **state)
{
    (void)state;
    static const char *const ids[] = {"COG1602A", "COG-T430MBWO-02"};
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        struct module *module = module_open(ids[i], DATA "limits", &err);
        assert_ok(module, err);
        assert_contains(module_origin(module, "defects.csv"), DATA);
        module_close(module);
    }
    static const char *const jigs[] = {DATA "jig.ini", DATA "bench.ini", DATA "tft.ini"};
    for (size_t i = 0; i < COUNT_OF(jigs); i++) {
        struct jig_settings settings;
        assert_ok(real_jig_read_settings(jigs[i], &settings, &err), err);
        jig_settings_free(&settings);
    }
    struct calibration *calibration;
    assert_ok(calibration_load(DATA "jig.calibration.json", "COG1602A", &calibration, &err), err);
    require(calibration && calibration->optical, "the calibration lost its camera");
    assert_near(calibration->zero[RAIL_LOGIC].leak_ma_per_v, 0.0012, 0);
    calibration_free(calibration);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_journal_is_whole),
        cmocka_unit_test(lots_records_and_users_read_as_they_did),
        cmocka_unit_test(limits_jig_files_and_the_calibration_load),
    };
    return cmocka_run_group_tests(tests, open_copy, close_copy);
}
