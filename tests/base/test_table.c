#include "tests/support/harness.h"

#include "base/bytes.h"
#include "base/table/table.h"

static const struct table_format format = {.required = (const char *const[]){"name", "size_mm", 0}};
static struct error err;

#define PARSE(literal) table_parse("t.csv", literal, sizeof(literal) - 1, &format, &err)

static void expect_one_row(struct table *table, const char *name, double size_mm, size_t line)
{
    assert_ok(table, err);
    assert_int_equal(table_row_count(table), 1);
    struct row row = table_row(table, 0);
    double value;
    assert_ok(row_number(row, "size_mm", &value, &err), err);
    assert_string_equal(row_text(row, "name"), name);
    assert_near(value, size_mm, 1e-12);
    assert_int_equal(row_line(row), line);
    table_close(table);
}

static void expect_refusal(struct table *table, const char *part)
{
    double value;
    require(!table || !row_number(table_row(table, 0), "size_mm", &value, &err), "it was read");
    assert_contains(err.message, part);
    assert_int_equal(err.kind, ERROR_INPUT);
    table_close(table);
}

static void reads_what_spreadsheets_save(void **state)
{
    (void)state;
    expect_one_row(PARSE("name,size_mm\na,0.25"), "a", 0.25, 2);
    expect_one_row(PARSE("\xEF\xBB\xBFname,size_mm\r\na,0.25\r\n"), "a", 0.25, 2);
    expect_one_row(PARSE("name,size_mm\ra,0.25\r"), "a", 0.25, 2);
    expect_one_row(PARSE("sep=;\nName;Size (mm)\n a ;0,25\n"), "a", 0.25, 3);
    expect_one_row(PARSE("name\tsize_mm\na\t0.25 mm\n"), "a", 0.25, 2);
    expect_one_row(PARSE("Defects, week 9,\n,,\nsize_mm,NAME,,\n\n\"0,25\",a,,\n,,,\n"), "a", 0.25,
                   5);
    expect_one_row(PARSE("name,size_mm\n# none yet\nname,size_mm\n4.3\" TFT,2.5E-1\n"), "4.3\" TFT",
                   0.25, 4);
    expect_one_row(PARSE("name,size_mm\n\"a,\n\"\"b\"\"\",\xE2\x88\x92"
                         "1\n"),
                   "a,\n\"b\"", -1, 2);
    expect_one_row(PARSE("name,size_mm\n\"=\"\"007\"\"\",\"1,234.5\"\n"), "007", 1234.5, 2);
    expect_one_row(PARSE("name,size_mm\na,０．２５\n"), "a", 0.25, 2);
    expect_one_row(PARSE("name;size_mm\na;1.234,5\n"), "a", 1234.5, 2);
}

static void decodes_or_names_the_encoding(void **state)
{
    (void)state;
    static const char text[] = "name,size_mm\n\xE9,2\n";
    struct bytes wide = {0};
    for (const char *at = text; *at; at++)
        bytes_add(&wide, (char[]){*at, 0}, 2);
    expect_one_row(table_parse("t.csv", wide.data, wide.size, &format, &err), "é", 2, 2);
    bytes_free(&wide);
    expect_one_row(PARSE(text), "é", 2, 2);

    static const char chinese[] = "name,size_mm\n\xC9\xEE\xDB\xDA,2\n";
    expect_refusal(PARSE(chinese), "t.csv, line 2: the text is not UTF-8");
    struct table_format named = {format.required, "gbk"};
    expect_one_row(table_parse("t.csv", chinese, strlen(chinese), &named, &err), "深圳", 2, 2);
    named.encoding = "klingon";
    expect_refusal(table_parse("t.csv", chinese, strlen(chinese), &named, &err), "'klingon'");
}

static void refuses_what_it_cannot_be_sure_of(void **state)
{
    (void)state;
    expect_refusal(PARSE(""), "t.csv: the file is empty");
    expect_refusal(PARSE("PK\3\4zip"), "workbook");
    expect_refusal(PARSE("name,width\na,1\n"), "no header row has the column 'size_mm'");
    expect_refusal(PARSE("name,size_mm,Name\na,1,b\n"), "line 1: two columns are named 'name'");
    expect_refusal(PARSE("name,size_mm\na,0,25\n"), "line 2: there are more cells");
    expect_refusal(PARSE("name,size_mm\na,1\n\"b,2\nc,3\n"), "line 3: a quotation mark");
    expect_refusal(PARSE("name,size_mm\n\"a,1\n\"b\",2\n"), "line 2: a quotation mark");
    expect_refusal(PARSE("name,size_mm\na,1\0\nb,2\n"), "line 2: a zero byte");
    expect_refusal(PARSE("name,size_mm\na,\"1,250\"\n"), "could be 1.25 or 1250");
    expect_refusal(PARSE("name;size_mm\na;1.250\nb;0,5\n"), "could be 1.25 or 1250");
    expect_refusal(PARSE("name,size_mm\na,nan\n"), "line 2: size_mm is 'nan'");
    expect_refusal(PARSE("name,size_mm\na,1e999\n"), "not a number");
    expect_refusal(PARSE("name,size_mm\na,2 in\n"), "not a number");
    expect_refusal(PARSE("name,size_mm\na,1.2.3\n"), "not a number");
}

static void reads_whole_numbers(void **state)
{
    (void)state;
    struct table *table =
        PARSE("name,size_mm\n\"1,250\",\n\"1,000\",\n12 500,\n40.0,\n2.5,\n1.000,");
    static const int64_t expected[] = {1250, 1000, 12500, 40};
    int64_t value;
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        assert_ok(row_integer(table_row(table, i), "name", &value, &err), err);
        assert_int_equal(value, expected[i]);
    }
    assert_false(row_integer(table_row(table, 4), "name", &value, &err));
    assert_contains(err.message, "not a whole number");
    assert_false(row_integer(table_row(table, 5), "name", &value, &err));
    assert_contains(err.message, "could be 1 or 1000");
    assert_false(row_integer(table_row(table, 0), "size_mm", &value, &err));
    table_close(table);
}

static void holds_to_its_limit_on_rows(void **state)
{
    (void)state;
    struct bytes text = {0};
    bytes_add_text(&text, "name,size_mm\n");
    for (int i = 0; i < TABLE_MAX_ROWS; i++)
        bytes_add(&text, "a\n", 2);
    struct table *table = table_parse("t.csv", text.data, text.size, &format, &err);
    assert_ok(table, err);
    table_close(table);
    bytes_add_text(&text, "a\n");
    expect_refusal(table_parse("t.csv", text.data, text.size, &format, &err), "line 1000002");
    bytes_free(&text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_what_spreadsheets_save),
        cmocka_unit_test(decodes_or_names_the_encoding),
        cmocka_unit_test(refuses_what_it_cannot_be_sure_of),
        cmocka_unit_test(reads_whole_numbers),
        cmocka_unit_test(holds_to_its_limit_on_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
