#include "db/summaries.h"

#include "db/lots/read.h"
#include "db/query.h"

/* `batch` is "" for every batch in the run. */
static bool add_attempts(struct db *db, const char *station, int64_t first_seq, int64_t last_seq,
                         const char *batch, struct error *err)
{
    const struct sql_value *run = SQL_VALUES(sql_text(station), sql_integer(first_seq),
                                             sql_integer(last_seq), sql_text(batch));
    return query_run(db, "summaries/add_attempts", run, err) &&
           query_run(db, "summaries/add_units", run, err) &&
           query_run(db, "summaries/add_defects", run, err) &&
           query_run(db, "summaries/add_measurements", run, err);
}

/* A void changes which attempt counts, and a minimum cannot be taken back: so start again. */
static bool redo_batch(struct db *db, const struct query *row, struct error *err)
{
    const char *batch = query_text(row, "batch");
    const struct sql_value *key = SQL_VALUES(sql_text(batch));
    return query_run(db, "summaries/clear_totals", key, err) &&
           query_run(db, "summaries/clear_defects", key, err) &&
           query_run(db, "summaries/clear_measurements", key, err) &&
           add_attempts(db, query_text(row, "station"), query_integer(row, "first_seq"),
                        query_integer(row, "last_seq"), batch, err);
}

static bool recount_lot(struct db *db, const struct query *row, struct error *err)
{
    struct lot *lot = lot_read(db, query_text(row, "uid"), err);
    bool ok = lot && lot_read_sample(db, lot, err);
    for (int i = 0; ok && i < LOT_CLASS_COUNT; i++)
        ok = query_run(db, "summaries/set_counts",
                       SQL_VALUES(sql_text(lot->uid), sql_text(lot_class_names[i]),
                                  sql_integer(lot->classes[i].inspected),
                                  sql_integer(lot->classes[i].defectives),
                                  sql_integer(lot->classes[i].supplier_defectives),
                                  sql_integer(lot->classes[i].blame_unknown)),
                       err);
    ok = ok && query_run(db, "summaries/set_decision",
                         SQL_VALUES(sql_text(lot->uid), sql_text(decision_names[lot->decision]),
                                    sql_text(decision_names[lot->supplier_decision])),
                         err);
    lot_free(lot);
    return ok;
}

static bool for_each_row(struct db *db, const char *statement, const struct sql_value *values,
                         bool (*step)(struct db *, const struct query *, struct error *),
                         struct error *err)
{
    bool ok = true;
    struct query *rows = query_start(db, statement, values);
    while (ok && query_next(rows))
        ok = step(db, rows, err);
    return query_finish(rows, err) && ok;
}

bool summaries_add(struct db *db, const char *station, int64_t first_seq, int64_t last_seq,
                   struct error *err)
{
    const struct sql_value *run =
        SQL_VALUES(sql_text(station), sql_integer(first_seq), sql_integer(last_seq));
    return add_attempts(db, station, first_seq, last_seq, "", err) &&
           for_each_row(db, "summaries/batches_with_voids", run, redo_batch, err) &&
           for_each_row(db, "summaries/open_lots_touched", run, recount_lot, err);
}
