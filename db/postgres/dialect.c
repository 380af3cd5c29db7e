#include "db/postgres/dialect.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"

#define COLLATION " COLLATE \"C\""
#define TEXT_TYPE " TEXT"

/* PostgreSQL cannot drop a view that others use, and would forget who may read it. */
static char *replace_views_in_place(const char *sql)
{
    struct bytes out = {0};
    const char *drop, *create;
    while ((drop = strstr(sql, "DROP VIEW ")) && (create = strstr(drop, "CREATE VIEW "))) {
        bytes_printf(&out, "%.*sCREATE OR REPLACE", (int)(drop - sql), sql);
        sql = create + strlen("CREATE");
    }
    bytes_add_text(&out, sql);
    return out.data;
}

char *dialect_script(const char *script)
{
    char *replaced = replace_views_in_place(script);
    const char *sql = replaced;
    struct bytes out = {0};
    for (const char *type; (type = strstr(sql, TEXT_TYPE));) {
        const char *end = type + strlen(TEXT_TYPE);
        bytes_add(&out, sql, (size_t)(end - sql));
        if (isspace((unsigned char)*end) || *end == ',' || *end == ';')
            bytes_add_text(&out, COLLATION);
        sql = end;
    }
    bytes_add_text(&out, sql);
    free(replaced);
    return out.data;
}

char *dialect_statement(const char *sql, const struct sql_value *values, int count)
{
    struct bytes out = {0};
    for (const char *mark; (mark = strchr(sql, '$'));) {
        char *end;
        long number = strtol(mark + 1, &end, 10);
        if (number >= 1 && number <= count && values[number - 1].type == SQL_TEXT)
            bytes_printf(&out, "%.*s($%ld" COLLATION ")", (int)(mark - sql), sql, number);
        else
            bytes_add(&out, sql, (size_t)(end - sql));
        sql = end;
    }
    bytes_add_text(&out, sql);
    return out.data;
}

const char *dialect_value(const struct sql_value *value, char room[NUMBER_TEXT_SIZE])
{
    switch (value->type) {
    case SQL_INTEGER:
        snprintf(room, NUMBER_TEXT_SIZE, "%" PRId64, value->integer);
        return room;
    case SQL_REAL:
        snprintf(room, NUMBER_TEXT_SIZE, "%.17g", value->real);
        return room;
    case SQL_TEXT:
        return value->text;
    default:
        return NULL;
    }
}
