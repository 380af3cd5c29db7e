#include "db/import/date.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include "base/clock.h"
#include "base/text/text.h"

#define FIRST_YEAR 1970
#define LAST_YEAR 2199
#define MAX_OFFSET_HOURS 14

/* Spreadsheets count days from 30 December 1899. Only those of 1982 to 2119 are taken as dates. */
#define SERIAL_OF_1970 25569
#define FIRST_SERIAL 30000
#define LAST_SERIAL 80000

const char *const date_order_names[DATE_ORDER_COUNT] = {"dmy", "mdy", "ymd"};

static const char *const month_names[] = {"january",   "february", "march",    "april",
                                          "may",       "june",     "july",     "august",
                                          "september", "october",  "november", "december"};
static const char *const weekday_names[] = {"monday", "tuesday",  "wednesday", "thursday",
                                            "friday", "saturday", "sunday"};
static const char *const fillers[] = {"t", "st", "nd", "rd", "th", "at", "of"};

/* What the text holds, before its numbers are given their meanings. */
struct spelling {
    int numbers[3];
    int digits[3];
    int count;
    int month;    /* from its name, or 0 */
    bool dotted;  /* 1.3.2026, which nobody writes with the month first */
    int half_day; /* 1 for a.m., 2 for p.m. */
    int hour;
    int seconds; /* past the hour */
    struct written_date date;
};

static int take_digits(const char **at, size_t count)
{
    int number = 0;
    for (; count && isdigit((unsigned char)**at); count--)
        number = number * 10 + *(*at)++ - '0';
    return number;
}

static bool take_time(const char **at, struct spelling *spelling)
{
    if (spelling->date.has_time)
        return false;
    spelling->date.has_time = true;
    spelling->hour = take_digits(at, 2);
    for (int scale = 60; scale && **at == ':'; scale /= 60) {
        ++*at;
        if (strspn(*at, DECIMAL_DIGITS) != 2 || **at > '5')
            return false;
        spelling->seconds += take_digits(at, 2) * scale;
    }
    if (**at == '.' || **at == ',')
        *at += 1 + strspn(*at + 1, DECIMAL_DIGITS);
    return spelling->hour < 24;
}

static bool take_offset(const char **at, struct spelling *spelling)
{
    int sign = *(*at)++ == '-' ? -1 : 1;
    int hours = take_digits(at, 2);
    *at += **at == ':';
    int minutes = take_digits(at, 2);
    spelling->date.has_zone = true;
    spelling->date.offset_s = sign * (hours * S_PER_HOUR + minutes * 60);
    return hours <= MAX_OFFSET_HOURS && minutes < 60;
}

static bool take_number(const char **at, size_t digits, struct spelling *spelling)
{
    if (spelling->count == 3 || digits > 4 || digits == 3)
        return false;
    spelling->digits[spelling->count] = (int)digits;
    spelling->numbers[spelling->count++] = take_digits(at, digits);
    spelling->dotted |= **at == '.';
    return true;
}

/* 083015, as in 20260301T083015. */
static bool take_bare_time(const char **at, struct spelling *spelling)
{
    spelling->date.has_time = true;
    spelling->hour = take_digits(at, 2);
    int minutes = take_digits(at, 2);
    int seconds = take_digits(at, 2);
    spelling->seconds = minutes * 60 + seconds;
    return spelling->hour < 24 && minutes < 60 && seconds < 60;
}

static bool take_figures(const char **at, struct spelling *spelling)
{
    size_t digits = strspn(*at, DECIMAL_DIGITS);
    if ((*at)[digits] == ':')
        return digits <= 2 && take_time(at, spelling);
    if (digits == strlen("hhmmss") && spelling->count == 3 && !spelling->date.has_time)
        return take_bare_time(at, spelling);
    if ((digits == strlen("YYYYMMDD") || digits == strlen("YYYYMMDDhhmmss")) && !spelling->count)
        return take_number(at, 4, spelling) && take_number(at, 2, spelling) &&
               take_number(at, 2, spelling);
    return take_number(at, digits, spelling);
}

/* From 1, by three letters or more; 0 if it is none of them. */
static int find_name(const char *word, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count && strlen(word) >= 3; i++)
        if (strncasecmp(word, names[i], strlen(word)) == 0)
            return (int)i + 1;
    return 0;
}

