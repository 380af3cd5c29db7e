/* Light, colour, the surface and the calibration, on a small TFT. */
#include "station/vision/calibration.h"
#include "tests/support/harness.h"
#include "tests/support/tft_stage.h"

static struct grader_setup setup;
static struct grader *grader;
static struct optical_calibration *calibration;
static struct error err;

static int on_a_jig(void **state)
{
    (void)state;
    setup = stage_setup();
    setup.from_jig = true;
    return 0;
}

static int clean_up(void **state)
{
    (void)state;
    grader_close(grader);
    optical_calibration_free(calibration);
    grader = NULL;
    calibration = NULL;
    return 0;
}

static const struct grading *grade(const struct stage *stage)
{
    grader_close(grader);
    setup.glance = false;
    setup.calibration = calibration;
    grader = stage_grade(stage, &setup);
    return grader_result(grader);
}

/* By way of its stored form. False if it is refused. */
static bool calibrate(const struct stage *stage, const struct stage *moved, bool glance,
                      struct reference_unit unit)
{
    clean_up(NULL);
    setup.glance = glance;
    setup.calibration = NULL;
    struct grader *first = stage_grade(stage, &setup),
                  *second = moved ? stage_grade(moved, &setup) : NULL;
    unit.grading = grader_result(first);
    unit.moved = second ? grader_result(second) : NULL;
    struct optical_calibration *built = optical_calibration_build(&unit, &err);
    grader_close(first);
    grader_close(second);
    if (!built)
        return false;
    json_t *json = optical_calibration_to_json(built);
    calibration = optical_calibration_from_json(json, &err);
    json_decref(json);
    optical_calibration_free(built);
    return calibration != NULL;
}

static const struct stage good;
static const struct reference_unit as_it_is;

static void test_luminance_and_color_need_a_calibration(void **state)
{
    (void)state;
    const struct grading *grading = grade(&(struct stage){.slope = 0.3});
    assert_near(stage_figure(grading, "uniformity_pct"), 100 * (1 - 0.25) / (1 - 0.05), 1);
    assert_int_equal(grading->checks[CHECK_LUMINANCE].status, CHECK_NOT_DONE);
    assert_contains(grading->checks[CHECK_COLOR].reason, "lcdqc calibrate");
    setup.from_jig = false;
    assert_int_equal(grade(&good)->checks[CHECK_LUMINANCE].status, CHECK_NOT_APPLICABLE);
}

static void test_a_glance_calibrates_luminance_and_color(void **state)
{
    (void)state;
    assert_ok(calibrate(&good, NULL, true,
                        (struct reference_unit){.luminance_cdm2 = 350, .white = {0.3, 0.38}}),
              err);
    const struct grading *grading =
        grade(&(struct stage){.dimming = {0.2, 0.2, 0.2}, .tilt_deg = 2});
    stage_expect_findings(grading, 0);
    assert_near(stage_figure(grading, "luminance_pct"), 80, 2);
    assert_near(stage_figure(grading, "luminance_cdm2"), 280, 7);
    assert_near(stage_figure(grading, "color_shift"), 0, 0.002);
    assert_near(stage_figure(grading, "white_y"), 0.38, 0.003);
    grading = grade(&(struct stage){.dimming = {0, 0.5, 0.9}});
    stage_finding_at(grading, FINDING_BACKLIGHT_COLOR, (struct xy){0, 0});
    assert_true(stage_figure(grading, "color_shift") > 0.06);
}

static void test_each_backlight_channel_is_judged_alone(void **state)
{
    (void)state;
    setup.three_color_backlight = true;
    assert_ok(calibrate(&good, NULL, true, as_it_is), err);
    const struct grading *grading = grade(&(struct stage){.dimming = {0, 0.3, 0}});
    assert_near(stage_figure(grading, "luminance_red_pct"), 100, 2);
    assert_near(stage_figure(grading, "luminance_green_pct"), 70, 2);
    assert_near(stage_figure(grading, "color_shift_green"), 0, 0.003);
    grading = grade(&(struct stage){.crossed_leds = true});
    stage_expect_findings(grading, 2);
    assert_string_equal(grading->findings.items[0].detail, "the red channel lights green");
}

