/* Spots, lines, misshapen dots and mura on a character module. */
#include "tests/support/character_stage.h"
#include "tests/support/harness.h"
#include "tests/support/tft_stage.h"

#define SPOT_TOLERANCE_MM 0.02

static const struct finding *expect_spot(const struct grading *grading, enum finding_kind kind,
                                         struct xy mm, double size_mm)
{
    const struct finding *spot = stage_finding_at(grading, kind, mm);
    assert_near(finding_size_mm(spot), size_mm, fmax(SPOT_TOLERANCE_MM, 0.02 * size_mm));
    assert_true(spot->length_error_mm > 0 && spot->length_error_mm < 0.03 + 0.15 * size_mm);
    return spot;
}

static void expect_line(const struct grading *grading, const struct fault *fault)
{
    const double *values = fault->values;
    const struct finding *line =
        stage_finding_at(grading, FINDING_LINE, (struct xy){values[0], values[1]});
    assert_near(line->length_mm, values[2], 0.1);
    assert_near(line->width_mm, values[3], 0.15 * values[3] + 0.002);
    assert_near(remainder(line->angle_deg - values[4], 180), 0, 2);
}

static void test_a_good_unit_has_no_findings_under_any_camera(void **state)
{
    (void)state;
    static const struct prop cameras[] = {
        {.ghost = 0},
        {.ghost = 0.15, .shake_mm = 0.03, .tilt_deg = 5},
        {.checker_shift_mm = 0.11},
        {.grey = true, .overexposure = -0.6, .bezel = 200},
        {.jpeg_quality = 75, .defocus_mm = 0.035, .moved_mm = {1, -0.5}},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cameras); i++) {
        struct prop prop = cameras[i / 2];
        prop.negative = i % 2;
        const struct grading *grading = prop_grade(&prop);
        stage_expect_findings(grading, 0);
        prop_expect_measured(grading);
        assert_near(grading->mm_per_px, 0.029, 0.0005);
    }
}

static void test_measures_contrast_and_blur(void **state)
{
    (void)state;
    const struct grading *grading = prop_grade(&(struct prop){.defocus_mm = 0.04});
    assert_near(stage_figure(grading, "contrast_ratio"), 0.882 / 0.147, 0.4);
    assert_near(grading->blur_px, hypot(0.04 / 0.029, 0.75), 0.2);
}

static void test_sizes_spots_wherever_they_lie(void **state)
{
    (void)state;
    struct prop prop = {.ghost = 0.05,
                        .tilt_deg = 3,
                        .marks = {
                            MARK(FAULT_SPOT, -1.5, 3, 0.15),      /* in the margin */
                            MARK(FAULT_SPOT, 22.6, 13.1, 0.2),    /* in its corner */
                            MARK(FAULT_SPOT, 3.25, 3, 0.12),      /* between cells */
                            MARK(FAULT_SPOT, 7.675, 2.075, 0.24), /* where four dots meet */
                            MARK(FAULT_SPOT, 12.125, 9.075, 0.9), /* hiding a dot */
                            MARK(FAULT_SPOT, 17, 3, 2.5),         /* and many */
                            MARK(FAULT_SPOT, 4, 9, 0.07),         /* a cluster of specks */
                            MARK(FAULT_SPOT, 4.3, 9, 0.12),
                            MARK(FAULT_SPOT, 4.15, 9.3, 0.08),
                        }};
    for (int negative = 0; negative < 2; negative++) {
        prop.negative = negative;
        const struct grading *grading = prop_grade(&prop);
        size_t count = 0;
        for (const struct fault *spot = prop.marks; spot->kind; spot++, count++)
            expect_spot(grading, FINDING_SPOT, (struct xy){spot->values[0], spot->values[1]},
                        spot->values[2]);
        stage_expect_findings(grading, count);
    }
}

static void test_a_spot_does_not_round_off_its_corner(void **state)
{
    (void)state;
    struct geometry geometry = prop_geometry(false);
    struct xy corner = geometry_view_origin(&geometry), mm = {corner.x + 1.15, corner.y + 1.15};
    struct prop prop = {.marks = {MARK(FAULT_SPOT, mm.x, mm.y, 0.3)}};
    expect_spot(prop_grade(&prop), FINDING_SPOT, mm, 0.3);
}

static void test_strong_glare_does_not_shrink_a_spot(void **state)
{
    (void)state;
    struct prop prop = {.negative = true,
                        .glare = 0.14,
                        .overexposure = -0.2,
                        .defocus_mm = 0.03,
                        .marks = {MARK(FAULT_SPOT, 19, 3, 0.15)}};
    expect_spot(prop_grade(&prop), FINDING_SPOT, (struct xy){19, 3}, 0.15);
}

