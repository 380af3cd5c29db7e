#include "base/text/text.h"

#include <ctype.h>
#include <errno.h>
#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <wchar.h>
#include <wctype.h>

void text_vformat(char *out, size_t size, const char *format, va_list args)
{
    int length = vsnprintf(out, size, format, args);
    if (length < 0)
        out[0] = '\0';
    else if ((size_t)length >= size)
        out[text_valid_utf8(out, size - 1)] = '\0';
}

void text_format(char *out, size_t size, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    text_vformat(out, size, format, args);
    va_end(args);
}

void text_append(char *out, size_t size, const char *format, ...)
{
    size_t used = strlen(out);
    va_list args;
    va_start(args, format);
    text_vformat(out + used, size - used, format, args);
    va_end(args);
}

void text_copy(char *out, size_t size, const char *text)
{
    if (!text)
        text = "";
    size_t length = strnlen(text, size);
    if (length == size)
        length = text_valid_utf8(text, size - 1);
    memmove(out, text, length);
    out[length] = '\0';
}

bool text_equal(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

bool text_equal_nocase(const char *a, const char *b)
{
    return strcasecmp(a, b) == 0;
}

bool text_starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

void text_lower(char *text)
{
    for (; *text; text++)
        *text = (char)tolower((unsigned char)*text);
}

void text_upper(char *text)
{
    for (; *text; text++)
        *text = (char)toupper((unsigned char)*text);
}

static locale_t unicode;

static void load_unicode(void)
{
    unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
}

static bool is_blank_or_stop(wchar_t letter)
{
    return letter && wcschr(L" \u00A0\u3000.,\u3002", letter);
}

/* Steps over the next character that matters in a name. 0 at the end, and at a byte that is not
 * UTF-8. */
static wint_t take_upper(const char **text)
{
    wchar_t letter;
    do {
        size_t length = mbrtowc(&letter, *text, MB_CUR_MAX, &(mbstate_t){0});
        if (length > MB_CUR_MAX)
            return 0;
        *text += length;
        if (letter >= L'\uFF01' && letter <= L'\uFF5E') /* the full-width forms of ASCII */
            letter -= L'\uFF01' - L'!';
    } while (is_blank_or_stop(letter));
    return towupper((wint_t)letter);
}

bool text_same_name(const char *a, const char *b)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_unicode);
    if (text_equal_nocase(a, b))
        return true;
    locale_t before = uselocale(unicode);
    wint_t left, right;
    do {
        left = take_upper(&a);
        right = take_upper(&b);
    } while (left && left == right);
    uselocale(before);
    return left == right && !*a && !*b;
}

int text_index(const char *name, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (names[i] && text_equal_nocase(name, names[i]))
            return (int)i;
    return -1;
}

void text_join_choices(char *out, size_t size, const char *const *names, size_t count)
{
    out[0] = '\0';
    while (count && (!names[count - 1] || !*names[count - 1]))
        count--;
    for (size_t i = 0; i < count; i++)
        if (names[i] && *names[i])
            text_append(out, size, "%s%s", !*out ? "" : i + 1 == count ? " or " : ", ", names[i]);
}

/* The length of the blank that starts `text`, or 0. */
static size_t blank_length(const char *text)
{
    static const char *const wide[] = {"\u00A0", "\u200B", "\u202F", "\u3000", "\uFEFF"};
    unsigned char first = (unsigned char)*text;
    if (first < 0x80)
        return first && (first <= ' ' || first == 0x7F);
    for (size_t i = 0; i < COUNT_OF(wide); i++)
        if (text_starts_with(text, wide[i]))
            return strlen(wide[i]);
    return 0;
}

char *text_trim(char *text)
{
    while (blank_length(text))
        text += blank_length(text);
    char *end = text;
    for (char *at = text; *at;) {
        size_t blank = blank_length(at);
        at += blank ? blank : 1;
        if (!blank)
            end = at;
    }
    *end = '\0';
    return text;
}

/* The length of the well-formed character at `at`, or 0. */
static size_t character_length(const unsigned char *at, size_t left)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (at[0] < 0x80)
        return 1;
    size_t length = at[0] >= 0xF8 ? 0 : at[0] >= 0xF0 ? 4 : at[0] >= 0xE0 ? 3 : 2;
    if (at[0] < 0xC0 || !length || length > left)
        return 0;
    uint32_t code = at[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < smallest[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

size_t text_valid_utf8(const char *text, size_t size)
{
    size_t at = 0;
    while (at < size) {
        size_t length = character_length((const unsigned char *)text + at, size - at);
        if (!length)
            break;
        at += length;
    }
    return at;
}

bool text_to_number(const char *text, double *value)
{
    /* strtod alone would take hexadecimal, "nan" and "inf". */
    if (!*text || text[strspn(text, "0123456789+-.eE")])
        return false;
    char *end;
    *value = strtod(text, &end);
    return !*end && isfinite(*value);
}

bool text_to_integer(const char *text, int64_t *value)
{
    char *end;
    errno = 0;
    *value = strtoll(text, &end, 10);
    return *text && !*end && errno == 0;
}
