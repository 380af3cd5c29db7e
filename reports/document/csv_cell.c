#include "reports/document/csv_cell.h"

#include <math.h>
#include <string.h>

void csv_add_text(struct bytes *out, const char *text)
{
    /* Semicolons and tabs part the cells in some locales. */
    bool quoted = strpbrk(text, "\",;\t\r\n");
    const char *first = text + strspn(text, " \t\r\n");
    if (quoted)
        bytes_add_text(out, "\"");
    if ((*first && strchr("=+-@", *first)) || *text == '\t' || *text == '\r')
        bytes_add_text(out, "'");
    for (const char *quote; (quote = strchr(text, '"')); text = quote + 1) {
        bytes_add(out, text, (size_t)(quote - text));
        bytes_add_text(out, "\"\"");
    }
    bytes_add_text(out, text);
    if (quoted)
        bytes_add_text(out, "\"");
}

void csv_add_figure(struct bytes *out, double value)
{
    if (isfinite(value))
        bytes_printf(out, "%.12g", value);
}
