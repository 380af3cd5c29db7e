#include "db/sync/transfer.h"

#include <inttypes.h>
#include <string.h>

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/text/text.h"
#include "db/journal/derive.h"
#include "db/journal/journal.h"
#include "db/journal/skim.h"
#include "db/summaries.h"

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

/* An entry that has left its row behind, so that another thread can read its body. */
struct carried {
    int64_t seq;
    char *kind;
    char *lot_uid;
    char *stored_at;
    char *hash;
    char *text;
    char digest[DIGEST_SIZE];
    json_t *body; /* NULL if the text is damaged */
};

struct parcel {
    struct span_of_entries span;
    struct work_queue *reading; /* NULL once the bodies are ready */
    LIST_OF(struct carried);
};

static json_t *read_body(const char *kind, const char *text, struct error *err)
{
    return text_equal(kind, ENTRY_RECORD) ? skim_body(text, err) : journal_parse(text, err);
}

static void read_bodies(void *context)
{
    struct parcel *parcel = context;
    for (size_t i = 0; i < parcel->count; i++) {
        struct carried *carried = &parcel->items[i];
        struct error damage; /* which the chain reports */
        bytes_digest(carried->text, strlen(carried->text), carried->digest);
        carried->body = read_body(carried->kind, carried->text, &damage);
    }
}

struct parcel *parcel_pack(struct db *from, struct span_of_entries span, struct error *err)
{
    struct parcel *parcel = xcalloc(1, sizeof *parcel);
    parcel->span = span;
    struct query *rows =
        query_start(from, "sync/entries",
                    SQL_VALUES(sql_text(span.station), sql_integer(span.after_seq + 1),
                               sql_integer(span.last_seq)));
    while (query_next(rows)) {
        struct entry entry = entry_of_row(rows);
        *LIST_APPEND(parcel) = (struct carried){
            .seq = entry.seq,
            .kind = xstrdup(entry.kind),
            .lot_uid = xstrdup(entry.lot_uid),
            .stored_at = xstrdup(entry.stored_at),
            .hash = xstrdup(query_text(rows, "hash")),
            .text = xstrdup(query_text(rows, "body")),
        };
    }
    if (!query_finish(rows, err)) {
        parcel_free(parcel);
        return NULL;
    }
    parcel->reading = work_queue_open();
    work_queue_add(parcel->reading, read_bodies, parcel);
    return parcel;
}

static void await_bodies(struct parcel *parcel)
{
    if (parcel->reading)
        work_queue_close(parcel->reading);
    parcel->reading = NULL;
}

void parcel_free(struct parcel *parcel)
{
    if (!parcel)
        return;
    await_bodies(parcel);
    for (size_t i = 0; i < parcel->count; i++) {
        struct carried *carried = &parcel->items[i];
        free(carried->kind);
        free(carried->lot_uid);
        free(carried->stored_at);
        free(carried->hash);
        free(carried->text);
        json_decref(carried->body);
    }
    free(parcel->items);
    free(parcel);
}

bool parcel_holds(const struct parcel *parcel, struct span_of_entries span)
{
    return parcel && parcel->span.after_seq == span.after_seq &&
           parcel->span.last_seq == span.last_seq;
}

static bool store_entry(struct db *to, const struct entry *entry, const char *text,
                        const char *hash, struct error *err)
{
    return query_run(to, "journal/append",
                     SQL_VALUES(sql_text(entry->station), sql_integer(entry->seq),
                                sql_text(entry->kind), sql_text(entry->lot_uid),
                                sql_text(entry->stored_at), sql_text(text), sql_text(hash)),
                     err) &&
           derive(to, entry, err);
}

bool transfer_entry(struct db *to, const struct query *row, struct error *err)
{
    struct entry entry = entry_of_row(row);
    const char *text = query_text(row, "body");
    entry.body = read_body(entry.kind, text, err);
    bool ok = entry.body && store_entry(to, &entry, text, query_text(row, "hash"), err);
    json_decref(entry.body);
    return ok;
}

/* Moves `end` on to the entry, if that is truly the next link. */
static bool follow(struct chain_end *end, const struct entry *entry, const char *stored_hash)
{
    char hash[DIGEST_SIZE];
    entry_hash(entry, end->hash, hash);
    if (!entry->body || entry->seq != end->seq + 1 || !text_equal(hash, stored_hash))
        return false;
    end->seq = entry->seq;
    TEXT_COPY(end->hash, hash);
    return true;
}

bool parcel_store(struct db *to, struct parcel *parcel, struct chain_end end, int64_t *records,
                  struct error *err)
{
    const struct span_of_entries *span = &parcel->span;
    await_bodies(parcel);
    for (size_t i = 0; i < parcel->count; i++) {
        const struct carried *carried = &parcel->items[i];
        const struct entry entry = {span->station,    carried->seq,       carried->kind,
                                    carried->lot_uid, carried->stored_at, carried->digest,
                                    carried->body};
        if (!follow(&end, &entry, carried->hash))
            break;
        if (!store_entry(to, &entry, carried->text, carried->hash, err))
            return false;
        *records += text_equal(entry.kind, ENTRY_RECORD);
    }
    if (end.seq != span->last_seq)
        return error_set(err, ERROR_STATION,
                         "entry %" PRId64 " is missing or not as it was stored, so it is not "
                         "passed on; run 'lcdqc verify'",
                         end.seq + 1);
    return summaries_add(to, span->station, span->after_seq + 1, end.seq, err) &&
           query_run(to, "journal/set_end",
                     SQL_VALUES(sql_text(span->station), sql_integer(end.seq), sql_text(end.hash)),
                     err);
}
