#include "db/sync/sync.h"

#include <inttypes.h>

#include "db/pictures.h"
#include "db/plant.h"
#include "db/sync/history.h"
#include "db/sync/lineage.h"
#include "db/sync/transfer.h"

#define PICTURES_PER_LIST 50

struct sync {
    struct db *station;
    struct db *plant;
    const struct sync_options *options;
    struct sync_result *result;
    struct lineage ends;
    struct parcel *ahead; /* the run after the one being sent, read while the server works */
};

static bool may_go_on(const struct sync *sync, struct error *err)
{
    return !sync->options->stop || !*sync->options->stop ||
           error_set(err, ERROR_ABORTED, "the sync was stopped");
}

static struct span_of_entries next_span(const struct sync *sync, int64_t after_seq,
                                        int64_t last_seq)
{
    int64_t most = after_seq + ENTRIES_PER_TRANSFER;
    return (struct span_of_entries){db_station(sync->station), after_seq,
                                    last_seq < most ? last_seq : most};
}

static bool note_progress(struct sync *sync, struct error *err)
{
    struct sql_value station = sql_text(db_station(sync->station));
    int64_t awaited;
    return query_number(sync->plant, "postgres/count_awaited_pictures", SQL_VALUES(station),
                        &awaited, err) &&
           query_run(
               sync->station, "sync/note_progress",
               SQL_VALUES(station, sql_integer(sync->ends.at_plant.seq), sql_integer(awaited)),
               err);
}

static bool read_ends(struct sync *sync, struct error *err)
{
    if (!lineage_read(sync->station, sync->plant, &sync->ends, err))
        return false;
    int64_t lacking = sync->ends.at_plant.seq - sync->ends.at_station.seq;
    return lacking <= 0 ||
           error_set(err, ERROR_INPUT,
                     "the plant has %" PRId64 " entries of this station that this database lacks. "
                     "If it was restored from a backup, run 'lcdqc sync --recover' before any "
                     "more testing; if it is a copy of another station's, use a new database",
                     lacking);
}

static bool store_span(struct sync *sync, struct span_of_entries span, int64_t *records,
                       struct error *err)
{
    struct parcel *parcel = sync->ahead;
    if (!parcel_holds(parcel, span)) {
        parcel_free(parcel);
        parcel = parcel_pack(sync->station, span, err);
    }
    struct span_of_entries next = next_span(sync, span.last_seq, sync->ends.at_station.seq);
    sync->ahead = parcel ? parcel_pack(sync->station, next, err) : NULL;
    bool ok = sync->ahead && parcel_store(sync->plant, parcel, sync->ends.at_plant, records, err);
    parcel_free(parcel);
    return ok;
}

/* Within the plant's transaction, whose lock on the station decides where the run starts. */
static bool send_span(struct sync *sync, int64_t *entries, int64_t *records, struct error *err)
{
    struct db *plant = sync->plant;
    struct sql_value station = sql_text(db_station(sync->station));
    if (!query_run(plant, "postgres/lock_station", SQL_VALUES(station), err) ||
        !read_ends(sync, err))
        return false;
    struct span_of_entries span =
        next_span(sync, sync->ends.at_plant.seq, sync->ends.at_station.seq);
    *entries = span.last_seq - span.after_seq;
    const struct sql_value *run =
        SQL_VALUES(station, sql_integer(span.after_seq + 1), sql_integer(span.last_seq));
    return store_span(sync, span, records, err) &&
           query_run(plant, "postgres/await_pictures", run, err) &&
           query_run(plant, "postgres/drop_pictures", run, err) &&
           query_run(plant, "postgres/lock_arrivals", NULL, err) &&
           query_run(plant, "postgres/number_arrivals", run, err);
}

static bool send_entries(struct sync *sync, struct error *err)
{
    if (!read_ends(sync, err) || !note_progress(sync, err))
        return false;
    for (int64_t goal = sync->ends.at_station.seq; sync->ends.at_plant.seq < goal;) {
        int64_t entries = 0, records = 0;
        if (!may_go_on(sync, err) || !db_begin_receiving(sync->plant, err) ||
            !db_end(sync->plant, send_span(sync, &entries, &records, err), err))
            return false;
        sync->ends.at_plant.seq += entries;
        sync->result->entries_sent += entries;
        sync->result->records_sent += records;
        if (!note_progress(sync, err))
            return false;
    }
    return true;
}

