#include "db/verify.h"

#include <inttypes.h>
#include <string.h>

#include "base/text/text.h"
#include "db/handle.h"
#include "db/journal/derive.h"
#include "db/journal/journal.h"
#include "db/pictures.h"
#include "db/query.h"
#include "db/summaries.h"

/* Sums depend on the order of adding, and the stored JSON has 12 digits. */
#define RELATIVE_TOLERANCE 1e-9
#define ABSOLUTE_TOLERANCE 1e-9

/* Each has a statement of its name in sql/verify.sql. */
static const char *const derived_tables[] = {
    "attempts",     "attempt_measurements", "attempt_findings",  "attempt_remarks",  "pictures",
    "limit_sets",   "lot_states",           "lot_classes",       "supplier_history", "settings",
    "batch_totals", "batch_defects",        "batch_measurements"};

struct audit {
    struct db *db;
    struct db *replay; /* where the journal is derived afresh */
    const char *earlier_head;
    bool earlier_head_seen;
    struct verification *result;
};

static void report(struct audit *audit, const char *format, ...) PRINTF_LIKE(2, 3);

static void report(struct audit *audit, const char *format, ...)
{
    if (audit->result->problem_count++ >= VERIFY_MAX_LISTED)
        return;
    char sentence[1024];
    va_list args;
    va_start(args, format);
    text_vformat(sentence, sizeof sentence, format, args);
    va_end(args);
    json_array_append_new(audit->result->problems, json_text(sentence));
}

/* A file or a table that cannot be read is a finding, not a reason to stop. */
static void finish_reading(struct audit *audit, struct query *rows)
{
    struct error err;
    if (!query_finish(rows, &err))
        report(audit, "%s", err.message);
}

static void check_file(struct audit *audit)
{
    struct query *rows = query_start(audit->db, "sqlite/integrity", NULL);
    while (query_next(rows))
        if (!text_equal(query_text(rows, "integrity_check"), "ok"))
            report(audit, "the file is damaged: %s", query_text(rows, "integrity_check"));
    finish_reading(audit, rows);
}

static bool check_guards(struct audit *audit, struct error *err)
{
    bool ok = true;
    struct query *rows = query_start(audit->replay, "sqlite/guards", NULL);
    while (ok && query_next(rows)) {
        const char *name = query_text(rows, "name");
        int64_t found;
        ok = query_number(audit->db, "sqlite/has_guard",
                          SQL_VALUES(sql_text(name), sql_text(query_text(rows, "sql"))), &found,
                          err);
        if (ok && !found)
            report(audit, "the trigger or view %s has been removed or changed", name);
    }
    return query_finish(rows, err) && ok;
}

/* Of other stations, a station holds only what bears on the suppliers' history. */
static bool is_whole(const struct audit *audit, const char *station)
{
    return audit->db->is_plant || text_equal(station, audit->db->station);
}

static void check_link(struct audit *audit, const struct entry *entry, const char *stored_hash,
                       const struct chain_end *before)
{
    if (entry->seq != before->seq + 1) {
        if (is_whole(audit, entry->station))
            report(audit, "entries %" PRId64 " to %" PRId64 " have been removed", before->seq + 1,
                   entry->seq - 1);
        return;
    }
    char hash[DIGEST_SIZE];
    entry_hash(entry, before->hash, hash);
    const char *serial = json_get_text(entry->body, "serial");
    if (!text_equal(hash, stored_hash))
        report(audit, "entry %" PRId64 " (%s%s%s) has been edited or moved", entry->seq,
               entry->kind, *serial ? " of " : "", serial);
    else if (audit->earlier_head && text_equal_nocase(hash, audit->earlier_head))
        audit->earlier_head_seen = true;
}

static bool replay_entry(struct audit *audit, const struct query *row, struct chain_end *end,
                         struct error *err)
{
    struct error cause;
    const char *text = query_text(row, "body");
    char digest[DIGEST_SIZE];
    bytes_digest(text, strlen(text), digest);
    struct entry entry = entry_of_row(row);
    entry.digest = digest;
    entry.body = journal_parse(text, &cause);
    check_link(audit, &entry, query_text(row, "hash"), end);
    if (!entry.body || !derive(audit->replay, &entry, &cause))
        report(audit, "entry %" PRId64 " makes no sense: %s", entry.seq, cause.message);
    json_decref(entry.body);
    end->seq = entry.seq;
    TEXT_COPY(end->hash, query_text(row, "hash"));
    audit->result->entries++;
    audit->result->records += text_equal(entry.kind, ENTRY_RECORD);
    return query_run(audit->replay, "journal/append",
                     SQL_VALUES(sql_text(entry.station), sql_integer(entry.seq),
                                sql_text(entry.kind), sql_text(entry.lot_uid), sql_text(""),
                                sql_text(""), sql_text("")),
                     err);
}

