/* One document of every kind of block, read back from each format by other programs. */
#include <stdio.h>

#include "base/file.h"
#include "base/image/image.h"
#include "base/text/text.h"
#include "reports/charts/charts.h"
#include "reports/document/document.h"
#include "tests/support/harness.h"

#define NAMES "深圳液晶 Müller Łódź"
#define MARKUP "<script>\"&'</script>"
#define FORMULA "=HYPERLINK(\"x\",1)"
#define ROWS 120

static struct bytes jpeg;

static void add_charts(struct document *document)
{
    const struct chart_frame frame = {.title = MARKUP};
    const double values[] = {1, 1, 1};
    const struct chart_limit none = {.value = NAN};
    document_chart(document, chart_histogram(&frame, &(struct series){values, .count = 3},
                                             (struct chart_limit){1, true}, none));
    document_chart(document, chart_histogram(&frame, &(struct series){0}, none, none));
    struct pareto_bar bars[20] = {0};
    for (size_t i = 0; i < COUNT_OF(bars); i++) {
        bars[i].minor = i + 1;
        TEXT_FORMAT(bars[i].label, "item %zu", i);
    }
    document_chart(document, chart_pareto(&(struct chart_frame){"Pareto", .wide = true}, bars,
                                          COUNT_OF(bars)));
    const struct control_point points[] = {
        {1, {2, 0, 4, 0.7}}, {2, {2, 1, 3, 0.3}}, {5, {2, 0, 4, 0.7}}, {NAN, {NAN, NAN, NAN, NAN}}};
    const char *const labels[] = {"L1", "L2", NAMES, "L4"};
    const bool marked[] = {false, false, true, false};
    document_chart(document, chart_control(&frame, points, labels, marked, COUNT_OF(points)));
    document_chart(document, chart_curves(&frame, NULL, 0));
}

static int build_document(void **state)
{
    static const struct column columns[] = {{"Serial title", 2, false}, {"Reading", 1, true}};
    struct error err;
    struct image *image = image_new(64, 32, 3);
    assert_ok(image_encode_jpeg(image, 80, &jpeg, &err), err);
    image_free(image);

    struct document *document = document_new(&(struct document_setup){"Title", MARKUP, true});
    document_banner(document, TONE_BAD, "REJECTED", "%s\nsecond line", NAMES);
    document_note(document, TONE_WARN, "bad \xff bytes\x01here");
    block_fact(document_facts(document, 2), "Supplier", "%s", FORMULA);
    document_heading(document, MARKUP);
    struct block *table = document_table(document, "Not/a:sheet name", columns, COUNT_OF(columns));
    for (int row = 0; row < ROWS; row++) {
        block_cell(table, TONE_PLAIN, "unit-%03d", row);
        block_figure(table, TONE_PLAIN, row ? -(double)row : NAN, 1);
    }
    struct block *data = document_data(document, "Data", columns, COUNT_OF(columns));
    block_cell(data, TONE_PLAIN, "@sheets only");
    block_figure(data, TONE_PLAIN, 0.123456789, AS_MEASURED);
    add_charts(document);
    block_fact(document_exhibit(document, TONE_BAD, "With picture", &jpeg), "Name", "%s", MARKUP);
    document_exhibit(document, TONE_BAD, "Damaged",
                     &(struct bytes){.data = "\xff\xd8 no", .size = 5});
    document_part(document, "Second part");
    document_signatures(document, (const char *const[]){"Approved by"}, 1);
    *state = document;
    return 0;
}

static int free_document(void **state)
{
    document_free(*state);
    bytes_free(&jpeg);
    return 0;
}

static struct bytes rendered(const struct document *document, enum document_format format)
{
    struct bytes file = {0};
    struct error err;
    assert_ok(document_render(document, format, &file, &err), err);
    return file;
}

/* What `PROGRAM FILE REST` prints of the document. */
static struct bytes read_back(const struct document *document, const char *name,
                              const char *program, const char *rest)
{
    struct error err;
    const char *path = scratch_path(name), *output = scratch_path("output");
    assert_ok(document_write(document, path, &err), err);
    char *command = xasprintf("%s '%s' %s >'%s'", program, path, rest, output);
    assert_int_equal(system(command), 0);
    free(command);
    struct bytes text;
    assert_ok(file_read(output, MEBIBYTE, &text, &err), err);
    return text;
}

