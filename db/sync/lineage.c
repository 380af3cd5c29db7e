#include "db/sync/lineage.h"

#include <inttypes.h>

#include "base/text/text.h"
#include "db/sync/transfer.h"

#define LOTS_NAMED 3

static bool read_hash(struct db *db, const char *station, int64_t seq, char hash[DIGEST_SIZE],
                      struct error *err)
{
    struct query *row =
        query_start(db, "sync/hash", SQL_VALUES(sql_text(station), sql_integer(seq)));
    text_copy(hash, DIGEST_SIZE, query_next(row) ? query_text(row, "hash") : "");
    return query_finish(row, err);
}

/* A hash stands for every entry up to its own. */
static bool agree_up_to(struct db *station, struct db *plant, int64_t seq, bool *agree,
                        struct error *err)
{
    char ours[DIGEST_SIZE], theirs[DIGEST_SIZE];
    if (!read_hash(station, station->station, seq, ours, err) ||
        !read_hash(plant, station->station, seq, theirs, err))
        return false;
    *agree = text_equal(ours, theirs);
    return true;
}

static bool explain_fork(struct db *station, struct db *plant, int64_t differing, struct error *err)
{
    int64_t shared = 0;
    while (differing - shared > 1) {
        int64_t middle = shared + (differing - shared) / 2;
        bool agree;
        if (!agree_up_to(station, plant, middle, &agree, err))
            return false;
        *(agree ? &shared : &differing) = middle;
    }
    char lots[120] = "";
    struct query *rows = query_start(station, "sync/lots_after",
                                     SQL_VALUES(sql_text(station->station), sql_integer(shared)));
    for (int i = 0; query_next(rows); i++)
        TEXT_APPEND(lots, "%s%s", i ? ", " : "", i < LOTS_NAMED ? query_text(rows, "name") : "...");
    return query_finish(rows, err) &&
           error_set(err, ERROR_INPUT,
                     "this database has forked: it is a copy or a restored backup, and from entry "
                     "%" PRId64 " on the plant has other entries of this station. Nothing was "
                     "sent. Keep the file, give the station a new database, and carry over the "
                     "lots worked on since (%s) with 'lcdqc export --lot' and 'lcdqc import'; see "
                     "docs/plant.md",
                     differing, *lots ? lots : "none");
}

bool lineage_read(struct db *station, struct db *plant, struct lineage *lineage, struct error *err)
{
    /* The plant first: what another sync of this file has sent is then in the file too. */
    if (!transfer_find_end(plant, station->station, &lineage->at_plant, err) ||
        !transfer_find_end(station, station->station, &lineage->at_station, err))
        return false;
    int64_t ours = lineage->at_station.seq, theirs = lineage->at_plant.seq;
    int64_t shorter = ours < theirs ? ours : theirs;
    bool agree;
    return agree_up_to(station, plant, shorter, &agree, err) &&
           (agree || explain_fork(station, plant, shorter, err));
}
