/* Dots, rows, columns and characters that do not follow their drive; the wrong module or font. */
#include "base/text/text.h"
#include "tests/support/character_stage.h"
#include "tests/support/harness.h"
#include "tests/support/tft_stage.h"

#define COLUMNS (PROP_COLUMNS * GLYPH_WIDTH)
#define ROWS (PROP_ROWS * GLYPH_HEIGHT)

static void expect_over(const struct grading *grading, enum finding_kind kind, struct box dots)
{
    struct geometry geometry = prop_geometry(false);
    struct xy first = geometry_dot_centre(&geometry, dots.left, dots.top);
    struct xy last =
        geometry_dot_centre(&geometry, dots.left + dots.width - 1, dots.top + dots.height - 1);
    stage_finding_at(grading, kind, (struct xy){(first.x + last.x) / 2, (first.y + last.y) / 2});
}

/* Each of the prop's faults is one finding, of the kind in the same place of the list. */
static void expect_kinds(struct prop prop, const enum finding_kind *kinds, size_t count)
{
    for (int negative = 0; negative < 2; negative++) {
        prop.negative = negative;
        const struct grading *grading = prop_grade(&prop);
        for (size_t i = 0; i < count; i++)
            expect_over(grading, kinds[i], prop.wirings[i].dots);
        stage_expect_findings(grading, count);
        prop_expect_measured(grading);
    }
}

static void test_names_single_dots(void **state)
{
    (void)state;
    static const enum finding_kind kinds[] = {FINDING_MISSING_DOT, FINDING_STUCK_DOT,
                                              FINDING_WEAK_DOT, FINDING_WEAK_DOT,
                                              FINDING_SHORTED_DOTS};
    expect_kinds((struct prop){.ghost = 0.05,
                               .tilt_deg = -4,
                               .wirings = {{WIRING_HELD, {0, 0, 1, 1}, 0},
                                           {WIRING_HELD, {COLUMNS - 1, ROWS - 1, 1, 1}, 1},
                                           {WIRING_WEAK, {12, 3, 1, 1}, 0.7},
                                           {WIRING_HELD, {17, 11, 1, 1}, 0.5},
                                           {WIRING_JOINED, {6, 12, 2, 1}, 0}}},
                 kinds, COUNT_OF(kinds));
}

static void test_merges_dots_into_rows_columns_and_characters(void **state)
{
    (void)state;
    static const enum finding_kind kinds[] = {FINDING_STUCK_CHARACTER, FINDING_WEAK_COLUMN,
                                              FINDING_MISSING_ROW, FINDING_MISSING_COLUMN};
    expect_kinds((struct prop){.wirings = {{WIRING_HELD, {20, 8, 10, 8}, 1},
                                           {WIRING_WEAK, {7, 8, 1, 8}, 0.5},
                                           {WIRING_HELD, {15, 3, 15, 1}, 0},
                                           {WIRING_HELD, {2, 0, 1, ROWS}, 0}}},
                 kinds, COUNT_OF(kinds));
}

static void test_dead_outermost_lines_are_not_taken_for_the_edge(void **state)
{
    (void)state;
    const struct grading *grading = prop_grade(&(struct prop){
        .wirings = {{WIRING_HELD, {0, 0, COLUMNS, 1}, 0}, {WIRING_HELD, {0, 8, COLUMNS, 1}, 0}}});
    expect_over(grading, FINDING_MISSING_ROW, (struct box){0, 0, COLUMNS, 1});
    expect_over(grading, FINDING_MISSING_ROW, (struct box){0, 8, COLUMNS, 1});
    stage_expect_findings(grading, 2);
}

static void test_places_what_works_by_the_lit_window(void **state)
{
    (void)state;
    static const enum finding_kind missing[] = {FINDING_MISSING_CHARACTER};
    static const enum finding_kind stuck[] = {FINDING_STUCK_CHARACTER};
    expect_kinds((struct prop){.wirings = {{WIRING_HELD, {0, 0, 10, ROWS}, 0}}}, missing, 1);
    expect_kinds((struct prop){.wirings = {{WIRING_HELD, {0, 0, COLUMNS, 8}, 1}}}, stuck, 1);
}

