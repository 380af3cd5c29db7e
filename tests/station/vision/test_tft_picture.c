/* A TFT's picture as a whole: its colours, data lines and contrast, and frames that cannot tell. */
#include "base/text/text.h"
#include "station/vision/tft/data_lines.h"
#include "tests/support/harness.h"
#include "tests/support/tft_stage.h"

static struct grader_setup setup;
static struct grader *grader;

static const struct grading *grade(const struct stage *stage, bool from_jig)
{
    grader_close(grader);
    setup = stage_setup();
    setup.from_jig = from_jig;
    setup.max_exposure = from_jig ? 50 : 1;
    grader = stage_grade(stage, &setup);
    return grader_result(grader);
}

static const char *only_finding(const struct grading *grading, enum finding_kind kind)
{
    stage_expect_findings(grading, 1);
    return stage_finding_at(grading, kind, (struct xy){0, 0})->detail;
}

static uint32_t swap_red_and_blue(uint32_t rgb)
{
    return rgb >> 16 | (rgb & 0xff00) | (rgb & 0xff) << 16;
}

static uint32_t always_black(uint32_t rgb)
{
    return rgb & 0;
}

static uint32_t always_white(uint32_t rgb)
{
    return rgb | 0xffffff;
}

static uint32_t inverted(uint32_t rgb)
{
    return ~rgb;
}

static uint32_t without_green(uint32_t rgb)
{
    return rgb & 0xff00ff;
}

static uint32_t db8_low(uint32_t rgb)
{
    return rgb & ~(1u << 8);
}

static uint32_t db23_high(uint32_t rgb)
{
    return rgb | 1u << 23;
}

static void test_tells_wrong_pictures_apart(void **state)
{
    (void)state;
    assert_string_equal(only_finding(grade(&(struct stage){.bus = swap_red_and_blue}, false),
                                     FINDING_SWAPPED_COLORS),
                        "red shows as blue, blue shows as red");
    only_finding(grade(&(struct stage){.bus = always_black}, true), FINDING_NO_DISPLAY);
    only_finding(grade(&(struct stage){.bus = always_white}, false), FINDING_NO_DISPLAY);
    only_finding(grade(&(struct stage){.bus = inverted}, false), FINDING_WRONG_PICTURE);
    only_finding(grade(&(struct stage){.bus = without_green}, false), FINDING_WRONG_PICTURE);
    only_finding(grade(&(struct stage){.bus = db23_high}, false), FINDING_WRONG_PICTURE);
    assert_contains(
        only_finding(grade(&(struct stage){.extra_columns = 12, .extra_rows = 16}, false),
                     FINDING_WRONG_MODULE),
        "108 x 144");
}

static void test_darkness_is_the_backlight_only_on_a_jig(void **state)
{
    (void)state;
    const struct stage unlit = {.dimming = {1, 1, 1}};
    const struct grading *grading = grade(&unlit, true);
    only_finding(grading, FINDING_NO_BACKLIGHT);
    assert_true(grading->dark);
    grading = grade(&unlit, false);
    stage_expect_findings(grading, 0);
    assert_int_equal(grading->checks[CHECK_PICTURE].status, CHECK_NOT_DONE);
}

