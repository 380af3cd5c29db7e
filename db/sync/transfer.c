#include "db/sync/transfer.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "db/journal/derive.h"
#include "db/journal/journal.h"
#include "db/journal/skim.h"
#include "db/journal/summaries.h"

bool transfer_find_end(struct db *db, const char *station, struct chain_end *end, struct error *err)
{
    *end = (struct chain_end){0};
    struct query *row = query_start(db, "sync/chain_end", SQL_VALUES(sql_text(station)));
    if (query_next(row)) {
        end->seq = query_integer(row, "last_seq");
        TEXT_COPY(end->hash, query_text(row, "last_hash"));
    }
    return query_finish(row, err);
}

struct query *transfer_read(struct db *from, const struct span_of_entries *span)
{
    return query_start(from, "sync/entries",
                       SQL_VALUES(sql_text(span->station), sql_integer(span->after.seq + 1),
                                  sql_integer(span->last_seq)));
}

bool transfer_entry(struct db *to, const struct query *row, struct error *err)
{
    struct entry entry = entry_of_row(row);
    const char *text = query_text(row, "body");
    entry.body =
        text_equal(entry.kind, ENTRY_RECORD) ? skim_body(text, err) : journal_parse(text, err);
    bool ok =
        entry.body &&
        query_run(to, "journal/append",
                  SQL_VALUES(sql_text(entry.station), sql_integer(entry.seq), sql_text(entry.kind),
                             sql_text(entry.lot_uid), sql_text(entry.stored_at), sql_text(text),
                             sql_text(query_text(row, "hash"))),
                  err) &&
        derive(to, &entry, err);
    json_decref(entry.body);
    return ok;
}

/* Moves `end` on to the row, if the row is truly the next link. */
static bool follow(struct chain_end *end, const struct query *row)
{
    char digest[DIGEST_SIZE], hash[DIGEST_SIZE];
    const char *text = query_text(row, "body");
    bytes_digest(text, strlen(text), digest);
    struct entry entry = entry_of_row(row);
    entry.digest = digest;
    entry_hash(&entry, end->hash, hash);
    if (entry.seq != end->seq + 1 || !text_equal(hash, query_text(row, "hash")))
        return false;
    end->seq = entry.seq;
    TEXT_COPY(end->hash, hash);
    return true;
}

bool transfer_store(struct db *to, const struct span_of_entries *span, struct query *rows,
                    int64_t *records, struct error *err)
{
    struct chain_end end = span->after;
    while (query_next(rows) && follow(&end, rows)) {
        if (!transfer_entry(to, rows, err))
            return false;
        *records += text_equal(query_text(rows, "kind"), ENTRY_RECORD);
    }
    if (end.seq != span->last_seq)
        return error_set(err, ERROR_STATION,
                         "entry %" PRId64 " is missing or not as it was stored, so it is not "
                         "passed on; run 'lcdqc verify'",
                         end.seq + 1);
    return summaries_add(to, span->station, span->after.seq + 1, end.seq, err) &&
           query_run(to, "journal/set_end",
                     SQL_VALUES(sql_text(span->station), sql_integer(end.seq), sql_text(end.hash)),
                     err);
}