static void test_a_leak_over_a_whole_dot_is_no_stuck_dot(void **state)
{
    (void)state;
    const struct grading *grading = prop_grade(
        &(struct prop){.negative = true, .marks = {MARK(FAULT_BRIGHT_SPOT, 12.125, 9.075, 1)}});
    const struct finding *leak = expect_spot(grading, FINDING_SPOT, (struct xy){12.125, 9.075}, 1);
    assert_string_equal(leak->detail, "bright");
    stage_expect_findings(grading, 1);
}

static void test_sizes_lines_thinner_than_a_pixel(void **state)
{
    (void)state;
    struct prop prop = {.ghost = 0.05,
                        .marks = {
                            MARK(FAULT_LINE, 5, 0.675, 4, 0.025, 0), /* along the dots' gaps */
                            MARK(FAULT_LINE, 10.35, 3, 4, 0.04, 90),
                            MARK(FAULT_LINE, 10, 12.6, 12, 0.05, 0),
                            MARK(FAULT_LINE, 16, 8, 2.4, 0.018, 35),
                            MARK(FAULT_LINE, 4, 8, 2, 0.12, -60),
                        }};
    for (int negative = 0; negative < 2; negative++) {
        prop.negative = negative;
        const struct grading *grading = prop_grade(&prop);
        size_t count = 0;
        for (const struct fault *line = prop.marks; line->kind; line++, count++)
            expect_line(grading, line);
        stage_expect_findings(grading, count);
    }
}

static void test_tells_flaws_of_the_picture_from_spots(void **state)
{
    (void)state;
    /* An undriven dot shows, and so its pinhole shows faintly in "off" too. */
    struct prop prop = {.ghost = 0.08,
                        .marks = {MARK(FAULT_PINHOLE, 7, 3, 0.2), MARK(FAULT_PINHOLE, 22, 12, 0.1),
                                  MARK(FAULT_DEFORMED_DOT, 14, 11, 0.25),
                                  MARK(FAULT_TOUCHING_DOTS, 26, 2)}};
    for (int negative = 0; negative < 2; negative++) {
        prop.negative = negative;
        const struct grading *grading = prop_grade(&prop);
        expect_spot(grading, FINDING_DISPLAY_SPOT, (struct xy){5.025, 2.425}, 0.2);
        expect_spot(grading, FINDING_DISPLAY_SPOT, (struct xy){15.675, 9.075}, 0.1);
        stage_finding_at(grading, FINDING_DEFORMED_DOT, (struct xy){9.925, 8.375});
        stage_finding_at(grading, FINDING_TOUCHING_DOTS, (struct xy){18.925, 1.725});
        stage_expect_findings(grading, 4);
    }
}

static void test_soft_patches_are_mura_and_not_weak_dots(void **state)
{
    (void)state;
    struct prop prop = {.ghost = 0.05,
                        .marks = {MARK(FAULT_MURA, 5, 8, 1.2, 25), MARK(FAULT_MURA, 15, 4, 3, 25)}};
    for (int negative = 0; negative < 2; negative++) {
        prop.negative = negative;
        const struct grading *grading = prop_grade(&prop);
        assert_near(finding_size_mm(stage_finding_at(grading, FINDING_MURA, (struct xy){5, 8})),
                    1.2, 0.15);
        assert_near(finding_size_mm(stage_finding_at(grading, FINDING_MURA, (struct xy){15, 4})), 3,
                    0.3);
        stage_expect_findings(grading, 2);
    }
}

static void test_pictures_show_the_glass_upright(void **state)
{
    (void)state;
    prop_grade(&(struct prop){.tilt_deg = 4, .marks = {MARK(FAULT_SPOT, 20, 13, 0.4)}});
    struct image *picture =
        grader_picture(prop_grader(), "off", (struct xy){19.5, 12.5}, (struct xy){1, 1}, 0.1);
    assert_int_equal(picture->width, 10);
    assert_true(image_row(picture, 5)[5 * 3 + 1] < 80);
    assert_true(image_row(picture, 1)[1 * 3 + 1] > 160);
    image_free(picture);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_good_unit_has_no_findings_under_any_camera),
        cmocka_unit_test(test_measures_contrast_and_blur),
        cmocka_unit_test(test_sizes_spots_wherever_they_lie),
        cmocka_unit_test(test_a_spot_does_not_round_off_its_corner),
        cmocka_unit_test(test_strong_glare_does_not_shrink_a_spot),
        cmocka_unit_test(test_a_leak_over_a_whole_dot_is_no_stuck_dot),
        cmocka_unit_test(test_sizes_lines_thinner_than_a_pixel),
        cmocka_unit_test(test_tells_flaws_of_the_picture_from_spots),
        cmocka_unit_test(test_soft_patches_are_mura_and_not_weak_dots),
        cmocka_unit_test(test_pictures_show_the_glass_upright),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