/* One picture that is lost or changed must not keep back the others. */
static bool copy_picture(struct sync *sync, struct db *from, struct db *to, const struct query *row,
                         struct error *err)
{
    const char *file = query_text(row, "file");
    struct bytes picture;
    struct error trouble;
    bool ok = may_go_on(sync, err);
    if (picture_read(from, file, query_text(row, "digest"), &picture, &trouble)) {
        ok = ok && picture_write(to, file, &picture, err);
        sync->result->pictures_sent += ok && to == sync->plant;
    } else if (!sync->result->pictures_unreadable++) {
        sync->result->picture_trouble = trouble;
    }
    bytes_free(&picture);
    return ok;
}

static bool send_pictures(struct sync *sync, struct error *err)
{
    bool ok = true;
    for (int64_t seq = 0, listed = PICTURES_PER_LIST; ok && listed == PICTURES_PER_LIST;) {
        struct query *rows =
            query_start(sync->plant, "postgres/awaited_pictures",
                        SQL_VALUES(sql_text(db_station(sync->station)), sql_integer(seq),
                                   sql_integer(PICTURES_PER_LIST)));
        for (listed = 0; ok && query_next(rows); listed++) {
            seq = query_integer(rows, "seq");
            ok = copy_picture(sync, sync->station, sync->plant, rows, err);
        }
        ok = query_finish(rows, err) && ok && (!listed || note_progress(sync, err));
    }
    return ok;
}

/* Should a unit have been stored since the ends were read, its seq is taken and this fails. */
static bool recover_span(struct sync *sync, struct error *err)
{
    struct db *station = sync->station;
    struct chain_end end = sync->ends.at_station;
    struct parcel *parcel =
        parcel_pack(sync->plant, next_span(sync, end.seq, sync->ends.at_plant.seq), err);
    int64_t records = 0;
    bool ok = parcel && db_begin(station, err) &&
              db_end(station, parcel_store(station, parcel, end, &records, err), err);
    sync->result->records_recovered += ok ? records : 0;
    parcel_free(parcel);
    return ok;
}

static bool recover_pictures(struct sync *sync, struct error *err)
{
    bool ok = true;
    struct query *rows = query_start(sync->station, "sync/own_pictures",
                                     SQL_VALUES(sql_text(db_station(sync->station))));
    while (ok && query_next(rows)) {
        struct bytes held;
        if (!picture_read(sync->station, query_text(rows, "file"), query_text(rows, "digest"),
                          &held, err))
            ok = copy_picture(sync, sync->plant, sync->station, rows, err);
        bytes_free(&held);
    }
    return query_finish(rows, err) && ok;
}

static bool recover(struct sync *sync, struct error *err)
{
    while (may_go_on(sync, err) && lineage_read(sync->station, sync->plant, &sync->ends, err)) {
        if (sync->ends.at_station.seq >= sync->ends.at_plant.seq)
            return recover_pictures(sync, err);
        if (!recover_span(sync, err))
            break;
    }
    return false;
}

/* `failure` is NULL after a success. */
static bool note_outcome(struct db *station, const struct error *failure, struct error *err)
{
    char now[TIMESTAMP_SIZE] = "";
    if (!failure)
        timestamp_now(now);
    return query_run(station, "sync/note_outcome",
                     SQL_VALUES(sql_text(db_station(station)), sql_text(now),
                                sql_text(failure ? failure->message : "")),
                     err);
}

bool sync_run(struct db *station, const struct sync_options *options, struct sync_result *result,
              struct error *err)
{
    *result = (struct sync_result){0};
    if (!plant_check_address(options->plant, err))
        return false;
    const struct plant_options terms = {.may_set_up = true,
                                        .patience_s = options->patience_s ? options->patience_s
                                                                          : SYNC_PATIENCE_S,
                                        .stop = options->stop};
    struct sync sync = {.station = station, .options = options, .result = result};
    sync.plant = plant_open(options->plant, &terms, err);
    /* The history comes before the pictures: the next lot's plan may depend on it. */
    bool ok = sync.plant && (!options->recovers || recover(&sync, err)) &&
              send_entries(&sync, err) &&
              history_fetch(station, sync.plant, &result->history_received, err) &&
              send_pictures(&sync, err);
    parcel_free(sync.ahead);
    db_close(sync.plant);
    if (ok)
        return note_outcome(station, NULL, err);
    struct error unnoted;
    if (err->kind != ERROR_ABORTED && !note_outcome(station, err, &unnoted))
        notice("%s", unnoted.message);
    return false;
}
