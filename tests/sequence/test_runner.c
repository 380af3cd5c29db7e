#include "tests/support/harness.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "station/sequence/power/interrupt.h"
#include "tests/support/tryout.h"

#define AH tryout_module("AH1602B-TMI-JT")
#define COG tryout_module("COG1602A")
#define TFT tryout_module("COG-T430MBWO-02")
#define USUAL ((struct virtual_options){.seed = 3})

static struct tryout tryout;

static int close_tryout(void **state)
{
    (void)state;
    tryout_close(&tryout);
    return 0;
}

static struct jig *open_tryout(const struct module *module, const char *fault)
{
    tryout_open(&tryout, module, fault, USUAL);
    return tryout.setup.jig;
}

static struct jig *reopen(const struct module *module, const char *fault)
{
    tryout_close(&tryout);
    return open_tryout(module, fault);
}

static void expect_no_violation(void)
{
    struct virtual_audit audit = virtual_jig_audit(tryout.setup.jig);
    require(!audit.violations, "%s: %s", tryout.setup.module->id, audit.first_violation);
}

static void good_units_pass_on_every_bus_within_every_rating(void **state)
{
    (void)state;
    static const char *const ids[] = {"LT-1602F-102", "AH1602B-TMI-JT", "WH2004A-CFH-JT",
                                      "COG1602A", "COG-T430MBWO-02"};
    for (size_t i = 0; i < COUNT_OF(ids); i++)
        for (enum bus_kind bus = 0; bus < BUS_KIND_COUNT; bus++) {
            if (!tryout_module(ids[i])->buses[bus])
                continue;
            tryout_open(&tryout, tryout_module(ids[i]), NULL,
                        (struct virtual_options){.seed = i, .bus = bus_kind_names[bus]});
            tryout_expect(&tryout, VERDICT_PASS, "");
            expect_no_violation();
            tryout_close(&tryout);
        }
}

static void a_short_ends_the_test_with_every_step_listed(void **state)
{
    (void)state;
    open_tryout(AH, "short");
    const struct record *record = tryout_expect(&tryout, VERDICT_FAIL, "short circuit");
    const json_t *steps = json_object_get(record->context, "steps");
    assert_int_equal(json_array_size(steps), 12);
    assert_string_equal(json_get_text(json_array_get(steps, 0), "state"), "failed");
    assert_string_equal(json_get_text(json_array_get(steps, 6), "state"), "not_done");
    assert_contains(record->checks[CHECK_BACKLIGHT].reason, "the test ended at");
    assert_true(record->picture.size > 0);
    expect_no_violation();
}

static void what_the_jig_cannot_do_is_not_done_unless_its_file_says(void **state)
{
    (void)state;
    struct jig *jig = open_tryout(AH, NULL);
    jig->supplies[RAIL_LOGIC]->min_v = jig->supplies[RAIL_LOGIC]->max_v = 5;
    tryout_expect(&tryout, VERDICT_INCOMPLETE, "the jig gives 5.00 to 5.00 V");
    jig->fallbacks[CHECK_SUPPLY_RANGE].status = CHECK_BY_OPERATOR;
    const struct record *record = tryout_expect(&tryout, VERDICT_PASS, "");
    assert_true(checklist_asks(record, module_line(AH, "1.3")));
    assert_false(checklist_asks(record, module_line(AH, "1.5")));
    tryout.ui.checklist = NULL;
    tryout_expect(&tryout, VERDICT_INCOMPLETE, "5.00 V, and the operator gave no answer");
}

static void a_coarse_meter_passes_nothing_and_fails_only_the_plainly_bad(void **state)
{
    (void)state;
    open_tryout(COG, "idd=0.25mA")->meters[RAIL_LOGIC]->current_ma.floor = 0.1;
    tryout_expect(&tryout, VERDICT_INCOMPLETE, "use a larger shunt");
    reopen(COG, "idd=0.5mA")->meters[RAIL_LOGIC]->current_ma.floor = 0.1;
    tryout_expect(&tryout, VERDICT_FAIL, "limit 0.02 to 0.23 mA");
    reopen(AH, NULL)->meters[RAIL_LED1]->range_ma = 18;
    tryout_expect(&tryout, VERDICT_INCOMPLETE, "use a smaller shunt");
}

