/* Studies of real units, whose records are made up here since there is no real jig. */
#include <time.h>

#include "base/text/text.h"
#include "station/actions/studies.h"
#include "station/qualify/shift.h"
#include "station/qualify/turn.h"
#include "tests/support/scratch_station.h"

#define MODULE "AH1602B-TMI-JT"
#define JIG                                                                                        \
    "[jig]\nname = Line 1\nmodules = " MODULE "\ngpio_chip = chip\n"                               \
    "[bus]\ntype = i2c\nsignal_v = 3.3\ndevice = /dev/i2c-1\n"                                     \
    "[supply logic]\ntype = switch\nvolts = 3.3\nlimit_ma = 50\nenable = 4\n"
#define SHIFT "[shift]\nevery_hours = 8\ngood = G\nbad = B\nbad_item = 1.5\n"

static struct error err;

/* Makes the study's next run, with a unit that draws so much. */
static void run_next(const struct scratch_station *station, enum qualification kind,
                     const char *name, double idd_ma)
{
    struct turn turn;
    assert_ok(turn_next(station->db, kind, name, (struct turn_wish){"", "", false}, &turn, &err) &&
                  turn.left,
              err);
    struct record *record = record_new(station->module, turn.inspection.serial);
    record->purpose = turn.inspection.purpose;
    json_object_update(record->context, (json_t *)turn.inspection.context);
    memset(record->checks, 0, sizeof record->checks);
    record_measure(record, module_spec(station->module, "idd_ma"), idd_ma, NAN);
    record_measure(record, module_spec(station->module, "contrast_ratio"), 3, NAN);
    record_conclude(record, station->module);
    assert_ok(study_store_record(station->db, record, station->module, &err), err);
    record_free(record);
    turn_clear(&turn);
}

static void check_shift(const struct scratch_station *station, const char *jig, double good_ma,
                        double bad_ma, const char *new_baseline)
{
    char *uid =
        shift_begin(station->db, (struct shift_order){jig, NULL, "operator-1", new_baseline}, &err);
    assert_ok(uid, err);
    run_next(station, QUALIFY_SHIFT_CHECK, uid, good_ma);
    run_next(station, QUALIFY_SHIFT_CHECK, uid, bad_ma);
    free(uid);
}

static void assert_blocked(const struct scratch_station *station, const char *jig, const char *why)
{
    assert_false(shift_admit(station->db, jig, "A", &err));
    assert_contains(err.message, why);
}

static void a_slow_drift_adds_up_and_names_the_lots_in_doubt(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("shift.db", MODULE);
    const char *jig = scratch_file("line.ini", JIG SHIFT);
    assert_ok(shift_admit(station.db, scratch_file("plain.ini", JIG), "A", &err), err);
    assert_blocked(&station, jig, "has not had its shift check");
    check_shift(&station, jig, 1.2, 1.7, "");
    scratch_station_open_lot(&station, "EARLY", 10);
    scratch_station_store_all(&station, "EARLY", "P");
    check_shift(&station, jig, 1.224, 1.7, "");
    assert_ok(shift_admit(station.db, jig, "A", &err), err);
    scratch_station_open_lot(&station, "LATE", 10);
    scratch_station_store_all(&station, "LATE", "P");

    check_shift(&station, jig, 1.248, 1.7, "");
    assert_blocked(&station, jig, "drifted by +4.0 %");
    assert_contains(err.message, "last good one: LATE");
    assert_null(strstr(err.message, "EARLY"));
    check_shift(&station, jig, 1.248, 1.3, "the meter was replaced");
    assert_blocked(&station, jig, "the known-bad unit did not fail");
    check_shift(&station, jig, 1.248, 1.7, "");
    assert_blocked(&station, jig, "drifted");
    check_shift(&station, jig, 1.248, 1.7, "the meter was replaced");
    check_shift(&station, jig, 1.25, 1.7, "");
    assert_ok(shift_admit(station.db, jig, "A", &err), err);

    assert_blocked(&station, scratch_file("bad.ini", JIG "[shift]\ngood = G\nbad = B\n"),
                   "line 14: [shift] needs 'every_hours'");
    scratch_station_close(&station);
}

static bool exposed(const struct scratch_station *station, double hours, int64_t ended_s)
{
    char ended[TIMESTAMP_SIZE];
    timestamp_format(time(NULL) + ended_s, ended);
    json_t *fields = json_pack("{sssfss}", "by", "engineer-1", "hours", hours, "ended", ended);
    json_t *result =
        qualify_act(station->db, QUALIFY_RELIABILITY, "R", qualify_expose, fields, &err);
    bool stored = result != NULL;
    json_decref(result);
    json_decref(fields);
    return stored;
}

static void a_real_exposure_lies_between_the_baseline_and_now(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("exposure.db", MODULE);
    json_t *fields = json_pack("{sssssss[sss]}", "id", "R", "module", MODULE, "test", "vibration",
                               "serial", "A", "B", "C");
    json_t *result = qualify_open(station.db, QUALIFY_RELIABILITY, fields, NULL, &err);
    assert_ok(result, err);
    for (int unit = 0; unit < 3; unit++)
        run_next(&station, QUALIFY_RELIABILITY, "R", 1.2);
    assert_false(exposed(&station, 0.75, -1800));
    assert_contains(err.message, "before the baseline");
    assert_false(exposed(&station, 5, 0));
    assert_contains(err.message, "before the baseline");
    assert_false(exposed(&station, 0.75, 1800));
    assert_contains(err.message, "still to come");
    assert_ok(exposed(&station, 0.75, 0), err);

    struct turn turn;
    assert_false(turn_next(station.db, QUALIFY_RELIABILITY, "R", (struct turn_wish){"", "", true},
                           &turn, &err));
    assert_contains(err.message, "never share a study");
    json_decref(result);
    json_decref(fields);
    scratch_station_close(&station);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slow_drift_adds_up_and_names_the_lots_in_doubt),
        cmocka_unit_test(a_real_exposure_lies_between_the_baseline_and_now),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