static void test_poor_frames_give_the_cure_and_no_finding(void **state)
{
    (void)state;
    static const struct {
        struct stage stage;
        const char *cure;
    } cases[] = {
        {{.mm_per_px = 0.05}, "closer"},
        {{.defocus_px = 2.2}, "focus"},
        {{.defocus_px = 6}, "focus"},
        {{.overexposure = 3}, "shorten the exposure"},
        {{.overexposure = -0.97}, "lengthen the exposure"},
        {{.moved_mm = {2.5, 0}}, "runs off the frame"},
        {{.left_out = "white"}, "'white' is missing"},
        {{.left_out = "black"}, "'black' is missing"},
        {{.left_out = "blue"}, "'blue' is missing"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct grading *grading = grade(&cases[i].stage, false);
        stage_expect_findings(grading, 0);
        require(grading->checks[CHECK_PICTURE].status == CHECK_NOT_DONE, "case %zu", i);
        assert_int_equal(grading->checks[CHECK_SPOTS].status, CHECK_NOT_DONE);
        assert_contains(grading->checks[CHECK_SPOTS].reason, cases[i].cure);
    }
}

static void test_contrast_takes_a_long_exposure(void **state)
{
    (void)state;
    const struct grading *grading = grade(&(struct stage){0}, true);
    assert_near(stage_figure(grading, "contrast_ratio"), 800, 20);
    assert_near(stage_figure(grade(&(struct stage){.contrast = 500}, true), "contrast_ratio"), 500,
                12);
    grading = grade(&(struct stage){0}, false);
    assert_int_equal(grading->checks[CHECK_CONTRAST].status, CHECK_NOT_APPLICABLE);
    assert_true(isnan(stage_figure(grading, "contrast_ratio")));
}

/* So small a panel has few pixels to average over, and takes a quiet camera. */
static void test_the_camera_sees_the_lowest_and_highest_data_line(void **state)
{
    (void)state;
    struct stage stage = {.full_well = 1e6, .tilt_deg = 2};
    const struct grading *grading = grade(&stage, true);
    stage_expect_findings(grading, 0);
    assert_int_equal(grading->checks[CHECK_PICTURE].status, CHECK_MEASURED);
    stage.bus = db8_low;
    assert_string_equal(only_finding(grade(&stage, true), FINDING_BUS_LINE),
                        "DB8 (G0) is open or stuck");
    stage.bus = db23_high;
    assert_string_equal(only_finding(grade(&stage, true), FINDING_BUS_LINE),
                        "DB23 (R7) is open or stuck high");
    grading = grade(&(struct stage){.full_well = 1000}, true);
    stage_expect_findings(grading, 0);
    assert_contains(grading->checks[CHECK_PICTURE].reason, "lowest data lines");
}

/* The picture with these lines forced, or tied together, on a panel of this gamma. */
static struct findings judge_lines(uint32_t lines, bool tied, bool high, double gamma)
{
    struct geometry geometry = stage_setup().geometry;
    struct image *picture = data_lines_picture(&geometry);
    struct cells cells;
    float levels[256];
    for (int code = 0; code < 256; code++)
        levels[code] = (float)pow(code / 255.0, gamma);
    for (int c = 0; c < 3; c++)
        cells.light[c] = plane_new(STAGE_COLUMNS, STAGE_ROWS);
    for (int i = 0; i < STAGE_COLUMNS * STAGE_ROWS; i++) {
        const uint8_t *rgb = picture->pixels + 3 * i;
        uint32_t word = (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
        if (!tied || ((word & lines) && (~word & lines)))
            word = high ? word | lines : word & ~lines;
        float light[3] = {levels[word >> 16], levels[word >> 8 & 255], levels[word & 255]};
        for (int c = 0; c < 3; c++)
            cells.light[c]->values[i] =
                light[c] + 0.1f * light[(c + 1) % 3] + 0.03f * light[(c + 2) % 3];
    }
    struct findings findings = {0};
    assert_true(data_lines_judge(&cells, &findings));
    cells_clear(&cells);
    image_free(picture);
    return findings;
}

static void expect_line_fault(struct findings findings, const char *first, const char *second)
{
    require(findings.count == 1, "%zu findings for %s %s", findings.count, first, second);
    assert_contains(findings.items[0].detail, first);
    assert_contains(findings.items[0].detail, second);
    findings_clear(&findings);
}

static void test_names_every_stuck_line_and_every_short_to_a_neighbour(void **state)
{
    (void)state;
    for (int i = 0; i < 48; i++) {
        int line = i / 2;
        char name[16], next[32];
        TEXT_FORMAT(name, "DB%d (%c%d)", line, "BGR"[line / 8], line % 8);
        TEXT_FORMAT(next, "shorted to DB%d ", line + 1);
        expect_line_fault(judge_lines(1u << line, false, i % 2, 2.2), name, "stuck");
        if (line < 23)
            expect_line_fault(judge_lines(3u << line, true, i % 2, 2.2), name, next);
    }
    expect_line_fault(judge_lines(1u << 2 | 1u << 19, true, false, 2.2), "DB2 ", "DB19 ");
    struct findings findings = judge_lines(1u << 3 | 1u << 12 | 1u << 21, false, false, 2.2);
    assert_int_equal(findings.count, 3);
    findings_clear(&findings);
}

static void test_another_gamma_is_no_fault(void **state)
{
    (void)state;
    assert_int_equal(judge_lines(0, false, false, 1.7).count, 0);
    assert_int_equal(judge_lines(0, false, false, 2.8).count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_tells_wrong_pictures_apart),
        cmocka_unit_test(test_darkness_is_the_backlight_only_on_a_jig),
        cmocka_unit_test(test_poor_frames_give_the_cure_and_no_finding),
        cmocka_unit_test(test_contrast_takes_a_long_exposure),
        cmocka_unit_test(test_the_camera_sees_the_lowest_and_highest_data_line),
        cmocka_unit_test(test_names_every_stuck_line_and_every_short_to_a_neighbour),
        cmocka_unit_test(test_another_gamma_is_no_fault),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    grader_close(grader);
    return failed;
}
