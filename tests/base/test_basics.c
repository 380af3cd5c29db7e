#include "tests/support/harness.h"

#include <dirent.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/json.h"
#include "base/random.h"
#include "base/text/text.h"
#include "base/text/units.h"

static struct error err;

static void text_is_cut_between_characters(void **state)
{
    (void)state;
    char out[6];
    TEXT_COPY(out, "深圳市");
    assert_string_equal(out, "深");
    TEXT_FORMAT(out, "ab%s", "éé");
    assert_string_equal(out, "abé");
    assert_int_equal(text_valid_utf8("a\xC0\x80", 3), 1);
    assert_int_equal(text_valid_utf8("\xED\xA0\x80", 3), 0);
    json_t *mended = json_text("a\xFF");
    assert_string_equal(json_string_value(mended), "a?");
    json_decref(mended);
}

static void choices_end_in_or_wherever_the_gaps_are(void **state)
{
    (void)state;
    static const char *const names[] = {NULL, "a", "", "b", "c", NULL, ""};
    static const char *const joined[] = {"",       "",          "a",         "a",
                                         "a or b", "a, b or c", "a, b or c", "a, b or c"};
    for (size_t count = 0; count <= COUNT_OF(names); count++) {
        char out[16];
        text_join_choices(out, sizeof out, names, count);
        assert_string_equal(out, joined[count]);
    }
}

static void names_lose_a_scanners_wrapping(void **state)
{
    (void)state;
    char name[8];
    assert_ok(text_clean_name(name, sizeof name, "\x02 AB 1234\u00A0\x03\r\n", "serial", &err),
              err);
    assert_string_equal(name, "AB 1234");
    static const char *const bad[][2] = {{" \r\n", "the serial is empty"},
                                         {"AB 12345", "too long"},
                                         {"A\033[2J", "control character"},
                                         {"A\xFF", "not UTF-8"}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_false(text_clean_name(name, sizeof name, bad[i][0], "serial", &err));
        assert_contains(err.message, bad[i][1]);
    }
}

static void units_convert_only_among_their_own(void **state)
{
    (void)state;
    double factor;
    assert_true(unit_factor("uA", unit_of_name("idd_ma"), &factor));
    assert_near(factor, 0.001, 1e-15);
    assert_false(unit_factor("V", "mA", &factor));
    assert_false(unit_is_known("furlong"));
    assert_string_equal(unit_of_name("contrast_ratio"), "");
}

static void timestamps_are_real_dates_in_utc(void **state)
{
    (void)state;
    char text[TIMESTAMP_SIZE];
    int64_t moment;
    timestamp_format(951782400 + 3661, text);
    assert_string_equal(text, "2000-02-29T01:01:01Z");
    assert_true(timestamp_parse("2000-02-29", &moment));
    assert_int_equal(moment, 951782400);
    assert_false(timestamp_parse("2001-02-29", &moment));
    assert_false(timestamp_parse("2000-02-29T01:01", &moment));
}

/* Lots' recorded draws are replayed from their seeds, so the series may never change. */
static void the_random_series_is_splitmix64(void **state)
{
    (void)state;
    struct random random = {0};
    assert_true(random_next(&random) == 0xE220A8397B1DCDAFU);
    assert_true(random_next(&random) == 0x6E789E6AA1B965F4U);
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static void a_failed_write_leaves_the_old_file(void **state)
{
    (void)state;
    const char *path = scratch_file("only/file", "old");
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, before.rlim_max});
    bool written = file_write(path, "much longer", 11, &err);
    setrlimit(RLIMIT_FSIZE, &before);
    assert_false(written);
    assert_int_equal(err.kind, ERROR_STATION);

    struct bytes text;
    assert_false(file_read(path, 2, &text, &err));
    assert_contains(err.message, "larger than the limit");
    assert_ok(file_read(path, 3, &text, &err), err);
    assert_string_equal(text.data, "old");
    bytes_free(&text);
    struct dirent **entries;
    require(scandir(scratch_path("only"), &entries, is_visible, NULL) == 1, "a draft was left");
    free(entries[0]);
    free(entries);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_is_cut_between_characters),
        cmocka_unit_test(choices_end_in_or_wherever_the_gaps_are),
        cmocka_unit_test(names_lose_a_scanners_wrapping),
        cmocka_unit_test(units_convert_only_among_their_own),
        cmocka_unit_test(timestamps_are_real_dates_in_utc),
        cmocka_unit_test(the_random_series_is_splitmix64),
        cmocka_unit_test(a_failed_write_leaves_the_old_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
