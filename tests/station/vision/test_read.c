#include "tests/support/harness.h"

#include "station/vision/text/transcript.h"
#include "tests/support/drawn_photo.h"

#define TEXT "Lot 47: pass    |Idd 1.2 mA [w]  "

static const struct glyph block = {{31, 31, 31, 31, 31, 31, 31, 31}};
static const struct glyph checkerboard = {{21, 10, 21, 10, 21, 10, 21, 10}};
static struct font *font;
static struct text_reading reading;
static struct error err;

static int open_font(void **state)
{
    (void)state;
    font = font_open("A00", &err);
    return font ? 0 : -1;
}

static int close_font(void **state)
{
    (void)state;
    font_close(font);
    return 0;
}

static bool read_as(const struct drawn_photo *photo, int columns, int rows, bool with_corners)
{
    struct xy corners[4];
    struct image *image = drawn_photo_render(photo, 1, corners);
    struct read_request request = {columns, rows, font, with_corners ? corners : NULL};
    bool ok = reader_read(&reading, image, &request, &err);
    image_free(image);
    return ok;
}

static void assert_read_dot_for_dot(const struct drawn_photo *photo, bool with_corners)
{
    assert_ok(read_as(photo, photo->columns, photo->rows, with_corners), err);
    for (int row = 0; row < photo->rows; row++)
        for (int column = 0; column < photo->columns; column++)
            assert_memory_equal(&reading.cells[row][column].seen, &photo->cells[row][column],
                                sizeof(struct glyph));
}

static void assert_row(int row, const char *expected)
{
    char text[TRANSCRIPT_ROW_SIZE];
    transcript_text(&reading, row, text);
    assert_string_equal(text, expected);
}

static struct wrong_dots check_against(const char *text)
{
    struct expectation expectation;
    struct read_request request = {reading.grid.columns, reading.grid.rows, font, NULL};
    assert_ok(expectation_parse(&expectation, text, &request, &err), err);
    return expectation_check(&expectation, &reading, font);
}

static void finds_either_polarity_any_way_up(void **state)
{
    (void)state;
    for (int turn = 0; turn < 4; turn++) {
        struct drawn_photo photo = drawn_photo_of(16, 2, TEXT, font);
        photo.px_per_dot = 3;
        photo.negative = turn % 2;
        photo.angle_deg = 90 * turn + 6;
        photo.keystone.x = 0.06;
        assert_read_dot_for_dot(&photo, false);
        assert_int_equal(reading.negative, photo.negative);
        assert_row(0, "Lot 47: pass    ");
    }
}

static void places_a_lone_word_by_the_window(void **state)
{
    (void)state;
    struct drawn_photo photo = drawn_photo_of(16, 2, "|       Ready", font);
    photo.undriven = 0;
    assert_read_dot_for_dot(&photo, false);
}

static void places_a_short_line_in_a_window_with_wide_margins(void **state)
{
    (void)state;
    struct drawn_photo photo = drawn_photo_of(16, 2, "Soil", font);
    photo.undriven = 0;
    photo.margin_dots = 9;
    photo.keystone.x = -0.08;
    for (photo.seed = 0; photo.seed < 4; photo.seed++) {
        photo.negative = photo.seed % 2;
        assert_read_dot_for_dot(&photo, false);
    }
}

/* With one dot out of the L's stroke, one in a blank, and one beside a stroke. */
static struct drawn_photo faulty_photo(void)
{
    struct drawn_photo photo = drawn_photo_of(16, 2, TEXT, font);
    drawn_photo_flip_dot(&photo, 0, 3);
    drawn_photo_flip_dot(&photo, 17, 2);
    drawn_photo_flip_dot(&photo, 3, 11);
    return photo;
}

static void reads_across_the_edge_of_a_reflection(void **state)
{
    (void)state;
    struct drawn_photo photo = faulty_photo();
    photo.glare = 0.2;
    photo.cells[0][13] = photo.cells[0][14] = photo.cells[0][15] = block;
    for (int i = 0; i < 4; i++) {
        photo.negative = i % 2;
        assert_read_dot_for_dot(&photo, i / 2);
    }
}

static void a_shadow_is_not_a_dot(void **state)
{
    (void)state;
    static const struct xy shifts[] = {{1, 1}, {-0.6, 1.4}, {1.3, -0.4}};
    struct drawn_photo photo = faulty_photo();
    photo.shadow = 0.7;
    photo.keystone = (struct xy){0.08, -0.1};
    for (size_t i = 0; i < 2 * COUNT_OF(shifts); i++) {
        photo.shadow_dots = shifts[i / 2];
        assert_read_dot_for_dot(&photo, i % 2);
    }
}