static void an_unsuitable_jig_is_an_error_before_any_power(void **state)
{
    (void)state;
    struct jig *jig = open_tryout(TFT, NULL);
    jig->supplies[RAIL_LOGIC]->min_v = jig->supplies[RAIL_LOGIC]->max_v = 5;
    tryout_expect(&tryout, VERDICT_ERROR, "gives 5 to 5 V");
    assert_int_equal(virtual_jig_audit(jig).calls, 0);
    reopen(TFT, NULL)->signal_v = 5;
    tryout_expect(&tryout, VERDICT_ERROR, "with signals of 5 V");
    reopen(TFT, NULL)->rgb->mode.horizontal.back_porch = 64;
    tryout_expect(&tryout, VERDICT_ERROR, "horizontal back porch of 64");

    struct supply *led = reopen(TFT, NULL)->supplies[RAIL_LED1];
    led->sets_current = false;
    led->fixed_limit_ma = 100;
    tryout_expect(&tryout, VERDICT_ERROR, "could force more than 58 mA");
    expect_no_violation();
}

static void an_open_string_is_caught_before_it_is_overloaded(void **state)
{
    (void)state;
    tryout_open_whole(&tryout, TFT, "open-string led-vf=12.4V", USUAL);
    assert_int_equal(tryout_expect(&tryout, VERDICT_FAIL, "string")->supplier_class, CLASS_MAJOR);
    expect_no_violation();

    reopen(TFT, "open-string led-vf=11V"); /* with no camera, the slope alone is our own guess */
    const struct record *record = tryout_expect(&tryout, VERDICT_FAIL, "(house limit)");
    assert_null(record_measurement(record, "led_v"));
    expect_no_violation();
}

static void a_grounded_rw_pin_does_not_add_to_the_supply_current(void **state)
{
    (void)state;
    struct jig *jig = open_tryout(AH, "idd=1.45mA stuck-low=RW");
    jig->gpio->wired &= ~LINE_BIT(LINE_RW);
    assert_near(record_measurement(tryout_run(&tryout), "idd_ma")->value, 1.45, 0.01);
    reopen(AH, NULL)->signal_v = 4.5;
    tryout_expect(&tryout, VERDICT_INCOMPLETE, "pull-ups would add");
}

static void a_failing_power_down_keeps_the_first_cause(void **state)
{
    (void)state;
    open_tryout(AH, "meter-unplugged=5 supply-unplugged=5");
    tryout.record = runner_test(&tryout.setup, "S1", tryout.options);
    assert_contains(tryout.record->error, "meter does not answer");
    assert_contains(tryout.record->error, "the power may still be on");
}

static int requests;

static bool do_as_asked(struct operator_ui *ui, enum request request, const char *why,
                        struct wait_condition waiting)
{
    (void)ui, (void)why;
    assert_int_equal(request, REQUEST_RESEAT);
    assert_false(virtual_jig_audit(tryout.setup.jig).rail_on[RAIL_LOGIC]);
    requests++;
    return waiting.go_on(waiting.context);
}

static void a_bad_contact_gets_one_more_try_and_both_are_kept(void **state)
{
    (void)state;
    open_tryout(AH, "bad-contact");
    tryout.ui.request = do_as_asked;
    const json_t *first =
        json_object_get(tryout_expect(&tryout, VERDICT_PASS, "")->context, "first_try");
    assert_string_equal(json_get_text(first, "verdict"), "fail");

    reopen(AH, "open=DB5");
    tryout.ui.request = do_as_asked;
    tryout_expect(&tryout, VERDICT_FAIL, "DB5");
    assert_int_equal(requests, 2);

    reopen(AH, "idd=1.62mA"); /* no contact explains too much current */
    tryout.ui.request = do_as_asked;
    tryout_expect(&tryout, VERDICT_FAIL,
                  "supply current 1.62 mA, limit 1.0 to 1.5 mA, item 1.5, major");
    assert_int_equal(requests, 2);
}

static bool wipe_as_asked(struct operator_ui *ui, enum request request, const char *why,
                          struct wait_condition waiting)
{
    (void)ui, (void)waiting;
    assert_int_equal(request, REQUEST_WIPE);
    assert_contains(why, "wipe");
    return true;
}

