#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text/text.h"

void error_format(struct error *err, enum error_kind kind, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    text_vformat(err->message, sizeof err->message, format, args);
    va_end(args);
    err->kind = kind;
}

void error_format_errno(struct error *err, enum error_kind kind, const char *format, ...)
{
    char scratch[128];
    const char *cause = strerror_r(errno, scratch, sizeof scratch);
    va_list args;
    va_start(args, format);
    text_vformat(err->message, sizeof err->message, format, args);
    va_end(args);
    TEXT_APPEND(err->message, ": %s", cause);
    err->kind = kind;
}

void error_format_prefix(struct error *err, const char *format, ...)
{
    struct error inner = *err;
    va_list args;
    va_start(args, format);
    text_vformat(err->message, sizeof err->message, format, args);
    va_end(args);
    TEXT_APPEND(err->message, ": %s", inner.message);
}

void error_vformat_at(struct error *err, const char *file, size_t line, const char *format,
                      va_list args)
{
    text_vformat(err->message, sizeof err->message, format, args);
    err->kind = ERROR_INPUT;
    error_format_prefix(err, "%s, line %zu", file, line);
}

void notice(const char *format, ...)
{
    char message[512];
    va_list args;
    va_start(args, format);
    text_vformat(message, sizeof message, format, args);
    va_end(args);
    fprintf(stderr, "lcdqc: note: %s\n", message);
}
