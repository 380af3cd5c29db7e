#include "db/journal/journal.h"

#include <inttypes.h>
#include <string.h>

#include "base/text/text.h"
#include "db/handle.h"
#include "db/journal/derive.h"
#include "db/query.h"

static bool append(struct db *db, struct entry *entry, const char *text, struct error *err)
{
    char hash[DIGEST_SIZE];
    entry->seq = db->end.seq + 1;
    entry_hash(entry, db->end.hash, hash);
    if (!query_run(db, "journal/append",
                   SQL_VALUES(sql_text(entry->station), sql_integer(entry->seq),
                              sql_text(entry->kind), sql_text(entry->lot_uid),
                              sql_text(entry->stored_at), sql_text(text), sql_text(hash)),
                   err))
        return false;
    db->end.seq = entry->seq;
    TEXT_COPY(db->end.hash, hash);
    return derive(db, entry, err);
}

struct body body_make(json_t *json)
{
    struct body body = {.json = json, .text = json_dumps(json, JSON_COMPACT | JSON_DIGITS)};
    if (body.text)
        bytes_digest(body.text, strlen(body.text), body.digest);
    return body;
}

void body_clear(struct body *body)
{
    json_decref(body->json);
    free(body->text);
    *body = (struct body){0};
}

bool journal_append_body(struct db *db, const char *kind, const char *lot_uid,
                         const struct body *body, struct error *err)
{
    struct entry entry = {.station = db->station,
                          .kind = kind,
                          .lot_uid = lot_uid,
                          .stored_at = db->begun_at,
                          .digest = body->digest,
                          .body = body->json};
    return (body->text || error_set(err, ERROR_STATION, "cannot put the %s into JSON", kind)) &&
           db_begin(db, err) && db_end(db, append(db, &entry, body->text, err), err);
}

bool journal_append(struct db *db, const char *kind, const char *lot_uid, json_t *body,
                    struct error *err)
{
    struct body made = body_make(body);
    bool ok = journal_append_body(db, kind, lot_uid, &made, err);
    body_clear(&made);
    return ok;
}

json_t *journal_parse(const char *text, struct error *err)
{
    json_error_t cause;
    json_t *body = json_loads(text, 0, &cause);
    if (!body)
        error_format(err, ERROR_STATION, "a stored entry is damaged (%s); run 'lcdqc verify'",
                     cause.text);
    return body;
}

json_t *journal_body(struct db *db, const char *station, int64_t seq, struct error *err)
{
    json_t *body = NULL;
    struct query *row =
        query_start(db, "journal/body", SQL_VALUES(sql_text(station), sql_integer(seq)));
    if (query_next(row))
        body = journal_parse(query_text(row, "body"), err);
    else
        error_format(err, ERROR_STATION, "entry %" PRId64 " is missing; run 'lcdqc verify'", seq);
    return query_finish(row, err) ? body : NULL;
}
