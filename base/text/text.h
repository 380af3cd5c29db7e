/* UTF-8 strings. The program never calls setlocale, so numbers always have a decimal point. */
#pragma once

#include <stdarg.h>

#include "base/error.h"

/* Bounded formatting. What does not fit is cut between characters, never inside one. */
void text_format(char *out, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);
void text_vformat(char *out, size_t size, const char *format, va_list args) PRINTF_LIKE(3, 0);
void text_append(char *out, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);
void text_copy(char *out, size_t size, const char *text); /* NULL copies as "" */

/* The same, into an array. */
#define TEXT_FORMAT(array, ...) text_format(array, sizeof(array), __VA_ARGS__)
#define TEXT_APPEND(array, ...) text_append(array, sizeof(array), __VA_ARGS__)
#define TEXT_COPY(array, text) text_copy(array, sizeof(array), text)

bool text_equal(const char *a, const char *b);
bool text_equal_nocase(const char *a, const char *b);
bool text_starts_with(const char *text, const char *start);

/* Whatever the letter case, character width, blanks, full stops and commas: "MÜLLER CO." is "Müller
 * Co". */
bool text_same_name(const char *a, const char *b);

/* Where `name` stands in `names`, in any letter case; -1 if it does not. Gaps may be NULL. */
int text_index(const char *name, const char *const *names, size_t count);

/* "a, b or c", leaving out names that are NULL or empty. */
void text_join_choices(char *out, size_t size, const char *const *names, size_t count);

/* In place, and of ASCII letters alone. */
void text_lower(char *text);
void text_upper(char *text);

/* Cuts white space, no-break and zero-width spaces off both ends, in place. */
char *text_trim(char *text);

/* How many of the first `size` bytes are well-formed UTF-8. */
size_t text_valid_utf8(const char *text, size_t size);

#define DECIMAL_DIGITS "0123456789"

/* The whole of `text` as a finite decimal number, or as a whole one. */
MUST_CHECK bool text_to_number(const char *text, double *value);
MUST_CHECK bool text_to_integer(const char *text, int64_t *value);

/*
 * Copies a name that identifies something (a serial, a lot, a supplier) without the blanks and
 * control characters that scanners put around it. Refuses one that is empty, too long or not
 * text, calling it `what`.
 */
MUST_CHECK bool text_clean_name(char *out, size_t size, const char *name, const char *what,
                                struct error *err);