static void test_the_lens_is_corrected_for_and_the_unit_is_not(void **state)
{
    (void)state;
    struct stage stage = {.falloff = 0.4, .slope = 0.15};
    assert_ok(calibrate(&stage, NULL, true, as_it_is), err);
    assert_near(stage_figure(grade(&stage), "uniformity_pct"), 100 * 0.875 / 0.975, 1);

    stage = (struct stage){.falloff = 0.4, .dome = 0.3, .moved_mm = {0, -1}};
    struct stage moved = stage;
    moved.moved_mm.y = 1;
    assert_ok(calibrate(&stage, &moved, false, as_it_is), err);
    assert_near(stage_figure(grade(&stage), "uniformity_pct"), 100 * (1 - 0.3 * 4 / 9), 1);
    assert_false(calibrate(&stage, &stage, true, as_it_is));
    assert_contains(err.message, "moved by only");
}

static void test_lens_dust_is_told_from_the_reference_units_marks(void **state)
{
    (void)state;
    struct stage stage = {.moved_mm = {0, -1},
                          .marks = {{STAGE_DISC, {3, 4}, 0.3, .shade = 0.5, .on_lens = true},
                                    {STAGE_DISC, {8, 9}, 0.2, .shade = 0.9}}};
    struct stage moved = stage;
    moved.moved_mm.y = 1;
    assert_ok(calibrate(&stage, &moved, false, as_it_is), err);
    const struct grading *grading = grade(&stage);
    stage_finding_at(grading, FINDING_DUST, (struct xy){3, 5});
    stage_finding_at(grading, FINDING_SPOT, (struct xy){8, 9});
    assert_true(grading->needs_wipe);
    assert_contains(grading->checks[CHECK_SPOTS].reason, "wipe the lens");

    assert_ok(calibrate(&stage, NULL, false, as_it_is), err);
    stage_finding_at(grade(&stage), FINDING_SPOT, (struct xy){3, 5});
    assert_ok(calibrate(&stage, NULL, false, (struct reference_unit){.known_clean = true}), err);
    stage_finding_at(grade(&stage), FINDING_DUST, (struct xy){3, 5});
}

static void test_hot_pixels_are_mended(void **state)
{
    (void)state;
    struct image *dark = image_new(40, 30, 3), *frame = image_new(40, 30, 3);
    image_row(dark, 0)[3 * 39 + 1] = 200;
    assert_ok(calibrate(&good, NULL, true, (struct reference_unit){.dark = dark}), err);
    memset(frame->pixels, 90, (size_t)40 * 30 * 3);
    image_row(frame, 0)[3 * 39 + 1] = image_row(frame, 5)[0] = 255;
    optical_calibration_mend(calibration, frame);
    assert_int_equal(image_row(frame, 0)[3 * 39 + 1], 90);
    assert_int_equal(image_row(frame, 5)[0], 255);
    assert_false(calibrate(&good, NULL, true, (struct reference_unit){.dark = frame}));
    assert_contains(err.message, "not dark");
    image_free(dark);
    image_free(frame);
}

static void test_a_bad_reference_is_refused(void **state)
{
    (void)state;
    assert_false(calibrate(&(struct stage){.dimming = {1, 1, 1}}, NULL, true, as_it_is));
    assert_contains(err.message, "too dark");
    assert_false(calibrate(&(struct stage){.overexposure = 4}, NULL, false, as_it_is));
    assert_contains(err.message, "overexposed");
    assert_false(calibrate(&good, NULL, true, (struct reference_unit){.white = {0.7, 0.7}}));
    assert_contains(err.message, "no colour");
}

static void test_a_damaged_calibration_is_refused(void **state)
{
    (void)state;
    static const char *const changes[] = {"{\"format\": 2}",
                                          "{\"falloff\": \"none\"}",
                                          "{\"falloff\": -1}",
                                          "{\"reference\": {}}",
                                          "{\"reference\": {\"all\": [0, 0, 0]}}",
                                          "{\"hot_pixels\": [[5, 5]]}",
                                          "{\"lens_dust\": [{\"x\": 1}]}"};
    assert_ok(calibrate(&good, NULL, true, as_it_is), err);
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        json_t *json = optical_calibration_to_json(calibration);
        assert_int_equal(json_object_update_new(json, json_loads(changes[i], 0, NULL)), 0);
        assert_null(optical_calibration_from_json(json, &err));
        assert_contains(err.message, "calibrate again");
        json_decref(json);
    }
}

