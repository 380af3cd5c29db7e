#include "db/lots/search.h"

#include "db/query.h"

#define EITHER_NATURE (-1)

static struct sql_value text_or_any(const char *text)
{
    return sql_text(text ? text : "");
}

static bool read_column(struct query *rows, const char *column, json_t *list, struct error *err)
{
    while (query_next(rows))
        json_array_append_new(list, json_text(query_text(rows, column)));
    return query_finish(rows, err);
}

/* One more than the limit, to learn whether there are more. */
static bool find_uids(struct db *db, const struct lot_search *search, json_t *uids,
                      struct error *err)
{
    int is_virtual =
        search->nature == NATURE_UNSETTLED ? EITHER_NATURE : search->nature == NATURE_VIRTUAL;
    struct query *rows =
        query_start(db, "lot_search/page",
                    SQL_VALUES(text_or_any(search->filter.supplier),
                               text_or_any(search->filter.module), text_or_any(search->decision),
                               sql_integer(is_virtual), text_or_any(search->station),
                               sql_integer(search->limit + 1), sql_integer(search->offset)));
    return read_column(rows, "uid", uids, err);
}

json_t *lot_search_json(struct db *db, const struct lot_search *search, struct error *err)
{
    json_t *uids = json_array(), *lots = json_array(), *suppliers = json_array();
    bool ok =
        find_uids(db, search, uids, err) &&
        read_column(query_start(db, "lot_search/suppliers", NULL), "supplier", suppliers, err);
    size_t found = json_array_size(uids), limit = (size_t)search->limit;
    for (size_t i = 0; ok && i < found && i < limit; i++) {
        struct lot *lot = lot_load(db, json_string_value(json_array_get(uids, i)), err);
        ok = lot != NULL;
        if (ok)
            json_array_append_new(lots, lot_summary_to_json(lot));
        lot_free(lot);
    }
    json_decref(uids);
    json_t *json =
        json_pack("{sosbso}", "lots", lots, "more", found > limit, "suppliers", suppliers);
    if (ok)
        return json;
    json_decref(json);
    return NULL;
}
