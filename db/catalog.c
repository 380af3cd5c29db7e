#include "db/catalog.h"

#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "base/embedded.h"
#include "base/text/text.h"

#define NAME_LINE "-- name: "

char *catalog_statement(const char *name)
{
    const char *slash = strchrnul(name, '/');
    char path[128];
    char heading[128];
    TEXT_FORMAT(path, "sql/%.*s.sql", (int)(slash - name), name);
    TEXT_FORMAT(heading, NAME_LINE "%s\n", *slash ? slash + 1 : "");

    const char *start = strstr(embedded_text(db_files, path), heading);
    if (!start) {
        fprintf(stderr, "lcdqc: bug: there is no statement %s\n", name);
        abort();
    }
    start += strlen(heading);
    const char *end = strstr(start, NAME_LINE);
    return end ? xasprintf("%.*s", (int)(end - start), start) : xstrdup(start);
}
