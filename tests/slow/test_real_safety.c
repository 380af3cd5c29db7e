/* Whatever stops the unmodified program in the middle of a test, the rails end up off. */
#include <signal.h>

#include "base/text/text.h"
#include "tests/kernel/program.h"
#include "tests/support/harness.h"

#define MODULE "AH1602B-TMI-JT"

static const struct mockup_options reference = {MODULE, .edits = {"-light"}};

static void assert_stops_safely(const struct mockup_options *options, struct mockup_trouble trouble,
                                int signal, const char *words)
{
    struct mockup *mockup = mockup_open(options);
    struct process process = program_stop_mid_test(mockup);
    mockup_set_trouble(mockup, trouble);
    kill(process.pid, signal);
    kill(process.pid, SIGCONT);
    assert_verdict(program_finish(process), 3, "error", words);
    mockup_assert_safe(mockup);
    mockup_close(mockup);
}

static void sigint_and_sigterm(void **state)
{
    (void)state;
    assert_stops_safely(&reference, (struct mockup_trouble){0}, SIGINT, "");
    assert_stops_safely(&reference, (struct mockup_trouble){0}, SIGTERM, "");
}

static void an_open_lid(void **state)
{
    (void)state;
    assert_stops_safely(&reference, (struct mockup_trouble){.lid_is_open = true}, 0, "lid");
}

static void an_unplugged_meter_dac_or_camera(void **state)
{
    (void)state;
    assert_stops_safely(&reference, (struct mockup_trouble){.missing_address = 0x40}, 0,
                        "INA228 at 0x40 on /dev/i2c-1 does not answer");
    assert_stops_safely(&reference, (struct mockup_trouble){.missing_address = 0x62}, 0,
                        "MCP4725 at 0x62 on /dev/i2c-1 does not answer");
    assert_stops_safely(&reference, (struct mockup_trouble){.camera_is_gone = true}, 0,
                        "camera /dev/lcdqc-camera");
}

static void unplugged_or_silent_bench_instruments(void **state)
{
    (void)state;
    const struct mockup_options bench = {
        MODULE, "bench-instruments",
        .edits = {"instrument supply.port = {pty}", "instrument multimeter.port = {tcp}"}};
    assert_stops_safely(&bench, (struct mockup_trouble){.instruments_are_gone = true}, 0,
                        "check the instrument's power and its cable");
    assert_stops_safely(&bench, (struct mockup_trouble){.instruments_are_silent = true}, 0,
                        "no answer from");
}

static void a_second_process_is_turned_away_and_disturbs_nothing(void **state)
{
    (void)state;
    struct mockup *mockup = mockup_open(&reference);
    struct process first = program_stop_mid_test(mockup);
    char words[64];
    TEXT_FORMAT(words, "is in use: process %d", first.pid);
    struct outcome second = PROGRAM_RUN(mockup, TEST_A_UNIT);
    bool is_still_on = mockup_get_state(mockup).audit.rail_on[RAIL_LOGIC];
    kill(first.pid, SIGTERM);
    kill(first.pid, SIGCONT);
    assert_verdict(program_finish(first), 3, "error", "");
    assert_verdict(second, 3, "error", words);
    assert_true(is_still_on);
    mockup_assert_safe(mockup);
    mockup_close(mockup);
}

static void the_next_start_turns_off_what_a_killed_process_left_on(void **state)
{
    (void)state;
    struct mockup *mockup = mockup_open(&reference);
    struct process killed = program_stop_mid_test(mockup);
    kill(killed.pid, SIGKILL);
    assert_int_equal(program_finish(killed).status, 128 + SIGKILL);
    assert_true(mockup_get_state(mockup).audit.rail_on[RAIL_LOGIC]);
    /* Even a start that gets no further than opening the jig. */
    mockup_set_trouble(mockup, (struct mockup_trouble){.missing_address = 0x64});
    assert_verdict(PROGRAM_RUN(mockup, TEST_A_UNIT), 3, "error", "[supply led1]");
    mockup_assert_safe(mockup);
    mockup_close(mockup);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sigint_and_sigterm),
        cmocka_unit_test(an_open_lid),
        cmocka_unit_test(an_unplugged_meter_dac_or_camera),
        cmocka_unit_test(unplugged_or_silent_bench_instruments),
        cmocka_unit_test(a_second_process_is_turned_away_and_disturbs_nothing),
        cmocka_unit_test(the_next_start_turns_off_what_a_killed_process_left_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
