/* The units behind a figure, and the search by serial. */
#include <string.h>

#include "base/text/text.h"
#include "reports/dashboard/fills.h"

/* The rows were read to at least one past the limit, if there are so many. */
static void finish_list(const struct scope *scope, json_t *figures, json_t *rows)
{
    json_put_bool(figures, "more", json_array_size(rows) > (size_t)scope->limit);
    while (json_array_size(rows) > (size_t)scope->limit)
        json_array_remove(rows, json_array_size(rows) - 1);
    size_t i;
    json_t *row;
    json_array_foreach (rows, i, row)
        json_put_bool(row, "picture", json_get_figure(row, "picture") > 0);
}

static bool add_batch(struct db *db, const struct scope *scope, const char *batch, json_t *rows,
                      struct error *err)
{
    if (scope->show == UNITS_ERRORS)
        return scope_add_rows(db, "dashboard/errors_of_batch", SQL_VALUES(sql_text(batch)), rows,
                              err);
    return scope_add_rows(
        db, "dashboard/units_of_batch",
        SQL_VALUES(sql_text(batch), sql_integer(scope->show == UNITS_FAILED || *scope->item),
                   sql_text(scope->item), sql_text(scope->class), sql_text(scope->measurement)),
        rows, err);
}

/* The summaries say which batches hold such units, so only those are opened. */
static struct query *find_batches(struct db *db, const struct scope *scope)
{
    if (scope->show == UNITS_ERRORS)
        return query_start(db, "dashboard/batches_of_errors",
                           SQL_VALUES(SCOPE_VALUES(scope), sql_text(scope->station)));
    return query_start(db, "dashboard/batches_of_units",
                       SQL_VALUES(SCOPE_VALUES(scope), sql_integer(scope->show == UNITS_FAILED),
                                  sql_text(scope->item), sql_text(scope->lot),
                                  sql_text(scope->date_code)));
}

bool fill_units(struct db *db, const struct scope *scope, json_t *figures, json_t *rows,
                struct error *err)
{
    bool ok = true;
    struct query *batches = find_batches(db, scope);
    while (ok && json_array_size(rows) <= (size_t)scope->limit && query_next(batches))
        ok = add_batch(db, scope, query_text(batches, "batch"), rows, err);
    finish_list(scope, figures, rows);
    return query_finish(batches, err) && ok;
}

bool fill_search(struct db *db, const struct scope *scope, json_t *figures, json_t *rows,
                 struct error *err)
{
    char serial[NAME_SIZE];
    if (!text_clean_name(serial, sizeof serial, scope->serial, "serial", err))
        return false;
    struct bytes pattern = {0};
    bytes_add_text(&pattern, "%");
    for (const char *at = serial; *at; at++)
        bytes_printf(&pattern, "%s%c", strchr("%_!", *at) ? "!" : "", *at);
    bytes_add_text(&pattern, "%");
    bool ok =
        scope_add_rows(db, "dashboard/search",
                       SQL_VALUES(sql_text(serial), sql_text(pattern.data),
                                  sql_integer(scope->is_virtual), sql_integer(scope->limit + 1)),
                       rows, err);
    bytes_free(&pattern);
    finish_list(scope, figures, rows);
    return ok;
}
