#include "base/text/number.h"

#include <ctype.h>
#include <string.h>

#include "base/text/text.h"

#define FULL_WIDTH_SHIFT 0x60

/* Copies with every spelling of minus as '-', and every blank that parts thousands as '\''. */
static bool to_ascii(const char *text, char *out, size_t size)
{
    static const char *const swaps[][2] = {
        {"\u2212", "-"}, {"\u2013", "-"}, {" ", "'"},      {"\u00A0", "'"},
        {"\u202F", "'"}, {"\u2009", "'"}, {"\u2019", "'"},
    };
    size_t length = 0;
    while (*text && length + 1 < size) {
        size_t used = 1;
        out[length] = *text;
        if (strncmp(text, "\xEF\xBC", 2) == 0 && text[2]) { /* full-width, from an Asian keyboard */
            out[length] = (char)((unsigned char)text[2] - FULL_WIDTH_SHIFT);
            used = 3;
        }
        for (size_t i = 0; i < COUNT_OF(swaps) && !isdigit((unsigned char)*text); i++)
            if (text_starts_with(text, swaps[i][0])) {
                out[length] = swaps[i][1][0];
                used = strlen(swaps[i][0]);
            }
        text += used;
        length++;
    }
    out[length] = '\0';
    return !*text;
}

/* Whether the `length` characters are 1 to 3 digits and then groups of 3, all parted alike. */
static bool in_thousands(const char *digits, size_t length)
{
    size_t lead = strspn(digits, DECIMAL_DIGITS);
    if (lead < 1 || lead > 3 || digits[0] == '0' || lead >= length || (length - lead) % 4)
        return false;
    for (size_t at = lead; at < length; at += 4)
        if (digits[at] != digits[lead] || strspn(digits + at + 1, DECIMAL_DIGITS) != 3)
            return false;
    return true;
}

/* The last point or comma, unless it repeats and so parts thousands. */
static char *decimal_mark_in(char *digits)
{
    char *point = strrchr(digits, '.'), *comma = strrchr(digits, ',');
    char *last = !comma || (point && point > comma) ? point : comma;
    return last && strchr(digits, *last) == last ? last : NULL;
}

bool number_read(const char *text, struct written_number *number)
{
    char ascii[64], plain[64];
    if (!to_ascii(text, ascii, sizeof ascii))
        return false;
    char *digits = ascii + (*ascii == '-' || *ascii == '+');
    char *mark = decimal_mark_in(digits);
    size_t whole = mark ? (size_t)(mark - digits) : strcspn(digits, "eE");
    bool grouped = strspn(digits, DECIMAL_DIGITS) < whole;
    if (grouped && (!in_thousands(digits, whole) || !strchr(".,'", digits[whole - 4])))
        return false;

    *number = (struct written_number){0};
    if (mark) {
        number->mark = *mark == '.' ? MARK_POINT : MARK_COMMA;
        number->doubtful = !grouped && in_thousands(digits, strlen(digits));
        *mark = '.';
    }
    size_t length = 0;
    for (const char *at = ascii; *at; at++)
        if (at < digits || at >= digits + whole || isdigit((unsigned char)*at))
            plain[length++] = *at;
    plain[length] = '\0';
    return text_to_number(plain, &number->value);
}
