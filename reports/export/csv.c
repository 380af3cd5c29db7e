#include <inttypes.h>
#include <math.h>

#include "base/text/text.h"
#include "db/query.h"
#include "reports/document/csv_cell.h"
#include "reports/export/draft.h"
#include "reports/export/export.h"
#include "reports/export/selection.h"

/* In the order of add_attempt_cells. Measurements follow, by name. */
#define HEADER                                                                                     \
    "lot,serial,verdict,class,item,tested_at,operator,supplier,module,lot_size,received,"          \
    "order_number,date_code,attempt,counts,virtual,imported,purpose,reason,voided_by,void_reason," \
    "waived_by,waiver_reason,station,uid,resubmits,sampling_scheme,inspection_level,supplier_"     \
    "class"

struct csv_export {
    struct selection selection;
    struct {
        LIST_OF(char *);
    } names;
    struct draft draft;
    struct bytes row;
    size_t attempts;
};

static const char *truth(bool value)
{
    return value ? "1" : "0";
}

/* An empty cell would leave it to `import` to work the blame out again. */
static const char *blame_of(const struct record *record)
{
    if (record->blame_unknown)
        return record->supplier_class ? "at least minor" : "unknown";
    return record->verdict != VERDICT_FAIL || record->supplier_class
               ? class_names[record->supplier_class]
               : "none";
}

static void add_attempt_cells(struct bytes *row, const struct attempt *attempt,
                              const struct lot_details *lot)
{
    const struct record *record = attempt->record;
    char size[24] = "", number[16];
    if (lot)
        TEXT_FORMAT(size, "%" PRId64, lot->size);
    TEXT_FORMAT(number, "%d", attempt->number);
    const char *const cells[] = {record->lot,
                                 record->serial,
                                 verdict_names[record->verdict],
                                 class_names[record->class],
                                 record->item,
                                 record->tested_at,
                                 record->operator_name,
                                 attempt->supplier,
                                 record->module,
                                 size,
                                 lot ? lot->received : "",
                                 lot ? lot->order_number : "",
                                 lot ? lot->date_code : "",
                                 number,
                                 truth(attempt->counts),
                                 truth(record->is_virtual),
                                 truth(record->imported),
                                 purpose_names[record->purpose],
                                 record->reason,
                                 attempt->voided.by,
                                 attempt->voided.reason,
                                 attempt->waived.by,
                                 attempt->waived.reason,
                                 record->station,
                                 record->uid,
                                 lot ? lot->resubmits : "",
                                 lot ? scheme_names[lot->scheme] : "",
                                 lot ? level_names[lot->level] : "",
                                 blame_of(record)};
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        bytes_add_text(row, i ? "," : "");
        csv_add_text(row, cells[i]);
    }
}

static double reading_of(const struct measurements *measurements, const char *name)
{
    for (size_t i = 0; i < measurements->count; i++)
        if (text_equal(measurements->items[i].name, name))
            return measurements->items[i].value;
    return NAN;
}

static bool end_row(struct csv_export *job, struct error *err)
{
    bytes_add_text(&job->row, CSV_LINE_END);
    bool ok = draft_add(&job->draft, &job->row, err);
    job->row.size = 0;
    return ok;
}

static bool write_attempt(const struct attempt *attempt, void *context, struct error *err)
{
    struct csv_export *job = context;
    add_attempt_cells(&job->row, attempt, selection_lot_of(&job->selection, attempt));
    for (size_t i = 0; i < job->names.count; i++) {
        bytes_add_text(&job->row, ",");
        csv_add_figure(&job->row, reading_of(&attempt->record->measurements, job->names.items[i]));
    }
    job->attempts++;
    return end_row(job, err);
}

static bool write_header(struct csv_export *job, bool byte_order_mark, struct error *err)
{
    bytes_add_text(&job->row, byte_order_mark ? CSV_BYTE_ORDER_MARK HEADER : HEADER);
    for (size_t i = 0; i < job->names.count; i++) {
        bytes_add_text(&job->row, ",");
        csv_add_text(&job->row, job->names.items[i]);
    }
    return end_row(job, err);
}

static bool find_names(struct csv_export *job, struct db *db, struct error *err)
{
    const char *lot_uid = job->selection.filter.lot_uid;
    struct query *rows =
        lot_uid ? query_start(db, "reports/measurement_names_in_lot", SQL_VALUES(sql_text(lot_uid)))
                : query_start(db, "reports/measurement_names", NULL);
    while (query_next(rows))
        *LIST_APPEND(&job->names) = xstrdup(query_text(rows, "name"));
    return query_finish(rows, err);
}

bool export_csv(struct db *db, const struct export_request *request, size_t *attempts,
                struct error *err)
{
    if (!db_begin_reading(db, err))
        return false;
    struct csv_export job = {0};
    bool ok = selection_find(&job.selection, db, request->lot, err) && find_names(&job, db, err) &&
              draft_open(&job.draft, request->path, err);
    if (ok) {
        ok = write_header(&job, request->byte_order_mark, err) &&
             records_each(db, job.selection.filter, write_attempt, &job, err);
        ok = draft_close(&job.draft, ok, err);
    }
    *attempts = job.attempts;
    for (size_t i = 0; i < job.names.count; i++)
        free(job.names.items[i]);
    free(job.names.items);
    free(job.selection.lots.items);
    bytes_free(&job.row);
    return db_end(db, ok, err);
}
