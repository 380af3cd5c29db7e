/* Monochrome displays that are one large cell: a graphic LCD, and an OLED with its own light. */
#include "tests/support/character_stage.h"
#include "tests/support/harness.h"
#include "tests/support/tft_stage.h"

#define COLUMNS 50 /* no whole number of the grader's tiles */
#define ROWS 27

static struct geometry one_cell(int columns, double pitch_mm, double dot_mm, bool negative)
{
    struct xy size = {columns * pitch_mm, ROWS * pitch_mm};
    struct xy active = {size.x - pitch_mm + dot_mm, size.y - pitch_mm + dot_mm};
    return (struct geometry){.negative = negative,
                             .columns = 1,
                             .rows = 1,
                             .cell_columns = columns,
                             .cell_rows = ROWS,
                             .active_mm = active,
                             .view_mm = {active.x + 4, active.y + 4},
                             .dot_mm = {dot_mm, dot_mm},
                             .dot_pitch_mm = {pitch_mm, pitch_mm},
                             .cell_pitch_mm = size};
}

static struct prop prop_of(int oled)
{
    static struct geometry geometry;
    geometry = oled ? one_cell(COLUMNS, 0.22, 0.2, true) : one_cell(COLUMNS, 0.52, 0.48, false);
    return (struct prop){.module = &geometry,
                         .own_light = oled,
                         .tilt_deg = 3,
                         .traits = {.pattern = 1, .dot_spread = 0.03}};
}

static void expect_over(const struct grading *grading, const struct prop *prop, size_t fault,
                        enum finding_kind kind)
{
    struct box dots = prop->wirings[fault].dots;
    struct xy first = geometry_dot_centre(prop->module, dots.left, dots.top);
    struct xy last =
        geometry_dot_centre(prop->module, dots.left + dots.width - 1, dots.top + dots.height - 1);
    stage_finding_at(grading, kind, (struct xy){(first.x + last.x) / 2, (first.y + last.y) / 2});
}

static void test_a_sound_one_has_no_findings(void **state)
{
    (void)state;
    for (int oled = 0; oled < 2; oled++) {
        struct prop prop = prop_of(oled);
        const struct grading *grading = prop_grade(&prop);
        stage_expect_findings(grading, 0);
        prop_expect_measured(grading);
    }
}

static void test_names_dots_and_lines_up_to_the_outermost(void **state)
{
    (void)state;
    for (int oled = 0; oled < 2; oled++) {
        struct prop prop = prop_of(oled);
        prop.wirings[0] = (struct prop_dots){WIRING_HELD, {0, 0, 1, ROWS}, 0};
        prop.wirings[1] = (struct prop_dots){WIRING_HELD, {COLUMNS - 1, ROWS - 1, 1, 1}, 1};
        prop.wirings[2] = (struct prop_dots){WIRING_WEAK, {10, 8, 30, 1}, 0.5};
        const struct grading *grading = prop_grade(&prop);
        expect_over(grading, &prop, 0, FINDING_MISSING_COLUMN);
        expect_over(grading, &prop, 1, FINDING_STUCK_DOT);
        expect_over(grading, &prop, 2, FINDING_WEAK_ROW);
        stage_expect_findings(grading, 3);
    }
}

static void test_sizes_spots_and_pinholes(void **state)
{
    (void)state;
    struct prop prop = prop_of(false);
    prop.marks[0] = MARK(FAULT_SPOT, 9, 3, 0.15);
    prop.marks[1] = MARK(FAULT_PINHOLE, COLUMNS - 1, 12, 0.2);
    const struct grading *grading = prop_grade(&prop);
    assert_near(finding_size_mm(stage_finding_at(grading, FINDING_SPOT, (struct xy){9, 3})), 0.15,
                0.02);
    struct xy pinhole = geometry_dot_centre(prop.module, COLUMNS - 1, 12);
    assert_near(finding_size_mm(stage_finding_at(grading, FINDING_DISPLAY_SPOT, pinhole)), 0.2,
                0.02);
    stage_expect_findings(grading, 2);
}

static void test_counts_the_dots_of_another_module(void **state)
{
    (void)state;
    struct prop prop = prop_of(false);
    struct geometry wider = one_cell(COLUMNS + 4, 0.52, 0.48, false);
    prop.other = &wider;
    const struct grading *grading = prop_grade(&prop);
    stage_expect_findings(grading, 1);
    assert_string_equal(grading->findings.items[0].detail, "54 x 27 dots, not 50 x 27");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_sound_one_has_no_findings),
        cmocka_unit_test(test_names_dots_and_lines_up_to_the_outermost),
        cmocka_unit_test(test_sizes_spots_and_pinholes),
        cmocka_unit_test(test_counts_the_dots_of_another_module),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
