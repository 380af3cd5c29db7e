#include "db/qualify_history.h"

#include "db/query.h"

#define SCOPE_VALUES(scope)                                                                        \
    SQL_VALUES(sql_text((scope).module), sql_integer((scope).is_virtual), sql_text((scope).since))

static json_t *all_rows(struct db *db, const char *name, const struct sql_value *values,
                        struct error *err)
{
    json_t *list = json_array();
    struct query *rows = query_start(db, name, values);
    while (query_next(rows))
        json_array_append_new(list, query_row_json(rows));
    if (query_finish(rows, err))
        return list;
    json_decref(list);
    return NULL;
}

json_t *history_lots_between(struct db *db, const char *station, int64_t after_seq,
                             int64_t before_seq, bool is_virtual, struct error *err)
{
    return all_rows(db, "qualify/lots_between",
                    SQL_VALUES(sql_text(station), sql_integer(after_seq), sql_integer(before_seq),
                               sql_integer(is_virtual)),
                    err);
}

bool history_has_real_units(struct db *db, const char *module, bool *has, struct error *err)
{
    int64_t batches = 0;
    bool ok = query_number(db, "qualify/real_batches", SQL_VALUES(sql_text(module)), &batches, err);
    *has = batches > 0;
    return ok;
}

json_t *history_batches(struct db *db, struct history_scope scope, struct error *err)
{
    return all_rows(db, "qualify/batches", SCOPE_VALUES(scope), err);
}

bool history_passed_readings(struct db *db, struct history_scope scope, reading_visitor *visit,
                             void *context, struct error *err)
{
    const struct sql_value *values = SCOPE_VALUES(scope);
    struct query *rows = query_start(db, "qualify/passed_readings", values);
    while (query_next(rows))
        visit(query_text(rows, "name"), query_real(rows, "value"), query_text(rows, "lot_uid"),
              context);
    return query_finish(rows, err);
}
