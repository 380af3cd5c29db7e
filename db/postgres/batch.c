#include "db/postgres/batch.h"

#include <string.h>

#include "base/text/text.h"
#include "db/catalog.h"
#include "db/postgres/dialect.h"

#define INSERT "INSERT INTO "
#define VALUES "VALUES ("

struct held_rows {
    char *name;
    char *copy; /* NULL for a statement that cannot be held */
    struct bytes rows;
};

/* Whether all that is left is "$1, $2, ... $N);". */
static bool is_plain_list(const char *text)
{
    for (long expected = 1; *text == '$'; expected++) {
        char *end;
        if (strtol(text + 1, &end, 10) != expected)
            return false;
        text = end + strspn(end, ", \n");
    }
    return strncmp(text, ");", 2) == 0;
}

static char *copy_for(const char *name)
{
    char *sql = catalog_statement(name);
    const char *values = strstr(sql, VALUES);
    char *copy = NULL;
    if (strncmp(sql, INSERT, strlen(INSERT)) == 0 && values &&
        is_plain_list(values + strlen(VALUES))) {
        const char *target = sql + strlen(INSERT);
        copy = xasprintf("COPY %.*s FROM STDIN", (int)(values - target), target);
    }
    free(sql);
    return copy;
}

static struct held_rows *rows_of(struct batch *batch, const char *name)
{
    for (size_t i = 0; i < batch->count; i++)
        if (text_equal(batch->items[i].name, name))
            return &batch->items[i];
    struct held_rows *held = LIST_APPEND(batch);
    held->name = xstrdup(name);
    held->copy = copy_for(name);
    return held;
}

/* COPY's text format. */
static void add_field(struct bytes *rows, const char *text)
{
    static const char special[] = "\\\t\n\r", escaped[] = "\\tnr";
    if (!text) {
        bytes_add_text(rows, "\\N");
        return;
    }
    while (*text) {
        size_t plain = strcspn(text, special);
        bytes_add(rows, text, plain);
        text += plain;
        if (*text)
            bytes_printf(rows, "\\%c", escaped[strchr(special, *text++) - special]);
    }
}

bool batch_hold(struct batch *batch, const char *name, const struct sql_value *values)
{
    struct held_rows *held = rows_of(batch, name);
    if (!held->copy)
        return false;
    for (; values->type != SQL_END; values++) {
        char room[NUMBER_TEXT_SIZE];
        add_field(&held->rows, dialect_value(values, room));
        bytes_add_text(&held->rows, values[1].type == SQL_END ? "\n" : "\t");
    }
    return true;
}

bool batch_send(struct batch *batch, struct link *link, struct error *err)
{
    bool ok = true;
    for (size_t i = 0; i < batch->count; i++) {
        struct held_rows *held = &batch->items[i];
        ok = ok && (!held->rows.size || link_copy(link, held->copy, &held->rows, err));
        bytes_free(&held->rows);
    }
    return ok;
}

void batch_clear(struct batch *batch)
{
    for (size_t i = 0; i < batch->count; i++) {
        free(batch->items[i].name);
        free(batch->items[i].copy);
        bytes_free(&batch->items[i].rows);
    }
    free(batch->items);
    *batch = (struct batch){0};
}
