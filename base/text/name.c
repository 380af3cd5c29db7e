/* Apart from text.c, which error.c is built on. */
#include <string.h>

#include "base/alloc.h"
#include "base/text/text.h"

static const char *name_fault(const char *name, size_t size)
{
    size_t length = strlen(name);
    if (!length)
        return "is empty";
    if (text_valid_utf8(name, length) < length)
        return "is not UTF-8 text";
    for (const char *at = name; *at; at++)
        if ((unsigned char)*at < ' ' || *at == 0x7F)
            return "has a control character inside it";
    return length >= size ? "is too long" : NULL;
}

bool text_clean_name(char *out, size_t size, const char *name, const char *what, struct error *err)
{
    char *copy = xstrdup(name);
    const char *trimmed = text_trim(copy);
    const char *fault = name_fault(trimmed, size);
    if (fault)
        error_format(err, ERROR_INPUT, "the %s %s: give 1 to %zu bytes of plain text", what, fault,
                     size - 1);
    else
        text_copy(out, size, trimmed);
    free(copy);
    return !fault;
}
