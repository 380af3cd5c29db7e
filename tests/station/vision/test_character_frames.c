/* Frames that are too poor to judge by give the cure: never a pass, and never a false finding. */
#include "base/text/text.h"
#include "tests/support/character_stage.h"
#include "tests/support/harness.h"
#include "tests/support/tft_stage.h"

static const struct prop_dots dead_dot = {WIRING_HELD, {7, 3, 1, 1}, 0};
static const struct xy dead_dot_mm = {5.025, 2.425};

/* For either polarity, with allowed marks that poor frames could make too much of. */
static void expect_cure(struct prop prop, enum check check, const char *cure)
{
    prop.ghost = 0.05;
    prop.marks[0] = (struct fault){.kind = FAULT_SPOT, .values = {9, 3, 0.15}};
    prop.marks[1] = (struct fault){.kind = FAULT_LINE, .values = {14, 8, 2, 0.04, 30}};
    for (int negative = 0; negative < 2; negative++) {
        prop.negative = negative;
        const struct grading *grading = prop_grade(&prop);
        stage_expect_findings(grading, 0);
        prop_expect_not_done(grading, check, cure);
    }
}

static void test_coarse_frames(void **state)
{
    (void)state;
    expect_cure((struct prop){.mm_per_px = 0.06}, CHECK_SPOTS, "closer");
    expect_cure((struct prop){.mm_per_px = 0.13}, CHECK_SPOTS, "close");
    expect_cure((struct prop){.mm_per_px = 0.4}, CHECK_PICTURE, "0.03");
}

static void test_blurred_frames(void **state)
{
    (void)state;
    expect_cure((struct prop){.defocus_mm = 0.08}, CHECK_SPOTS, "focus");
    expect_cure((struct prop){.defocus_mm = 0.16}, CHECK_PICTURE, "focus");
    expect_cure((struct prop){.defocus_mm = 0.5, .mm_per_px = 0.06}, CHECK_PICTURE, "focus");
}

static void test_wrong_exposure(void **state)
{
    (void)state;
    expect_cure((struct prop){.overexposure = 2}, CHECK_SPOTS, "shorten the exposure");
    expect_cure((struct prop){.overexposure = 30}, CHECK_PICTURE, "shorten the exposure");
    expect_cure((struct prop){.overexposure = -0.997}, CHECK_SPOTS, "lengthen the exposure");
}

static void test_no_light_is_told_to_the_caller(void **state)
{
    (void)state;
    const struct grading *grading = prop_grade(&(struct prop){.overexposure = -1});
    assert_true(grading->dark);
    prop_expect_not_done(grading, CHECK_PICTURE, "backlight");
    stage_expect_findings(grading, 0);
    assert_null(grader_picture(prop_grader(), "", (struct xy){0, 0}, (struct xy){1, 1}, 0.1));
}

static void test_cropped_frames(void **state)
{
    (void)state;
    for (int step = 1; step <= 3; step++) {
        const struct grading *grading = prop_grade(&(struct prop){.moved_mm = {3.4 * step, 0}});
        prop_expect_not_done(grading, CHECK_SPOTS, "move the camera back");
        stage_expect_findings(grading, 0);
    }
}

static void test_a_unit_that_moves_between_frames(void **state)
{
    (void)state;
    expect_cure((struct prop){.shake_mm = 0.3}, CHECK_PICTURE, "still");
}

static const char *names[2];

static bool swap_names(const struct grader *grader, const char *name, struct page *page)
{
    for (size_t i = 0; i < grader_pattern_count(grader); i++)
        for (int side = 0; side < 2; side++)
            if (text_equal(name, names[side]) &&
                text_equal(grader_pattern(grader, i)->name, names[!side]))
                *page = grader_pattern(grader, i)->page;
    return true;
}

static void test_swapped_frames(void **state)
{
    (void)state;
    static const char *const pairs[][2] = {
        {"on", "off"}, {"checker", "checker_inv"}, {"checker", "on"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        memcpy(names, pairs[i], sizeof names);
        expect_cure((struct prop){.stray = swap_names}, CHECK_PICTURE, "shows the pattern");
    }
}

static bool leave_out(const struct grader *grader, const char *name, struct page *page)
{
    (void)grader, (void)page;
    return !text_equal(name, names[0]);
}

static void test_a_gross_fault_stands_without_one_frame(void **state)
{
    (void)state;
    static const char *const required[] = {"off", "on", "checker", "checker_inv"};
    for (size_t i = 0; i < COUNT_OF(required); i++) {
        names[0] = required[i];
        const struct grading *grading =
            prop_grade(&(struct prop){.wirings = {dead_dot}, .stray = leave_out});
        prop_expect_not_done(grading, CHECK_PICTURE, required[i]);
        stage_finding_at(grading, FINDING_MISSING_DOT, dead_dot_mm);
        stage_expect_findings(grading, 1);
    }
}

static void test_a_gross_fault_is_listed_from_poor_frames(void **state)
{
    (void)state;
    static const struct prop cameras[] = {
        {.mm_per_px = 0.08}, {.defocus_mm = 0.1}, {.overexposure = 1.5}};
    for (size_t i = 0; i < COUNT_OF(cameras); i++) {
        struct prop prop = cameras[i];
        prop.wirings[0] = dead_dot;
        prop.marks[0] = (struct fault){.kind = FAULT_SPOT, .values = {14, 8, 1.5}};
        const struct grading *grading = prop_grade(&prop);
        /* Coarse frames still show the dots beyond doubt, and the others do not. */
        assert_int_equal(stage_finding_at(grading, FINDING_MISSING_DOT, dead_dot_mm)->doubt,
                         i ? DOUBT_FRAMES : DOUBT_NONE);
        stage_finding_at(grading, FINDING_SPOT, (struct xy){14, 8});
        stage_expect_findings(grading, 2);
    }
}

static void test_poor_frames_never_show_another_module(void **state)
{
    (void)state;
    struct geometry other = prop_geometry(true);
    const struct grading *grading = prop_grade(&(struct prop){.other = &other, .defocus_mm = 0.12});
    stage_expect_findings(grading, 0);
    prop_expect_not_done(grading, CHECK_IDENTITY, "focus");
}

static void test_grain_is_told_from_noise(void **state)
{
    (void)state;
    const struct grading *grading =
        prop_grade(&(struct prop){.overexposure = -0.2,
                                  .shake_mm = 0.02,
                                  .traits = {.pattern = 1, .grain = 0.2, .grain_mm = 0.12}});
    prop_expect_not_done(grading, CHECK_SPOTS, "own grain");
    stage_expect_findings(grading, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_coarse_frames),
        cmocka_unit_test(test_blurred_frames),
        cmocka_unit_test(test_wrong_exposure),
        cmocka_unit_test(test_no_light_is_told_to_the_caller),
        cmocka_unit_test(test_cropped_frames),
        cmocka_unit_test(test_a_unit_that_moves_between_frames),
        cmocka_unit_test(test_swapped_frames),
        cmocka_unit_test(test_a_gross_fault_stands_without_one_frame),
        cmocka_unit_test(test_a_gross_fault_is_listed_from_poor_frames),
        cmocka_unit_test(test_poor_frames_never_show_another_module),
        cmocka_unit_test(test_grain_is_told_from_noise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
