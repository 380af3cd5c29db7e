/*
 * A function that can fail returns false or NULL, and fills the `struct error` that is its last
 * parameter with a sentence that says what is wrong and, where we know it, what to do.
 */
#pragma once

#include <stdarg.h>

#include "base/common.h"

enum error_kind {
    ERROR_NONE,
    ERROR_INPUT,     /* bad usage or a bad file: the user's to mend */
    ERROR_STATION,   /* an instrument, the disk or the program: never the supplier's fault */
    ERROR_NO_ANSWER, /* the jig works, but the unit in it does not answer */
    ERROR_ABORTED,   /* a signal, the lid or the operator stopped the work */
};

struct error {
    enum error_kind kind;
    char message[512];
};

void error_format(struct error *err, enum error_kind kind, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* As error_format, followed by ": " and errno's text. */
void error_format_errno(struct error *err, enum error_kind kind, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Puts "CONTEXT: " before the message. */
void error_format_prefix(struct error *err, const char *format, ...) PRINTF_LIKE(2, 3);

/* An input error that starts "FILE, line N: ". */
void error_vformat_at(struct error *err, const char *file, size_t line, const char *format,
                      va_list args) PRINTF_LIKE(4, 0);

static inline bool error_result(void)
{
    return false;
}

/* The same as expressions that are visibly false, for `return error_set(...)`. */
#define error_set(...) (error_format(__VA_ARGS__), error_result())
#define error_set_errno(...) (error_format_errno(__VA_ARGS__), error_result())
#define error_prefix(...) (error_format_prefix(__VA_ARGS__), error_result())

/* Tells the user, on standard error, of something that does not stop the work. */
void notice(const char *format, ...) PRINTF_LIKE(1, 2);
