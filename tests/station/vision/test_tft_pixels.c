/* Pixels, lines, spots and mura on a TFT. */
#include "station/vision/tft/maps.h"
#include "tests/support/harness.h"
#include "tests/support/tft_stage.h"

#define ALL_STRIPES (3 * STAGE_COLUMNS)
#define OPAQUE 0.94

static struct grader_setup setup;
static struct grader *grader;

static const struct grading *grade(const struct stage *stage)
{
    grader_close(grader);
    setup = stage_setup();
    grader = stage_grade(stage, &setup);
    return grader_result(grader);
}

static struct stage under_poor_camera(struct stage stage)
{
    stage.mm_per_px = 0.029;
    stage.blur_px = 1.1;
    stage.tilt_deg = -4.5;
    stage.barrel = 0.03;
    stage.falloff = 0.15;
    stage.shake_px = 1;
    stage.jpeg_quality = 92;
    return stage;
}

static const struct finding *found(const struct grading *grading, enum finding_kind kind,
                                   struct stage_stuck stuck)
{
    return stage_finding_at(grading, kind,
                            (struct xy){(stuck.left + stuck.width / 2.0) * STAGE_PITCH_MM / 3,
                                        (stuck.top + stuck.height / 2.0) * STAGE_PITCH_MM});
}

static void test_a_good_unit_has_no_findings(void **state)
{
    (void)state;
    const struct stage stages[] = {
        {.hot_pixel = true},
        /* A bezel that hides half of the outermost stripes. */
        {.marks = {{STAGE_BAR, {-0.08, 7.5}, 20, 0.2, 90, .shade = 1}}},
        {.mm_per_px = STAGE_PITCH_MM / 4.02, .blur_px = 0.6}, /* the broadest moire */
        {.tilt_deg = 5, .slope = 0.15, .shake_px = 6},
        under_poor_camera((struct stage){.slope = 0.05}),
    };
    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        const struct grading *grading = grade(&stages[i]);
        stage_expect_findings(grading, 0);
        for (enum check check = 0; check < CHECK_COUNT; check++)
            require(grading->checks[check].status != CHECK_NOT_DONE, "stage %zu: %s", i,
                    grading->checks[check].reason);
        assert_int_equal(grading->checks[CHECK_SPOTS].status, CHECK_MEASURED);
        assert_near(grading->blur_px, stages[i].blur_px ? stages[i].blur_px : 0.75, 0.15);
    }
}

static void test_names_dead_and_bright_pixels(void **state)
{
    (void)state;
    const struct stage plain = {.tilt_deg = 2,
                                .stuck = {{30, 10, 3, 1, 0},
                                          {91, 30, 1, 1, 0},
                                          {152, 50, 1, 1, 1},
                                          {210, 70, 3, 1, 1},
                                          {60, 90, 6, 2, 0},
                                          {0, 110, 3, 1, 0},
                                          {240, 100, 3, 1, 0.5}}};
    static const char *const details[] = {"dead pixel 10,10",
                                          "dead green sub-pixel 30,30",
                                          "bright blue sub-pixel 50,50",
                                          "bright pixel 70,70",
                                          "dead group of 12 sub-pixels from 20,90",
                                          "dead pixel 0,110",
                                          "bright pixel 80,100"};
    const struct stage stages[] = {plain, under_poor_camera(plain)};
    for (size_t s = 0; s < COUNT_OF(stages); s++) {
        const struct grading *grading = grade(&stages[s]);
        stage_expect_findings(grading, COUNT_OF(details));
        for (size_t i = 0; i < COUNT_OF(details); i++)
            assert_string_equal(found(grading, FINDING_DISPLAY_SPOT, plain.stuck[i])->detail,
                                details[i]);
        assert_near(finding_size_mm(found(grading, FINDING_DISPLAY_SPOT, plain.stuck[4])),
                    2 * STAGE_PITCH_MM, 1e-6);
    }
}

static void test_names_faulty_rows_and_columns(void **state)
{
    (void)state;
    const struct stage plain = {.stuck = {{0, 0, 1, STAGE_ROWS, 0},
                                          {61, 0, 1, STAGE_ROWS, 1},
                                          {120, 0, 3, STAGE_ROWS, 0.45},
                                          {200, 64, 1, 64, 0},
                                          {0, 20, ALL_STRIPES, 2, 0}}};
    static const struct {
        enum finding_kind kind;
        const char *detail;
    } wanted[] = {{FINDING_MISSING_COLUMN, "column 0, red"},
                  {FINDING_STUCK_COLUMN, "column 20, green"},
                  {FINDING_WEAK_COLUMN, "column 40"},
                  {FINDING_MISSING_COLUMN, "column 66, blue, in part"},
                  {FINDING_MISSING_ROW, "rows 20 to 21"}};
    const struct stage stages[] = {plain, under_poor_camera(plain)};
    for (size_t s = 0; s < COUNT_OF(stages); s++) {
        const struct grading *grading = grade(&stages[s]);
        stage_expect_findings(grading, COUNT_OF(wanted));
        for (size_t i = 0; i < COUNT_OF(wanted); i++)
            assert_string_equal(found(grading, wanted[i].kind, plain.stuck[i])->detail,
                                wanted[i].detail);
    }
}

static void test_a_dead_outermost_line_is_not_taken_for_the_edge(void **state)
{
    (void)state;
    const struct grading *grading = grade(&(struct stage){.stuck = {{0, 0, ALL_STRIPES, 1, 0}}});
    stage_finding_at(grading, FINDING_MISSING_ROW, (struct xy){0, 0});
    grading = grade(&(struct stage){.stuck = {{ALL_STRIPES - 9, 0, 9, STAGE_ROWS, 0}}});
    assert_contains(stage_finding_at(grading, FINDING_MISSING_COLUMN, (struct xy){0, 0})->detail,
                    "3 at");
    const struct stage weak = {.stuck = {{ALL_STRIPES - 3, 0, 3, STAGE_ROWS, 0.55}}};
    found(grade(&weak), FINDING_WEAK_COLUMN, weak.stuck[0]);
}

