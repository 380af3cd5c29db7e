#include <stdlib.h>
#include <time.h>

#include "base/clock.h"
#include "db/import/date.h"
#include "tests/support/harness.h"

#define DMY (1U << DATE_DMY)
#define MDY (1U << DATE_MDY)
#define YMD (1U << DATE_YMD)

static void common_spellings_are_read(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        unsigned orders;
        const char *utc; /* in the first of them, eight hours ahead of UTC */
    } cases[] = {
        {"2026-03-01", DATE_ANY_ORDER, "2026-03-01T00:00:00Z"},
        {"2026-03-01T08:30:15Z", DATE_ANY_ORDER, "2026-03-01T08:30:15Z"},
        {"2026-03-01 08:30:15.250+02:00", DATE_ANY_ORDER, "2026-03-01T06:30:15Z"},
        {"2026-03-01T08:30-0500", DATE_ANY_ORDER, "2026-03-01T13:30:00Z"},
        {"2026/3/1 8:30", DATE_ANY_ORDER, "2026-03-01T00:30:00Z"},
        {"20260301T083015Z", DATE_ANY_ORDER, "2026-03-01T08:30:15Z"},
        {"20260301083015", DATE_ANY_ORDER, "2026-03-01T00:30:15Z"},
        {"20260301", DATE_ANY_ORDER, "2026-03-01T00:00:00Z"},
        {"2026年3月1日 下午 1:05", DATE_ANY_ORDER, "2026-03-01T05:05:00Z"},
        {"1-Mar-26", DATE_ANY_ORDER, "2026-03-01T00:00:00Z"},
        {"Sunday, March 1st, 2026 12:10 a.m.", DATE_ANY_ORDER, "2026-02-28T16:10:00Z"},
        {"Sun, 01 Mar 2026 08:30:00 GMT", DATE_ANY_ORDER, "2026-03-01T08:30:00Z"},
        {"46082", DATE_ANY_ORDER, "2026-03-01T00:00:00Z"},
        {"46082,5", DATE_ANY_ORDER, "2026-03-01T04:00:00Z"},
        {"01.03.2026", DMY, "2026-03-01T00:00:00Z"},
        {"01/03/2026", DMY | MDY, "2026-03-01T00:00:00Z"},
        {"25/03/2026", DMY, "2026-03-25T00:00:00Z"},
        {"3/25/26 12:00 PM", MDY, "2026-03-25T04:00:00Z"},
        {"25/03/26", DMY | YMD, "2026-03-25T00:00:00Z"},
    };
    setenv("TZ", "CST-8", 1);
    tzset();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        require(date_orders(cases[i].text) == cases[i].orders, "%s", cases[i].text);
        struct written_date date;
        assert_true(date_read(cases[i].text, __builtin_ctz(cases[i].orders), &date));
        char utc[TIMESTAMP_SIZE];
        timestamp_format(date_to_unix(&date), utc);
        assert_string_equal(utc, cases[i].utc);
    }
}

static void what_is_no_date_is_refused(void **state)
{
    (void)state;
    const char *const texts[] = {
        "2026-02-30", "2026-13-01",       "31/31/2026",          "March 2026",
        "yesterday",  "2026-03-01 24:00", "2026-03-01 10:61",    "12",
        "1/2/3/4",    "########",         "2026-03-01 13:00 PM", "0001-01-01"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        require(!date_orders(texts[i]), "%s", texts[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(common_spellings_are_read),
        cmocka_unit_test(what_is_no_date_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