static int occurrences(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static void pdf_breaks_tables_and_marks_every_page(void **state)
{
    struct bytes text = read_back(*state, "a.pdf", "pdftotext -layout", "-");
    int pages = occurrences(text.data, "\f");
    char last[32];
    TEXT_FORMAT(last, "Page %d of %d", pages, pages);
    assert_contains(text.data, last);
    assert_int_equal(occurrences(text.data, "VIRTUAL JIG"), pages);
    assert_int_equal(occurrences(text.data, "unit-"), ROWS);
    assert_int_equal(occurrences(text.data, "Serial title"), 3);
    assert_contains(text.data, NAMES);
    assert_contains(text.data, MARKUP);
    assert_contains(text.data, "second line");
    assert_contains(text.data, "missing or damaged");
    assert_contains(text.data, "7 others");
    assert_null(strstr(text.data, "sheets only"));
    bytes_free(&text);

    struct bytes file = rendered(*state, DOCUMENT_PDF);
    assert_non_null(memmem(file.data, file.size, jpeg.data, jpeg.size));
    bytes_free(&file);
}

static void html_keeps_text_as_text_and_needs_no_other_file(void **state)
{
    struct bytes file = rendered(*state, DOCUMENT_HTML);
    assert_null(strstr(file.data, "<script"));
    assert_contains(file.data, "&lt;script&gt;&quot;&amp;");
    assert_contains(file.data, NAMES);
    assert_contains(file.data, "bad \ufffd bytes here");
    assert_contains(file.data, "VIRTUAL JIG");
    assert_int_equal(occurrences(file.data, "src="),
                     occurrences(file.data, "src=\"data:image/jpeg"));
    assert_int_equal(occurrences(file.data, "href=") + occurrences(file.data, "url("), 0);
    assert_int_equal(occurrences(file.data, "\"nan") + occurrences(file.data, "-nan"), 0);
    assert_int_equal(occurrences(file.data, "<svg"), 5);
    bytes_free(&file);
}

static void csv_guards_formulas_but_not_numbers(void **state)
{
    struct bytes file = rendered(*state, DOCUMENT_CSV);
    assert_memory_equal(file.data, "\xef\xbb\xbfTitle,", 9);
    assert_contains(file.data, "Supplier,\"'=HYPERLINK(\"\"x\"\",1)\",,\r\n");
    assert_contains(file.data, "\nunit-000,,,\r\nunit-001,-1.0,,\r\n");
    assert_contains(file.data, "'@sheets only,0.123456789,");
    assert_contains(file.data, "VIRTUAL JIG");
    bytes_free(&file);
}

static void xlsx_has_numbers_and_no_formulas(void **state)
{
    struct bytes xml = read_back(*state, "a.XLSX", "unzip -p", "'xl/*.xml'");
    assert_null(strstr(xml.data, "<f>"));
    assert_null(strstr(xml.data, "<script"));
    assert_contains(xml.data, "<t>=HYPERLINK(");
    assert_contains(xml.data, "<v>-119</v>");
    assert_contains(xml.data, NAMES);
    assert_contains(xml.data, "name=\"Data\"");
    assert_int_equal(occurrences(xml.data, "&amp;CVIRTUAL JIG"), 3);
    assert_int_equal(occurrences(xml.data, "<xdr:pic>"), 6);
    bytes_free(&xml);
}

static void a_bad_path_writes_nothing(void **state)
{
    struct error err;
    assert_false(document_write(*state, scratch_path("a.docx"), &err));
    assert_contains(err.message, ".pdf, .html, .xlsx or .csv");
    assert_false(file_exists(scratch_path("a.docx")));
    assert_false(document_write(*state, scratch_path("nowhere/a.csv"), &err));
    assert_int_equal(err.kind, ERROR_INPUT);
}

static void a_reading_at_a_limit_is_drawn_inside_it(void **state)
{
    (void)state;
    const double values[] = {1.0, 1.5, 1.5001};
    struct drawing *drawing =
        chart_histogram(&(struct chart_frame){.title = ""}, &(struct series){values, .count = 3},
                        (struct chart_limit){1.0, false}, (struct chart_limit){1.5, false});
    double min_x = INFINITY, max_x = 0;
    for (const struct shape *shape = drawing->items; shape < drawing->items + drawing->count;
         shape++) {
        if (shape->kind == SHAPE_LINE && shape->pen.color == INK_BAD) {
            min_x = fmin(min_x, shape->x);
            max_x = fmax(max_x, shape->x);
        }
    }
    int inside = 0, outside = 0;
    for (const struct shape *shape = drawing->items; shape < drawing->items + drawing->count;
         shape++) {
        inside += shape->fill == INK_BAR && shape->x >= min_x && shape->x + shape->width <= max_x;
        outside += shape->fill == INK_BAD && shape->x >= max_x;
    }
    assert_int_equal(inside, 2);
    assert_int_equal(outside, 1);
    drawing_free(drawing);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pdf_breaks_tables_and_marks_every_page),
        cmocka_unit_test(html_keeps_text_as_text_and_needs_no_other_file),
        cmocka_unit_test(csv_guards_formulas_but_not_numbers),
        cmocka_unit_test(xlsx_has_numbers_and_no_formulas),
        cmocka_unit_test(a_bad_path_writes_nothing),
        cmocka_unit_test(a_reading_at_a_limit_is_drawn_inside_it),
    };
    return cmocka_run_group_tests(tests, build_document, free_document);
}
