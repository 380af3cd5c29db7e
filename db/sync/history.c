#include "db/sync/history.h"

#include "base/text/text.h"
#include "db/sync/transfer.h"

/* Another plant, or one restored from a backup, has an order of its own: then begin again. */
static bool find_place(struct db *station, struct db *plant, int64_t *arrival, struct error *err)
{
    char origin[UID_SIZE] = "";
    int64_t seq = 0, agrees = 1;
    struct query *row = query_start(station, "sync/last_arrival", NULL);
    if (query_next(row)) {
        *arrival = query_integer(row, "arrival");
        TEXT_COPY(origin, query_text(row, "station"));
        seq = query_integer(row, "seq");
    }
    if (!query_finish(row, err) ||
        (*arrival &&
         !query_number(plant, "sync/has_arrival",
                       SQL_VALUES(sql_integer(*arrival), sql_text(origin), sql_integer(seq)),
                       &agrees, err)))
        return false;
    if (!agrees)
        *arrival = 0;
    return agrees || query_run(station, "sync/forget_arrivals", NULL, err);
}

static bool take_arrival(struct db *station, const struct query *row, int64_t *received,
                         struct error *err)
{
    const char *origin = query_text(row, "station");
    struct sql_value seq = sql_integer(query_integer(row, "seq"));
    int64_t held = text_equal(origin, db_station(station));
    if (!held &&
        !query_number(station, "sync/holds", SQL_VALUES(sql_text(origin), seq), &held, err))
        return false;
    *received += !held;
    return (held || transfer_entry(station, row, err)) &&
           query_run(station, "sync/add_arrival",
                     SQL_VALUES(sql_integer(query_integer(row, "arrival")), sql_text(origin), seq),
                     err);
}

/* From the current row on. They have all come, so this lock never waits on the network. */
static bool take_arrivals(struct db *station, struct query *rows, int64_t *arrival,
                          int64_t *received, struct error *err)
{
    if (!db_begin(station, err))
        return false;
    bool ok;
    do {
        *arrival = query_integer(rows, "arrival");
        ok = take_arrival(station, rows, received, err);
    } while (ok && query_next(rows));
    return db_end(station, ok, err);
}

bool history_fetch(struct db *station, struct db *plant, int64_t *received, struct error *err)
{
    int64_t arrival = 0;
    bool ok = find_place(station, plant, &arrival, err);
    for (bool more = ok; more;) {
        struct query *rows =
            query_start(plant, "sync/arrivals_after",
                        SQL_VALUES(sql_integer(arrival), sql_integer(ENTRIES_PER_TRANSFER)));
        more = query_next(rows);
        ok = !more || take_arrivals(station, rows, &arrival, received, err);
        ok = query_finish(rows, err) && ok;
        more &= ok;
    }
    return ok;
}