static bool replay_station(struct audit *audit, const struct query *station, struct error *err)
{
    const char *uid = query_text(station, "uid");
    struct chain_end end = {0};
    bool ok = true;
    struct query *rows = query_start(audit->db, "verify/entries", SQL_VALUES(sql_text(uid)));
    while (ok && query_next(rows))
        ok = replay_entry(audit, rows, &end, err);
    finish_reading(audit, rows);
    if (ok && is_whole(audit, uid)) {
        if (!audit->db->is_plant)
            TEXT_COPY(audit->result->head, end.hash);
        if (end.seq != query_integer(station, "last_seq") ||
            !text_equal(end.hash, query_text(station, "last_hash")))
            report(audit,
                   "the journal's end has been removed or changed: it ends at entry %" PRId64
                   ", and the last one stored was %" PRId64,
                   end.seq, query_integer(station, "last_seq"));
    }
    return ok && summaries_add(audit->replay, uid, 1, end.seq, err);
}

static bool replay_journal(struct audit *audit, struct error *err)
{
    bool ok = true;
    struct query *stations = query_start(audit->db, "verify/stations", NULL);
    while (ok && query_next(stations))
        ok = replay_station(audit, stations, err);
    finish_reading(audit, stations);
    if (audit->earlier_head && !audit->earlier_head_seen)
        report(audit, "no entry has the hash %s: the journal has been cut short or written anew",
               audit->earlier_head);
    return ok;
}

static bool same_value(const json_t *a, const json_t *b)
{
    if (!json_is_real(a) || !json_is_real(b))
        return json_equal(a, b);
    double expected = json_real_value(b);
    return fabs(json_real_value(a) - expected) <=
           RELATIVE_TOLERANCE * fabs(expected) + ABSOLUTE_TOLERANCE;
}

/* Reports the first column that differs. */
static bool same_row(struct audit *audit, const char *table, int64_t number,
                     const struct query *stored_row, const struct query *derived_row)
{
    json_t *stored = query_row_json(stored_row);
    json_t *derived = query_row_json(derived_row);
    bool same = true;
    const char *column;
    json_t *value;
    json_object_foreach (derived, column, value) {
        if (same && !same_value(json_object_get(stored, column), value)) {
            same = false;
            report(audit, "table %s, row %" PRId64 ": %s is '%s', and the journal gives '%s'",
                   table, number, column, query_text(stored_row, column),
                   query_text(derived_row, column));
        }
    }
    json_decref(stored);
    json_decref(derived);
    return same;
}

static bool compare_table(struct audit *audit, const char *table, struct error *err)
{
    char statement[64];
    TEXT_FORMAT(statement, "verify/%s", table);
    struct query *stored = query_start(audit->db, statement, NULL);
    struct query *derived = query_start(audit->replay, statement, NULL);
    for (int64_t number = 1;; number++) {
        bool has_stored = query_next(stored);
        bool has_derived = query_next(derived);
        if (has_stored != has_derived)
            report(audit, "table %s has %s rows than the journal gives", table,
                   has_stored ? "more" : "fewer");
        if (!has_stored || !has_derived || !same_row(audit, table, number, stored, derived))
            break;
    }
    finish_reading(audit, stored);
    return query_finish(derived, err);
}

static bool check_pictures(struct audit *audit, struct error *err)
{
    struct query *rows = query_start(audit->replay, "pictures/kept", NULL);
    while (query_next(rows)) {
        struct bytes picture;
        struct error cause;
        if (!picture_read(audit->db, query_text(rows, "file"), query_text(rows, "digest"), &picture,
                          &cause))
            report(audit, "%s", cause.message);
        bytes_free(&picture);
        audit->result->pictures++;
    }
    return query_finish(rows, err);
}

static bool check_all(struct audit *audit, struct error *err)
{
    bool is_file = !audit->db->is_plant;
    if (is_file)
        check_file(audit);
    bool ok = replay_journal(audit, err);
    for (size_t i = 0; ok && i < COUNT_OF(derived_tables); i++)
        ok = compare_table(audit, derived_tables[i], err);
    return ok && check_pictures(audit, err) && (!is_file || check_guards(audit, err));
}

bool db_verify(struct db *db, const char *earlier_head, struct verification *result,
               struct error *err)
{
    *result = (struct verification){.problems = json_array()};
    struct audit audit = {
        .db = db, .replay = db_open_temporary(err), .earlier_head = earlier_head, .result = result};
    bool ok = audit.replay && db_begin(audit.replay, err) && db_begin_reading(db, err);
    if (ok) {
        /* Rolled back, as committing would fail after reading a damaged page. */
        ok = check_all(&audit, err);
        ok &= !db_end(db, false, err);
    }
    db_close(audit.replay);
    return ok;
}