static void only_what_stays_after_a_wipe_counts(void **state)
{
    (void)state;
    static const struct {
        const char *fault;
        enum verdict verdict;
        const char *reason;
    } cases[] = {{"dusty=40", VERDICT_PASS, ""},
                 {"dust=20,3,0.4", VERDICT_FAIL, "item 3.1, minor"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (i)
            tryout_close(&tryout);
        tryout_open_whole(&tryout, AH, cases[i].fault, (struct virtual_options){0});
        tryout.ui.request = wipe_as_asked;
        const struct record *record = tryout_expect(&tryout, cases[i].verdict, cases[i].reason);
        assert_string_equal(json_get_text(json_object_get(record->context, "first_try"), "verdict"),
                            "incomplete");
    }
}

static bool abort_once_asked(struct operator_ui *ui)
{
    (void)ui;
    return requests > 0;
}

static void an_abort_at_the_reseat_is_not_the_suppliers_fail(void **state)
{
    (void)state;
    requests = 0;
    open_tryout(AH, "open=DB5");
    tryout.ui.request = do_as_asked;
    tryout.ui.wants_abort = abort_once_asked;
    const struct record *record = tryout_expect(&tryout, VERDICT_ERROR, "aborted");
    assert_contains(json_get_text(json_object_get(record->context, "first_try"), "reason"), "DB5");
}

static size_t stop_at, step_now;

static void follow_steps(struct operator_ui *ui, const struct step_report *report)
{
    (void)ui;
    step_now = report->index;
}

static bool abort_at_the_step(struct operator_ui *ui)
{
    (void)ui;
    return step_now == stop_at;
}

static void an_abort_at_any_step_is_an_error(void **state)
{
    (void)state;
    open_tryout(AH, NULL);
    tryout.ui.step = follow_steps;
    tryout.ui.wants_abort = abort_at_the_step;
    for (stop_at = 0; stop_at < 11; stop_at++)
        tryout_expect(&tryout, VERDICT_ERROR, "the operator aborted");
    expect_no_violation();
}

static int signal_to_raise;

static void raise_at_the_step(struct operator_ui *ui, const struct step_report *report)
{
    (void)ui;
    if (report->index != stop_at)
        return;
    if (!signal_to_raise)
        exit(0);
    raise(signal_to_raise);
}

static void exit_by_the_rails(void)
{
    struct virtual_audit audit = virtual_jig_audit(tryout.setup.jig);
    bool off = !memchr(audit.rail_on, true, sizeof audit.rail_on);
    bool stopped = !signal_to_raise || (tryout.record && strstr(tryout.record->reason, "a signal"));
    _exit(off && stopped && audit.calls > 0 ? 0 : 1);
}

static void a_signal_or_an_exit_at_any_step_leaves_the_rails_off(void **state)
{
    (void)state;
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, 0};
    open_tryout(AH, NULL);
    tryout.ui.step = raise_at_the_step;
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        for (stop_at = 1; stop_at < 11; stop_at++) {
            signal_to_raise = signals[i];
            fflush(NULL);
            pid_t child = fork();
            if (child == 0) {
                interrupt_catch();
                tryout.record = runner_test(&tryout.setup, "S1", tryout.options);
                exit(0);
            }
            int status;
            require(waitpid(child, &status, 0) == child && status == 0, "signal %d at step %zu",
                    signals[i], stop_at);
        }
}

static pid_t parent;

/* Registered first, so that it runs after the program's own exit handler. */
static void check_children_at_exit(void)
{
    if (getpid() != parent)
        exit_by_the_rails();
}

static void an_open_lid_or_a_late_short_cuts_the_power(void **state)
{
    (void)state;
    open_tryout(COG, "lid-open=300");
    assert_true(tryout_expect(&tryout, VERDICT_ERROR, "the lid is open")->duration_s < 0.6);
    reopen(COG, "short=300");
    tryout_expect(&tryout, VERDICT_FAIL, "");
}

int main(void)
{
    parent = getpid();
    atexit(check_children_at_exit);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(good_units_pass_on_every_bus_within_every_rating),
        cmocka_unit_test_teardown(a_signal_or_an_exit_at_any_step_leaves_the_rails_off,
                                  close_tryout),
        cmocka_unit_test_teardown(a_short_ends_the_test_with_every_step_listed, close_tryout),
        cmocka_unit_test_teardown(what_the_jig_cannot_do_is_not_done_unless_its_file_says,
                                  close_tryout),
        cmocka_unit_test_teardown(a_coarse_meter_passes_nothing_and_fails_only_the_plainly_bad,
                                  close_tryout),
        cmocka_unit_test_teardown(an_unsuitable_jig_is_an_error_before_any_power, close_tryout),
        cmocka_unit_test_teardown(an_open_string_is_caught_before_it_is_overloaded, close_tryout),
        cmocka_unit_test_teardown(a_grounded_rw_pin_does_not_add_to_the_supply_current,
                                  close_tryout),
        cmocka_unit_test_teardown(a_failing_power_down_keeps_the_first_cause, close_tryout),
        cmocka_unit_test_teardown(a_bad_contact_gets_one_more_try_and_both_are_kept, close_tryout),
        cmocka_unit_test_teardown(only_what_stays_after_a_wipe_counts, close_tryout),
        cmocka_unit_test_teardown(an_abort_at_the_reseat_is_not_the_suppliers_fail, close_tryout),
        cmocka_unit_test_teardown(an_abort_at_any_step_is_an_error, close_tryout),
        cmocka_unit_test_teardown(an_open_lid_or_a_late_short_cuts_the_power, close_tryout),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
