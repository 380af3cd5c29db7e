/*
 * The unmodified program tests units through the kernel's interfaces. The first case proves the
 * example jig files. The others prove back ends and verdicts, on variants of those files.
 */
#include "tests/kernel/program.h"
#include "tests/support/harness.h"

#define PARALLEL "AH1602B-TMI-JT"
#define SERIAL "COG1602A"
#define WAIVE(check) "fallbacks." check " = waive: no camera"
/* Rendering and grading frames takes most of the time, and one unit a bus shows that they work. */
#define NO_OPTICS                                                                                  \
    "-camera", "-light", WAIVE("picture"), WAIVE("identity"), WAIVE("spots"), WAIVE("surface"),    \
        WAIVE("contrast"), WAIVE("uniformity"), WAIVE("luminance"), WAIVE("color"),                \
        WAIVE("flicker"), WAIVE("response"), WAIVE("contrast-voltage"), WAIVE("supply-range")

static struct mockup *open_with_own_time(struct mockup_options options)
{
    options.keeps_time = true;
    return mockup_open(&options);
}

static void assert_tests_as(const struct mockup_options *options, int status, const char *verdict,
                            const char *words)
{
    struct mockup *mockup = open_with_own_time(*options);
    assert_verdict(PROGRAM_RUN(mockup, TEST_A_UNIT), status, verdict, words);
    mockup_assert_safe(mockup);
    struct mockup_state state = mockup_get_state(mockup);
    assert_int_equal(state.lamps[CONTROL_PASS_LAMP], status == 0);
    mockup_close(mockup);
}

static void assert_passes_once_calibrated(const struct mockup_options *options)
{
    struct mockup *mockup = open_with_own_time(*options);
    struct outcome outcome = PROGRAM_RUN(mockup, "calibrate", "--only", "camera");
    assert_int_equal(outcome.status, 0);
    json_decref(outcome.json);
    outcome = PROGRAM_RUN(mockup, TEST_A_UNIT);
    assert_true(json_is_false(json_object_get(outcome.json, "virtual")));
    assert_verdict(outcome, 0, "pass", "");
    mockup_assert_safe(mockup);
    mockup_close(mockup);
}

static void each_character_example_passes_a_good_unit_as_shipped(void **state)
{
    (void)state;
    const char *const modules[] = {PARALLEL, SERIAL, "LT-1602F-102", "WH2004A-CFH-JT"};
    for (size_t i = 0; i < COUNT_OF(modules); i++) {
        print_message("%s\n", modules[i]);
        assert_passes_once_calibrated(&(struct mockup_options){modules[i], .as_shipped = true});
    }
}

static void a_unit_passes_through_i2c_dev_and_a_yuyv_camera(void **state)
{
    (void)state;
    assert_passes_once_calibrated(
        &(struct mockup_options){SERIAL, .edits = {"bus.device = /dev/i2c-3", "-bus.scl",
                                                   "-bus.sda", "camera.format = yuyv"}});
}

static void a_dead_dot_is_seen_on_a_unit_driven_through_spidev(void **state)
{
    (void)state;
    assert_tests_as(&(struct mockup_options){SERIAL, .fault = "dead-dot=17,3",
                                             .edits = {"bus.type = spi", "bus.rs = 7", "-light",
                                                       "bus.device = /dev/spidev0.0", "-bus.scl",
                                                       "-bus.sda", "camera.format = grey"}},
                    1, "fail", "17,3");
}

static void electrical_faults_fail_a_parallel_unit(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"open=DB5", "DB5 is open"}, {"idd=1.6mA", "supply current 1.6"}, {"short", "short"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_tests_as(
            &(struct mockup_options){PARALLEL, .edits = {NO_OPTICS}, .fault = cases[i][0]}, 1,
            "fail", cases[i][1]);
}

static void bit_banged_i2c_passes_a_good_unit_and_doubts_a_new_jig(void **state)
{
    (void)state;
    assert_tests_as(&(struct mockup_options){SERIAL, .edits = {NO_OPTICS}}, 0, "pass", "");
    assert_tests_as(&(struct mockup_options){SERIAL, .edits = {NO_OPTICS}, .fault = "open=SDA"}, 3,
                    "error", "pull-ups");
}

static void what_the_jig_cannot_check_is_not_passed(void **state)
{
    (void)state;
    assert_tests_as(&(struct mockup_options){PARALLEL, .edits = {"-camera", "-light"}}, 3,
                    "incomplete", "");
    assert_tests_as(
        &(struct mockup_options){PARALLEL, .edits = {NO_OPTICS}, .fault = "empty-socket"}, 3,
        "error", "the socket is empty");
}

static void a_unit_passes_on_instruments_served_on_a_pty_and_on_loopback(void **state)
{
    (void)state;
    assert_tests_as(&(struct mockup_options){PARALLEL, "bench-instruments",
                                             .edits = {NO_OPTICS, "instrument supply.port = {pty}",
                                                       "instrument multimeter.port = {tcp}"}},
                    0, "pass", "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_character_example_passes_a_good_unit_as_shipped),
        cmocka_unit_test(a_unit_passes_through_i2c_dev_and_a_yuyv_camera),
        cmocka_unit_test(a_dead_dot_is_seen_on_a_unit_driven_through_spidev),
        cmocka_unit_test(electrical_faults_fail_a_parallel_unit),
        cmocka_unit_test(bit_banged_i2c_passes_a_good_unit_and_doubts_a_new_jig),
        cmocka_unit_test(what_the_jig_cannot_check_is_not_passed),
        cmocka_unit_test(a_unit_passes_on_instruments_served_on_a_pty_and_on_loopback),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
