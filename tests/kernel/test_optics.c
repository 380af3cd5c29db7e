/* The camera through V4L2, and the light sensor through IIO. */
#include "tests/kernel/opened.h"

static const struct mockup_options grey = {
    CHARACTER_MODULE, .edits = {"camera.format = grey", "camera.exposure_ms = 4"}};
static struct error err;

static struct frame_timing take_timed(struct camera *camera, struct shot shot, double *exposure)
{
    struct capture capture;
    struct frame_timing timing;
    assert_ok(camera_capture(camera, &shot, &capture, &err), err);
    memcpy(&timing, capture.image->pixels, sizeof timing);
    image_free(capture.image);
    *exposure = capture.exposure;
    return timing;
}

static void a_frame_begins_after_it_was_wanted_and_with_the_exposure_it_claims(void **state)
{
    (void)state;
    struct opened opened = open_on_mockup(&grey);
    assert_false(mockup_get_state(opened.mockup).camera_is_automatic);
    mockup_set_trouble(opened.mockup, (struct mockup_trouble){.camera_shows_timing = true});
    const struct {
        int64_t from_now_ms;
        double exposure, nearest;
    } shots[] = {{0, 1, 1}, {0, 1, 1},    {70, 1, 1},      {0, 4, 4},
                 {0, 4, 4}, {-500, 1, 1}, {0, 0.26, 0.25}, {0, 0.001, 0.025}};
    for (size_t i = 0; i < COUNT_OF(shots); i++) {
        clock_sleep_ns(opened.jig->clock,
                       (int64_t)i * 13 * NS_PER_MS); /* so that frames go stale */
        int64_t not_before_ns = device_now_ns() + shots[i].from_now_ms * NS_PER_MS;
        double exposure;
        struct frame_timing timing = take_timed(
            opened.jig->camera, (struct shot){not_before_ns, shots[i].exposure, 1}, &exposure);
        assert_true(timing.start_ns >= not_before_ns);
        assert_near(exposure, shots[i].nearest, 1e-9);
        assert_near(timing.exposure_ns, exposure * 4 * NS_PER_MS, 1);
    }
    close_safely(opened);
}

static void frames_that_were_cut_short_are_passed_over(void **state)
{
    (void)state;
    struct opened opened = open_on_mockup(&grey);
    mockup_set_trouble(opened.mockup,
                       (struct mockup_trouble){.camera_shows_timing = true, .broken_frames = 3});
    double exposure;
    assert_int_equal(
        take_timed(opened.jig->camera, (struct shot){.exposure = 1}, &exposure).exposure_ns,
        4 * NS_PER_MS);
    close_safely(opened);
}

static void a_camera_that_is_lost_or_silent_is_named(void **state)
{
    (void)state;
    struct opened opened = open_on_mockup(&grey);
    const struct shot shot = {.exposure = 1};
    struct capture capture;
    mockup_set_trouble(opened.mockup, (struct mockup_trouble){.camera_is_silent = true});
    assert_station_error(camera_capture(opened.jig->camera, &shot, &capture, &err), err,
                         "/dev/lcdqc-camera sends no frames: check its cable");
    mockup_set_trouble(opened.mockup, (struct mockup_trouble){.camera_is_gone = true});
    assert_station_error(camera_capture(opened.jig->camera, &shot, &capture, &err), err,
                         "lost the camera /dev/lcdqc-camera");
    close_safely(opened);
}

static void a_control_that_cannot_be_locked_is_refused(void **state)
{
    (void)state;
    assert_will_not_open(&grey, (struct mockup_trouble){.camera_ignores_gain = true},
                         "keeps 'Gain' at 64 after being sent 0");
    const char *const cases[][2] = {
        {"camera.gain = 300", "takes a gain of 0 to 255"},
        {"camera.focus = 30", "has no focus"},
        {"camera.exposure_ms = 900", "takes an exposure_ms of 0.1 to 500"},
        {"camera.exposure_ms = fixed", "takes an exposure_ms of 0.1 to 500"},
        {"light.device = tsl2591", "is named 'tsl2591'"},
        {"light.channel = voltage7", "in_voltage7_type is missing"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_will_not_open(&(struct mockup_options){CHARACTER_MODULE, .edits = {cases[i][0]}},
                             (struct mockup_trouble){0}, cases[i][1]);
}

static void a_recording_that_would_mislead_is_refused(void **state)
{
    (void)state;
    const struct {
        struct mockup_trouble trouble;
        const char *message;
    } cases[] = {
        {{.light_is_saturated = true}, "is saturated"},
        {{.light_misses_triggers = true}, "gave 800 samples a second, not 1600"},
        {{.light_is_silent = true}, "gave 0 of 200 samples"},
    };
    struct opened opened = open_on_mockup(&grey);
    double samples[200];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mockup_set_trouble(opened.mockup, cases[i].trouble);
        assert_ok(light_sensor_start(opened.jig->light, &err), err);
        assert_station_error(light_sensor_collect(opened.jig->light, samples, 200, &err), err,
                             cases[i].message);
    }
    close_safely(opened);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_frame_begins_after_it_was_wanted_and_with_the_exposure_it_claims),
        cmocka_unit_test(frames_that_were_cut_short_are_passed_over),
        cmocka_unit_test(a_camera_that_is_lost_or_silent_is_named),
        cmocka_unit_test(a_control_that_cannot_be_locked_is_refused),
        cmocka_unit_test(a_recording_that_would_mislead_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