static bool take_word(const char **at, struct spelling *spelling)
{
    char word[12] = "";
    for (size_t length = 0; (isalpha((unsigned char)**at) || **at == '.'); ++*at)
        if (**at != '.' && length + 1 < sizeof word)
            word[length++] = **at;
    int month = find_name(word, month_names, COUNT_OF(month_names));
    int half_day = 1 + text_index(word, (const char *[]){"am", "pm"}, 2);
    if (month && !spelling->month)
        spelling->month = month;
    else if (half_day)
        spelling->half_day = half_day;
    else if (text_index(word, (const char *[]){"z", "utc", "gmt"}, 3) >= 0)
        spelling->date.has_zone = true;
    else
        return find_name(word, weekday_names, COUNT_OF(weekday_names)) ||
               text_index(word, fillers, COUNT_OF(fillers)) >= 0;
    return true;
}

static bool take_mark(const char **at, struct spelling *spelling)
{
    static const char *const marks[] = {"上午", "下午", " ",  "/",  "-",      ".",
                                        ",",    "年",   "月", "日", "\u00A0", "\u202F"};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (text_starts_with(*at, marks[i])) {
            *at += strlen(marks[i]);
            if (i < 2) /* a.m. and p.m. in Chinese */
                spelling->half_day = (int)i + 1;
            return true;
        }
    }
    return false;
}

static bool spell(const char *at, struct spelling *spelling)
{
    *spelling = (struct spelling){0};
    bool ok = true;
    while (ok && *at) {
        if (isdigit((unsigned char)*at))
            ok = take_figures(&at, spelling);
        else if (isalpha((unsigned char)*at))
            ok = take_word(&at, spelling);
        else if (spelling->date.has_time && strchr("+-", *at) && isdigit((unsigned char)at[1]))
            ok = take_offset(&at, spelling);
        else
            ok = take_mark(&at, spelling);
    }
    return ok && spelling->count == (spelling->month ? 2 : 3) &&
           (!spelling->half_day || spelling->hour <= 12);
}

static bool read_spelling(const struct spelling *spelling, enum date_order order,
                          struct written_date *date)
{
    const int *numbers = spelling->numbers;
    int last = spelling->count - 1;
    bool year_first = spelling->digits[0] == 4 || (order == DATE_YMD && !spelling->month);
    int year_digits = spelling->digits[year_first ? 0 : last];
    int year = numbers[year_first ? 0 : last] + (year_digits == 2 ? 2000 : 0);
    int day = year_first ? numbers[last] : numbers[order == DATE_MDY && !spelling->month];
    int month = spelling->month ? spelling->month : numbers[year_first || order == DATE_DMY];
    int hour = spelling->hour;
    if (spelling->half_day)
        hour = hour % 12 + (spelling->half_day - 1) * 12;

    struct tm parts = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    *date = spelling->date;
    date->wall_s = timegm(&parts) + hour * S_PER_HOUR + spelling->seconds;
    return year >= FIRST_YEAR && year <= LAST_YEAR && parts.tm_mon == month - 1 &&
           parts.tm_mday == day;
}

static bool read_serial(const char *text, struct written_date *date)
{
    char number[32];
    TEXT_COPY(number, text);
    char *comma = strchr(number, ',');
    if (comma)
        *comma = '.';
    double days;
    if (!text_to_number(number, &days) || days < FIRST_SERIAL || days > LAST_SERIAL)
        return false;
    *date = (struct written_date){.wall_s = llround((days - SERIAL_OF_1970) * S_PER_DAY),
                                  .has_time = days != floor(days)};
    return true;
}

bool date_read(const char *text, enum date_order order, struct written_date *date)
{
    struct spelling spelling;
    return spell(text, &spelling) ? read_spelling(&spelling, order, date) : read_serial(text, date);
}

unsigned date_orders(const char *text)
{
    struct spelling spelling;
    struct written_date date;
    if (!spell(text, &spelling))
        return read_serial(text, &date) ? DATE_ANY_ORDER : 0;
    if (spelling.month || spelling.digits[0] == 4)
        return read_spelling(&spelling, DATE_YMD, &date) ? DATE_ANY_ORDER : 0;
    unsigned orders = 0;
    for (enum date_order order = 0; order < DATE_ORDER_COUNT; order++)
        orders |= (unsigned)read_spelling(&spelling, order, &date) << order;
    return spelling.dotted && (orders & 1U << DATE_DMY) ? orders & ~(1U << DATE_MDY) : orders;
}

int64_t date_to_unix(const struct written_date *date)
{
    if (date->has_zone || !date->has_time)
        return date->wall_s - date->offset_s;
    time_t wall = (time_t)date->wall_s;
    struct tm parts;
    gmtime_r(&wall, &parts);
    parts.tm_isdst = -1;
    return mktime(&parts);
}