static void test_half_a_display_is_weak_against_the_other_half(void **state)
{
    (void)state;
    static const enum finding_kind kinds[] = {FINDING_WEAK_CHARACTER};
    expect_kinds((struct prop){.wirings = {{WIRING_WEAK, {15, 0, 15, ROWS}, 0.5}}}, kinds, 1);
}

static void expect_only(const struct grading *grading, enum finding_kind kind, const char *detail)
{
    stage_expect_findings(grading, 1);
    assert_string_equal(finding_kind_names[grading->findings.items[0].kind],
                        finding_kind_names[kind]);
    assert_contains(grading->findings.items[0].detail, detail);
}

static void test_lit_glass_that_shows_nothing_is_no_display(void **state)
{
    (void)state;
    expect_only(prop_grade(&(struct prop){.wirings = {{WIRING_HELD, {0, 0, COLUMNS, ROWS}, 0}}}),
                FINDING_NO_DISPLAY, "no dot changes");
}

static void test_tells_another_module(void **state)
{
    (void)state;
    struct geometry other = prop_geometry(true);
    expect_only(prop_grade(&(struct prop){.other = &other}), FINDING_WRONG_MODULE, "bright dots");

    for (int more = -2; more <= 1; more += 3) {
        other = prop_geometry(false);
        other.columns += more;
        other.active_mm.x += more * other.cell_pitch_mm.x;
        other.view_mm.x += more * other.cell_pitch_mm.x;
        expect_only(prop_grade(&(struct prop){.other = &other}), FINDING_WRONG_MODULE,
                    more < 0 ? "4 x 2 characters" : "7 x 2 characters");
    }

    other = prop_geometry(false);
    other.dot_mm.y = 0.55;
    other.dot_pitch_mm.y = 0.6;
    other.cell_pitch_mm.y = 5.35;
    other.active_mm.y = 10.1;
    expect_only(prop_grade(&(struct prop){.other = &other}), FINDING_WRONG_MODULE, "as tall");
}

static bool repeat_a_cell(const struct grader *grader, const char *name, struct page *page)
{
    (void)grader, (void)name;
    page->codes[1][4] = page->codes[1][0];
    return true;
}

static bool draw_backslash(const struct grader *grader, const char *name, struct page *page)
{
    (void)grader;
    if (text_equal(name, "font")) {
        assert_int_equal(page->codes[0][0], '\\');
        page->codes[0][0] = 0;
        page->custom[0] = (struct glyph){{0, 0x10, 0x08, 0x04, 0x02, 0x01, 0, 0}};
    }
    return true;
}

static void test_tells_wrong_addresses_from_a_wrong_font(void **state)
{
    (void)state;
    expect_only(prop_grade(&(struct prop){.stray = repeat_a_cell}), FINDING_WRONG_PICTURE,
                "character 4 of line 1");
    expect_only(prop_grade(&(struct prop){.stray = draw_backslash}), FINDING_WRONG_FONT, "0x5C");
}

static bool draw_second_seven(const struct grader *grader, const char *name, struct page *page)
{
    (void)grader;
    if (!text_equal(name, "font"))
        return true;
    struct error err;
    struct font *font = font_open("A00", &err);
    assert_ok(font, err);
    for (size_t i = 0; i < font->count; i++)
        if (font->items[i].code == '7')
            page->custom[0] = font->items[i].glyph;
    assert_memory_not_equal(&page->custom[0], font_glyph(font, '7'), sizeof(struct glyph));
    font_close(font);
    uint8_t *seven = memchr(page->codes, '7', sizeof page->codes);
    require(seven, "the font page has no 7");
    *seven = 0;
    return true;
}

static void test_accepts_every_form_that_the_font_lists(void **state)
{
    (void)state;
    stage_expect_findings(prop_grade(&(struct prop){.stray = draw_second_seven}), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_names_single_dots),
        cmocka_unit_test(test_merges_dots_into_rows_columns_and_characters),
        cmocka_unit_test(test_dead_outermost_lines_are_not_taken_for_the_edge),
        cmocka_unit_test(test_places_what_works_by_the_lit_window),
        cmocka_unit_test(test_half_a_display_is_weak_against_the_other_half),
        cmocka_unit_test(test_lit_glass_that_shows_nothing_is_no_display),
        cmocka_unit_test(test_tells_another_module),
        cmocka_unit_test(test_tells_wrong_addresses_from_a_wrong_font),
        cmocka_unit_test(test_accepts_every_form_that_the_font_lists),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