static void loose_corners_do_not_shift_the_middle_of_a_long_display(void **state)
{
    (void)state;
    struct drawn_photo photo =
        drawn_photo_of(40, 2, "The quick brown fox jumps over the lazy|dog 0123456789", font);
    photo.px_per_dot = 3;
    for (photo.seed = 0; photo.seed < 3; photo.seed++)
        assert_read_dot_for_dot(&photo, true);
}

static void the_font_never_hides_a_wrong_dot(void **state)
{
    (void)state;
    struct drawn_photo photo = drawn_photo_of(16, 2, TEXT, font);
    drawn_photo_flip_dot(&photo, 0, 3);  /* out of the L's stroke */
    drawn_photo_flip_dot(&photo, 17, 2); /* into a blank */
    assert_read_dot_for_dot(&photo, true);
    assert_row(0, "Lot 47: pass    ");
    assert_false(reading.cells[0][0].exact);

    struct wrong_dots wrong = check_against(TEXT);
    require(wrong.count == 2, "%zu wrong dots", wrong.count);
    assert_true(wrong.items[0].column == 0 && wrong.items[0].row == 3 && !wrong.items[0].driven);
    assert_true(wrong.items[1].column == 17 && wrong.items[1].row == 2 && wrong.items[1].driven);
    free(wrong.items);
    wrong = check_against("?ot?47: pass|Idd 1.2 mA [w]");
    assert_int_equal(wrong.count, 0);
}

static void every_form_of_a_glyph_is_right(void **state)
{
    (void)state;
    struct drawn_photo photo = drawn_photo_of(8, 2, "7 ~\\|Form", font);
    photo.cells[0][1] = (struct glyph){{31, 1, 2, 4, 8, 8, 8, 0}};
    photo.cells[0][4] = block;
    photo.cells[0][5] = (struct glyph){{0, 10, 31, 31, 14, 4, 0, 0}};
    assert_read_dot_for_dot(&photo, true);
    assert_row(0, "77→¥█?  ");
    assert_int_equal(check_against("77→¥█?|Form").count, 0);
}

static void test_patterns_show_their_wrong_dots(void **state)
{
    (void)state;
    for (int i = 0; i < 4; i++) {
        struct drawn_photo photo = drawn_photo_of(8, 2, "", font);
        drawn_photo_fill(&photo, i < 2 ? checkerboard : block);
        photo.negative = i % 2;
        photo.blur_dots = 0.35;
        drawn_photo_flip_dot(&photo, 12, 4);
        drawn_photo_flip_dot(&photo, 31, 10);
        assert_read_dot_for_dot(&photo, i % 2);
    }
}

static void visible_undriven_cells_are_not_driven(void **state)
{
    (void)state;
    struct drawn_photo photo = drawn_photo_of(8, 2, "", font);
    photo.undriven = 0.25;
    assert_read_dot_for_dot(&photo, true);
    for (int column = 0; column < photo.columns; column++)
        photo.cells[0][column] = block;
    assert_read_dot_for_dot(&photo, true);
}

static void says_why_nothing_was_read(void **state)
{
    (void)state;
    struct drawn_photo photo = drawn_photo_of(16, 2, "Sixteen letters.|and sixteen more", font);
    photo.px_per_dot = 3;
    assert_false(read_as(&photo, 8, 2, false));
    assert_contains(err.message, "more characters than 8x2");
    assert_false(read_as(&photo, 40, 2, false));
    assert_contains(err.message, "run off the picture");
    photo.without_module = true;
    assert_false(read_as(&photo, 16, 2, false));
    assert_contains(err.message, "no 16x2 display was found");
    assert_int_equal(err.kind, ERROR_STATION);
}

static void tiny_and_blank_pictures_hold_no_display(void **state)
{
    (void)state;
    static const int sizes[][2] = {{1, 1}, {300, 2}, {2, 300}, {40, 12}, {200, 100}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        struct image *image = image_new(sizes[i][0], sizes[i][1], i % 2 ? 1 : 3);
        assert_false(reader_read(&reading, image, &(struct read_request){1, 1, font, NULL}, &err));
        image_free(image);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_either_polarity_any_way_up),
        cmocka_unit_test(places_a_lone_word_by_the_window),
        cmocka_unit_test(places_a_short_line_in_a_window_with_wide_margins),
        cmocka_unit_test(reads_across_the_edge_of_a_reflection),
        cmocka_unit_test(a_shadow_is_not_a_dot),
        cmocka_unit_test(loose_corners_do_not_shift_the_middle_of_a_long_display),
        cmocka_unit_test(the_font_never_hides_a_wrong_dot),
        cmocka_unit_test(every_form_of_a_glyph_is_right),
        cmocka_unit_test(test_patterns_show_their_wrong_dots),
        cmocka_unit_test(visible_undriven_cells_are_not_driven),
        cmocka_unit_test(says_why_nothing_was_read),
        cmocka_unit_test(tiny_and_blank_pictures_hold_no_display),
    };
    return cmocka_run_group_tests(tests, open_font, close_font);
}