static void test_the_side_lamp_sorts_what_is_on_the_surface(void **state)
{
    (void)state;
    setup.side_lamp = true;
    const struct stage stage = {
        .tilt_deg = 2,
        .hot_pixel = true,
        .marks = {{STAGE_RING, {3, 3}, 0.8, 0.05, .shade = 0.2, .scatter = 0.3},
                  {STAGE_DISC, {8, 3}, 0.4, .scatter = 0.1},
                  {STAGE_BAR, {4, 7}, 3, 0.04, 25, .shade = 0.4, .scatter = 0.6},
                  {STAGE_DISC, {3, 12}, 0.06, .shade = 1, .scatter = 1.5},
                  {STAGE_DISC, {8, 12}, 0.25, .shade = 0.94}}};
    const struct stage_mark *marks = stage.marks;
    const struct grading *grading = grade(&stage);
    stage_expect_findings(grading, 5);
    assert_near(finding_size_mm(stage_finding_at(grading, FINDING_BUBBLE, marks[0].mm)), 0.8,
                0.025);
    assert_near(finding_size_mm(stage_finding_at(grading, FINDING_BUBBLE, marks[1].mm)), 0.4,
                0.025);
    assert_near(stage_finding_at(grading, FINDING_SCRATCH, marks[2].mm)->length_mm, 3, 0.08);
    assert_near(stage_finding_at(grading, FINDING_SCRATCH, marks[2].mm)->width_mm, 0.04, 0.008);
    stage_finding_at(grading, FINDING_DUST, marks[3].mm);
    stage_finding_at(grading, FINDING_SPOT, marks[4].mm);
    assert_false(grading->needs_wipe);
    assert_int_equal(grading->checks[CHECK_SURFACE].status, CHECK_MEASURED);
}

static void test_large_dust_asks_for_a_wipe_and_is_no_spot(void **state)
{
    (void)state;
    setup.side_lamp = true;
    const struct stage stage = {.marks = {{STAGE_DISC, {5, 5}, 0.4, .shade = 1, .scatter = 1.5}}};
    const struct grading *grading = grade(&stage);
    stage_expect_findings(grading, 1);
    stage_finding_at(grading, FINDING_DUST, stage.marks[0].mm);
    assert_true(grading->needs_wipe);
    assert_int_equal(grading->checks[CHECK_SPOTS].status, CHECK_NOT_DONE);
}

static void test_the_surface_is_not_passed_unseen(void **state)
{
    (void)state;
    assert_int_equal(grade(&good)->checks[CHECK_SURFACE].status, CHECK_NOT_APPLICABLE);
    setup.side_lamp = true;
    assert_int_equal(grade(&(struct stage){.left_out = "side"})->checks[CHECK_SURFACE].status,
                     CHECK_NOT_DONE);
    const struct stage lamp_out = {.marks = {{STAGE_DISC, {5, 7}, 40, .scatter = -0.0119}}};
    assert_contains(grade(&lamp_out)->checks[CHECK_SURFACE].reason, "check the side lamp");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(test_luminance_and_color_need_a_calibration, on_a_jig,
                                        clean_up),
        cmocka_unit_test_setup_teardown(test_a_glance_calibrates_luminance_and_color, on_a_jig,
                                        clean_up),
        cmocka_unit_test_setup_teardown(test_each_backlight_channel_is_judged_alone, on_a_jig,
                                        clean_up),
        cmocka_unit_test_setup_teardown(test_the_lens_is_corrected_for_and_the_unit_is_not,
                                        on_a_jig, clean_up),
        cmocka_unit_test_setup_teardown(test_lens_dust_is_told_from_the_reference_units_marks,
                                        on_a_jig, clean_up),
        cmocka_unit_test_setup_teardown(test_hot_pixels_are_mended, on_a_jig, clean_up),
        cmocka_unit_test_setup_teardown(test_a_bad_reference_is_refused, on_a_jig, clean_up),
        cmocka_unit_test_setup_teardown(test_a_damaged_calibration_is_refused, on_a_jig, clean_up),
        cmocka_unit_test_setup_teardown(test_the_side_lamp_sorts_what_is_on_the_surface, on_a_jig,
                                        clean_up),
        cmocka_unit_test_setup_teardown(test_large_dust_asks_for_a_wipe_and_is_no_spot, on_a_jig,
                                        clean_up),
        cmocka_unit_test_setup_teardown(test_the_surface_is_not_passed_unseen, on_a_jig, clean_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
