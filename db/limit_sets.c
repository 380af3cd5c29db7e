#include "db/limit_sets.h"

#include "db/journal/journal.h"
#include "db/query.h"

bool limit_set_keep(struct db *db, const struct module *module, struct error *err)
{
    int64_t kept;
    if (!query_number(db, "records/has_limits",
                      SQL_VALUES(sql_text(module->digest), sql_text(db_station(db))), &kept, err))
        return false;
    if (kept)
        return true;
    json_t *body = json_object();
    json_put_text(body, "digest", module->digest);
    json_put_text(body, "module", module->id);
    json_put(body, "tables", json_incref(module->tables));
    return journal_append(db, ENTRY_LIMITS, "", body, err);
}

struct module *records_limits(struct db *db, const char *digest, struct error *err)
{
    json_t *body = NULL;
    struct query *row = query_start(db, "records/limits", SQL_VALUES(sql_text(digest)));
    if (query_next(row))
        body = journal_parse(query_text(row, "body"), err);
    else
        error_format(err, ERROR_STATION, "%s lacks the limits %s", db_path(db), digest);
    bool ok = query_finish(row, err) && body;
    struct module *module = ok ? module_restore(json_object_get(body, "tables"), err) : NULL;
    json_decref(body);
    return module;
}