static void test_sizes_spots_wherever_they_lie(void **state)
{
    (void)state;
    const struct stage plain = {.tilt_deg = 1,
                                .marks = {{STAGE_DISC, {2, 2}, 0.16, .shade = OPAQUE},
                                          {STAGE_DISC, {5.03, 2.04}, 0.27, .shade = OPAQUE},
                                          {STAGE_DISC, {8, 5}, 1.2, .shade = OPAQUE},
                                          {STAGE_DISC, {0.12, 8}, 0.22, .shade = OPAQUE},
                                          {STAGE_DISC, {4, 11}, 0.4, .shade = 0.3},
                                          {STAGE_DISC, {8, 12}, 0.3, .shade = 1, .leak = 0.42}}};
    const struct stage stages[] = {plain, under_poor_camera(plain)};
    for (size_t s = 0; s < COUNT_OF(stages); s++) {
        const struct grading *grading = grade(&stages[s]);
        stage_expect_findings(grading, 6);
        for (const struct stage_mark *mark = plain.marks; mark->shape; mark++) {
            const struct finding *spot = stage_finding_at(grading, FINDING_SPOT, mark->mm);
            assert_near(finding_size_mm(spot), mark->length_mm, 0.02);
            assert_string_equal(spot->detail, mark->leak > 0 ? "bright" : "dark");
        }
    }
}

static void test_a_huge_spot_is_not_taken_for_the_ground(void **state)
{
    (void)state;
    const struct stage stage = {.marks = {{STAGE_DISC, {5.5, 7}, 6, .shade = OPAQUE}}};
    assert_near(finding_size_mm(stage_finding_at(grade(&stage), FINDING_SPOT, stage.marks[0].mm)),
                6, 0.2);
}

static void test_glare_is_not_uneven_light(void **state)
{
    (void)state;
    const struct stage stage = {.marks = {{STAGE_SOFT, {0, 0}, 22, .leak = 0.08}}};
    const struct grading *grading = grade(&stage);
    stage_expect_findings(grading, 0);
    assert_near(stage_figure(grading, "uniformity_pct"), 100, 1.5);
}

/* The stage's panel is too small for glare that lights only a part of it. */
static void test_strong_glare_is_ground_but_a_stuck_region_is_not(void **state)
{
    (void)state;
    struct plane *gray = plane_new(480, 800);
    for (int y = 0; y < gray->height; y++) {
        for (int x = 0; x < gray->width; x++) {
            double glare = 1.2 * exp(-pow(hypot(x - 350, y - 650) / 180, 2));
            plane_row(gray, y)[x] = (float)(1 + glare + (x < 200 && y < 200));
        }
    }
    struct map map = map_open(gray, NULL);
    assert_near(plane_row(map.departure, 650)[350], 0, 0.02);
    assert_true(plane_row(map.departure, 100)[100] > 0.7f);
    map_close(&map);
}

static void test_sizes_lines_thinner_than_a_pixel(void **state)
{
    (void)state;
    const struct stage stage = {.marks = {{STAGE_BAR, {3, 2}, 2, 0.02, 30, .shade = OPAQUE},
                                          {STAGE_BAR, {8, 4}, 2.8, 0.04, 90, .shade = OPAQUE},
                                          {STAGE_BAR, {4, 8}, 4, 0.07, 0, .shade = OPAQUE},
                                          {STAGE_BAR, {7, 12}, 2, 0.13, -60, .shade = OPAQUE}}};
    const struct grading *grading = grade(&stage);
    stage_expect_findings(grading, 4);
    for (const struct stage_mark *mark = stage.marks; mark->shape; mark++) {
        const struct finding *line = stage_finding_at(grading, FINDING_LINE, mark->mm);
        assert_near(line->length_mm, mark->length_mm, 0.06);
        assert_near(line->width_mm, mark->width_mm, 0.006);
    }
}

static void test_soft_patches_are_mura_and_not_spots(void **state)
{
    (void)state;
    const struct stage stage = {.slope = 0.1,
                                .marks = {{STAGE_SOFT, {3, 3}, 0.9, .shade = 0.2},
                                          {STAGE_SOFT, {8, 3}, 0.45, .shade = 0.25},
                                          {STAGE_SOFT, {6, 10}, 2, .shade = -0.1}}};
    const struct grading *grading = grade(&stage);
    stage_expect_findings(grading, 3);
    for (const struct stage_mark *mark = stage.marks; mark->shape; mark++)
        assert_near(finding_size_mm(stage_finding_at(grading, FINDING_MURA, mark->mm)),
                    mark->length_mm, 0.15 * mark->length_mm);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_good_unit_has_no_findings),
        cmocka_unit_test(test_names_dead_and_bright_pixels),
        cmocka_unit_test(test_names_faulty_rows_and_columns),
        cmocka_unit_test(test_a_dead_outermost_line_is_not_taken_for_the_edge),
        cmocka_unit_test(test_sizes_spots_wherever_they_lie),
        cmocka_unit_test(test_a_huge_spot_is_not_taken_for_the_ground),
        cmocka_unit_test(test_glare_is_not_uneven_light),
        cmocka_unit_test(test_strong_glare_is_ground_but_a_stuck_region_is_not),
        cmocka_unit_test(test_sizes_lines_thinner_than_a_pixel),
        cmocka_unit_test(test_soft_patches_are_mura_and_not_spots),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    grader_close(grader);
    return failed;
}
