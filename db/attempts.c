/* The reading half of records.h. */
#include "base/text/text.h"
#include "db/journal/journal.h"
#include "db/query.h"
#include "db/records.h"
#include "limits/record/record_json.h"

static struct query *start_query(struct db *db, struct attempt_filter filter)
{
    if (filter.uid)
        return query_start(db, "records/by_uid", SQL_VALUES(sql_text(filter.uid)));
    if (filter.serial)
        return query_start(db, "records/by_serial", SQL_VALUES(sql_text(filter.serial)));
    if (filter.lot_uid)
        return query_start(db, "records/by_lot", SQL_VALUES(sql_text(filter.lot_uid)));
    return query_start(db, "records/all", NULL);
}

static bool take_attempt(struct db *db, const struct query *row, struct attempt *attempt,
                         struct error *err)
{
    json_t *body = journal_parse(query_text(row, "body"), err);
    if (!body)
        return false;
    json_object_del(body, "stored_picture");
    attempt->record = record_from_json(body, err);
    json_decref(body);
    if (!attempt->record)
        return false;
    if (*query_text(row, "picture"))
        TEXT_FORMAT(attempt->record->picture_path, "%s/%s", db_picture_folder(db),
                    query_text(row, "picture"));
    TEXT_COPY(attempt->lot_uid, query_text(row, "lot_uid"));
    TEXT_COPY(attempt->supplier, query_text(row, "supplier"));
    attempt->number = (int)query_integer(row, "number");
    attempt->counts = query_integer(row, "counts");
    TEXT_COPY(attempt->voided.by, query_text(row, "void_by"));
    TEXT_COPY(attempt->voided.reason, query_text(row, "void_reason"));
    TEXT_COPY(attempt->voided.at, query_text(row, "void_at"));
    TEXT_COPY(attempt->waived.by, query_text(row, "waiver_by"));
    TEXT_COPY(attempt->waived.reason, query_text(row, "waiver_reason"));
    TEXT_COPY(attempt->waived.at, query_text(row, "waiver_at"));
    return true;
}

bool records_each(struct db *db, struct attempt_filter filter, attempt_visitor *visit,
                  void *context, struct error *err)
{
    bool ok = true;
    struct query *rows = start_query(db, filter);
    while (ok && query_next(rows)) {
        struct attempt attempt = {0};
        ok = take_attempt(db, rows, &attempt, err) && visit(&attempt, context, err);
        record_free(attempt.record);
    }
    return query_finish(rows, err) && ok;
}

bool records_find(struct db *db, struct attempt_filter filter, struct attempts *attempts,
                  struct error *err)
{
    *attempts = (struct attempts){0};
    bool ok = true;
    struct query *rows = start_query(db, filter);
    while (ok && query_next(rows))
        ok = take_attempt(db, rows, LIST_APPEND(attempts), err);
    return query_finish(rows, err) && ok;
}

void attempts_clear(struct attempts *attempts)
{
    for (size_t i = 0; i < attempts->count; i++)
        record_free(attempts->items[i].record);
    free(attempts->items);
    *attempts = (struct attempts){0};
}

json_t *attempt_to_json(const struct attempt *attempt)
{
    json_t *json = record_to_json(attempt->record);
    json_put_integer(json, "attempt", attempt->number);
    json_put_bool(json, "counts", attempt->counts);
    json_put_text(json, "supplier", attempt->supplier);
    json_put(json, "void", remark_to_json(&attempt->voided));
    json_put(json, "waiver", remark_to_json(&attempt->waived));
    return json;
}
