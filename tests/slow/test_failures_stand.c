/*
 * Over seeded mixes of faults, answers, aborts and closes: whatever failed on any try for a cause
 * that no retry cures is stored as a fail, and counts. Usage: [MIXES [FIRST_SEED]]
 */
#include "tests/support/harness.h"

#include "base/random.h"
#include "base/text/text.h"
#include "station/actions/inspect.h"
#include "tests/support/stored.h"
#include "tests/support/tryout.h"

/* `words` are in what is said of the failure. Several lie on a limit, and fail only on some tries.
 */
static const struct {
    const char *fault;
    const char *words;
} lasting[] = {
    {"idd=1.5mA", "supply current"},
    {"idd=1.5mA", "supply current"},
    {"idd=1.62mA", "supply current"},
    {"led=20mA", "backlight current"},
    {"response=200ms", " time"},
    {"contrast=1.98", "contrast ratio"},
    {"fails-below=4.8V", "at a supply"},
    {"dead-dot=17,3", "missing dot"},
    {"pinhole=47,11,0.25", "display spot"},
    {"", "no such words"},
};

static const char *const curable[] = {
    "dust-once=20,3,0.3",
    "dust-once=20,3,0.3",
    "dust=20,3,0.3",
    "dusty=30",
    "bad-contact",
    "no-backlight",
    "dusty=30 lid-open=7500",
    "dust=9,2,0.3 camera-unplugged=7200",
    "dusty=30 supply-unplugged=7200",
};

static struct {
    struct operator_ui ui;
    struct scratch_station station;
    struct random dice;
    const char *words;
    int steps_seen;
    int abort_at; /* each is a count of steps that have ended */
    int close_at;
    bool aborts;
    bool failed; /* for the lasting cause, as the operator saw a step say */
    bool retried;
} mix;

static size_t mixes = 60, first_seed = 1;

static void follow(struct operator_ui *ui, const struct step_report *report)
{
    (void)ui;
    if (report->state == STEP_RUNNING)
        return;
    mix.failed |= report->state == STEP_FAILED && strstr(report->summary, mix.words);
    mix.aborts |= ++mix.steps_seen == mix.abort_at;
    if (mix.steps_seen == mix.close_at)
        scratch_station_finish_lot(&mix.station, "L");
}

static bool wants_abort(struct operator_ui *ui)
{
    (void)ui;
    return mix.aborts;
}

static bool answer(struct operator_ui *ui, enum request request, const char *why,
                   struct wait_condition waiting)
{
    (void)ui, (void)request, (void)why;
    uint64_t choice = random_below(&mix.dice, 5);
    mix.aborts |= choice == 0;
    mix.retried = choice != 1;
    return waiting.go_on(waiting.context) && choice != 1;
}

static bool mentions(const struct record *record, const char *words)
{
    bool found = false;
    for (size_t i = 0; i < record->measurements.count; i++)
        found |= record->measurements.items[i].class &&
                 strstr(record->measurements.items[i].label, words);
    for (size_t i = 0; i < record->findings.count; i++)
        found |= record->findings.items[i].class && strstr(record->findings.items[i].reason, words);
    return found;
}

static void check_stored(size_t seed, const char *faults)
{
    struct error err;
    struct attempts attempts;
    assert_ok(records_find(mix.station.db, (struct attempt_filter){.serial = "S"}, &attempts, &err),
              err);
    require(attempts.count == 1, "seed %zu (%s) has no record", seed, faults);
    const struct record *record = attempts.items[0].record;
    require(!mix.failed || (record->verdict == VERDICT_FAIL && attempts.items[0].counts &&
                            mentions(record, mix.words)),
            "seed %zu (%s) lost its failure: %s", seed, faults, record->reason);
    require(!mix.retried || json_object_get(record->context, "first_try"),
            "seed %zu (%s) lost its first try", seed, faults);
    assert_near(outside_number(db_path(mix.station.db), "SELECT defectives FROM lots"),
                record->verdict == VERDICT_FAIL, 0);
    attempts_clear(&attempts);
    stored_verify(mix.station.db);
}

static void try_mix(size_t seed)
{
    char file[32], faults[128];
    TEXT_FORMAT(file, "mix-%zu.db", seed);
    mix = (__typeof__(mix)){
        .ui = {follow, NULL, wants_abort, answer, checklist_all_in_order},
        .station = scratch_station_open(file, "AH1602B-TMI-JT"),
        .dice = {seed},
    };
    size_t cause = random_below(&mix.dice, COUNT_OF(lasting));
    mix.words = lasting[cause].words;
    TEXT_FORMAT(faults, "%s %s", lasting[cause].fault,
                curable[random_below(&mix.dice, COUNT_OF(curable))]);
    mix.abort_at = (int)random_below(&mix.dice, 70);
    mix.close_at = (int)random_below(&mix.dice, 70);
    mix.station.is_virtual = true;
    scratch_station_open_lot(&mix.station, "L", 50);

    struct tryout tryout;
    struct error err;
    struct admission admission;
    tryout_open_whole(&tryout, mix.station.module, faults, (struct virtual_options){.seed = seed});
    struct inspection inspection = {.serial = "S", .lot = "L", .ui = &mix.ui};
    assert_ok(inspect_admit(mix.station.db, &tryout.setup, &inspection, &admission, &err), err);
    assert_ok(tryout.record = inspect_unit(mix.station.db, &tryout.setup, &inspection, &err), err);
    check_stored(seed, faults);
    tryout_close(&tryout);
    scratch_station_close(&mix.station);
}

static void a_failure_that_no_retry_cures_is_stored_and_counts(void **state)
{
    (void)state;
    size_t failed_and_retried = 0;
    for (size_t seed = first_seed; seed < first_seed + mixes; seed++) {
        try_mix(seed);
        failed_and_retried += mix.failed && mix.retried;
    }
    print_message("%zu of %zu mixes failed and were tried again\n", failed_and_retried, mixes);
    assert_true(failed_and_retried >= mixes / 6);
}

int main(int argc, char **argv)
{
    mixes = argc > 1 ? strtoul(argv[1], NULL, 10) : mixes;
    first_seed = argc > 2 ? strtoul(argv[2], NULL, 10) : first_seed;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_failure_that_no_retry_cures_is_stored_and_counts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
