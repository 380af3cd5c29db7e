#include "reports/dashboard/scope.h"

#include "base/text/text.h"

#define USUAL_LIMIT 200

const char *const grouping_names[GROUPING_COUNT] = {"lot", "date-code"};
const char *const unit_choice_names[UNIT_CHOICE_COUNT] = {"all", "failed", "errors"};

struct scope scope_of_everything(bool is_virtual)
{
    return (struct scope){.supplier = "",
                          .module = "",
                          .from = "",
                          .to = "",
                          .is_virtual = is_virtual,
                          .measurement = "",
                          .item = "",
                          .class = "",
                          .lot = "",
                          .date_code = "",
                          .station = "",
                          .serial = "",
                          .limit = USUAL_LIMIT};
}

bool scope_usual_history(struct db *db, bool *is_virtual, struct error *err)
{
    int64_t has_real = 0, has_virtual = 0;
    bool ok =
        query_number(db, "dashboard/has_nature", SQL_VALUES(sql_integer(false)), &has_real, err) &&
        query_number(db, "dashboard/has_nature", SQL_VALUES(sql_integer(true)), &has_virtual, err);
    *is_virtual = has_virtual && !has_real;
    return ok;
}

bool scope_add_rows(struct db *db, const char *statement, const struct sql_value *values,
                    json_t *rows, struct error *err)
{
    struct query *query = query_start(db, statement, values);
    while (query_next(query))
        json_array_append_new(rows, query_row_json(query));
    return query_finish(query, err);
}

bool scope_open_module(struct db *db, const struct scope *scope, struct module **module,
                       struct error *err)
{
    char digest[DIGEST_SIZE] = "";
    struct query *row = query_start(db, "dashboard/newest_limits", SQL_VALUES(SCOPE_VALUES(scope)));
    if (query_next(row))
        TEXT_COPY(digest, query_text(row, "limits_digest"));
    *module = NULL;
    if (!query_finish(row, err))
        return false;
    if (*digest)
        *module = records_limits(db, digest, err);
    return !*digest || *module;
}
