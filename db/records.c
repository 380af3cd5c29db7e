/* The writing half of records.h; attempts.c reads. */
#include "db/records.h"

#include <inttypes.h>
#include <time.h>

#include "base/text/text.h"
#include "db/handle.h"
#include "db/journal/journal.h"
#include "db/lots/agreements.h"
#include "db/lots/plan.h"
#include "db/lots/read.h"
#include "db/pictures.h"
#include "db/query.h"
#include "limits/record/record_json.h"

/* What storing a unit needs to know of its lot. All zeros for no lot. */
struct destination {
    char uid[UID_SIZE];
    char supplier[NAME_SIZE];
    bool unsettled;
    bool is_closed;
    bool room_is_off;
};

static bool check_lot_row(const struct query *row, const struct record *record, struct error *err)
{
    const char *nature = query_text(row, "nature");
    if (!text_equal(query_text(row, "module"), record->module))
        return error_set(err, ERROR_INPUT, "lot %s is of %s, not %s", record->lot,
                         query_text(row, "module"), record->module);
    if (text_equal(nature, nature_names[record->is_virtual ? NATURE_REAL : NATURE_VIRTUAL]))
        return error_set(err, ERROR_INPUT,
                         "lot %s is %s, and virtual units never share a lot with real ones",
                         record->lot, nature);
    return true;
}

static bool find_destination(struct db *db, const struct record *record, struct destination *lot,
                             struct error *err)
{
    *lot = (struct destination){0};
    if (!record->serial[0])
        return error_set(err, ERROR_INPUT, "a unit needs a serial");
    if (!record->lot[0])
        return true;
    struct query *row =
        query_start(db, "lots/own", SQL_VALUES(sql_text(record->lot), sql_text(db->station)));
    bool ok = query_next(row) ||
              error_set(err, ERROR_INPUT,
                        "there is no lot '%s' at this station; open it with 'lcdqc lot open'",
                        record->lot);
    if (ok) {
        TEXT_COPY(lot->uid, query_text(row, "uid"));
        lot->unsettled = text_equal(query_text(row, "nature"), nature_names[NATURE_UNSETTLED]);
        TEXT_COPY(lot->supplier, query_text(row, "supplier"));
        lot->is_closed = *query_text(row, "closed_at") && record->purpose == PURPOSE_INSPECTION;
        lot->room_is_off = *query_text(row, "room_warning");
        ok = check_lot_row(row, record, err);
    }
    return query_finish(row, err) && ok;
}

static bool check_is_open(const struct destination *lot, const struct record *record,
                          struct error *err)
{
    return !lot->is_closed ||
           error_set(err, ERROR_INPUT, "lot %s is closed, and takes no more units", record->lot);
}

static bool find_earlier_attempts(struct db *db, const struct record *record, const char *lot_uid,
                                  struct admission *admission, struct error *err)
{
    struct query *rows =
        query_start(db, "records/earlier",
                    SQL_VALUES(sql_text(record->serial), sql_text(lot_uid), sql_text(db->station),
                               sql_text(record->module), sql_integer(record->is_virtual)));
    while (query_next(rows)) {
        admission->earlier_attempts++;
        if (query_integer(rows, "counts")) {
            admission->has_verdict = true;
            bool passed = text_equal(query_text(rows, "verdict"), verdict_names[VERDICT_PASS]);
            admission->verdict = passed ? VERDICT_PASS : VERDICT_FAIL;
        }
    }
    if (admission->has_verdict)
        TEXT_FORMAT(admission->note,
                    "%s has been tested before: its first verdict, %s, is the one that counts",
                    record->serial, verdict_names[admission->verdict]);
    else if (admission->earlier_attempts)
        TEXT_FORMAT(admission->note, "%s has been tried before, and has no verdict that counts yet",
                    record->serial);
    return query_finish(rows, err);
}

static bool check_lot_goes_on(struct db *db, const struct record *record, const struct lot *lot,
                              const struct admission *admission, struct error *err)
{
    struct standing standing;
    int64_t judged;
    if (!standing_load(db, lot->details.supplier, lot->module,
                       record->is_virtual ? NATURE_VIRTUAL : NATURE_REAL, &standing, err) ||
        !standing_check(&standing, err) ||
        !query_number(db, "lots/units_judged", SQL_VALUES(sql_text(lot->uid)), &judged, err))
        return false;
    if (!admission->earlier_attempts && judged >= lot->details.size)
        return error_set(err, ERROR_INPUT,
                         "all %" PRId64 " units of lot %s have a verdict, and %s is not among them",
                         judged, record->lot, record->serial);
    return true;
}

static bool admit(struct db *db, const struct record *record, struct admission *admission,
                  struct error *err)
{
    struct destination destination;
    if (!find_destination(db, record, &destination, err) ||
        !check_is_open(&destination, record, err))
        return false;
    if (record->purpose != PURPOSE_INSPECTION)
        return true;
    if (!find_earlier_attempts(db, record, destination.uid, admission, err))
        return false;
    if (!destination.uid[0])
        return true;
    struct lot *lot = lot_read(db, destination.uid, err);
    bool ok = lot && check_lot_goes_on(db, record, lot, admission, err);
    lot_free(lot);
    return ok;
}

bool records_admit(struct db *db, const struct record *record, struct admission *admission,
                   struct error *err)
{
    *admission = (struct admission){0};
    /* Taking the write lock shows that it can be had. */
    return db_check_room(db, err) && db_begin(db, err) &&
           db_end(db, admit(db, record, admission, err), err);
}

static bool make_way(struct db *db, const struct record *record, const struct module *module,
                     const struct destination *lot, struct error *err)
{
    return limit_set_keep(db, module, err) &&
           (!lot->unsettled || lot_settle(db, lot->uid, record->is_virtual, err));
}

bool records_make_way(struct db *db, const struct record *record, const struct module *module,
                      char lot_uid[UID_SIZE], struct error *err)
{
    struct destination lot;
    if (!find_destination(db, record, &lot, err) || !check_is_open(&lot, record, err))
        return false;
    text_copy(lot_uid, UID_SIZE, lot.uid);
    return make_way(db, record, module, &lot, err);
}

static bool apply_terms(struct db *db, struct record *record, const struct module *module,
                        const struct destination *lot, struct error *err)
{
    struct terms terms = {.room_is_off = lot->room_is_off};
    bool ok = !*lot->uid || terms_load(db, lot->supplier, module, &terms, err);
    if (ok)
        terms_apply(&terms, module, record);
    free(terms.agreements.items);
    return ok;
}

static bool store(struct db *db, struct record *record, const struct module *module,
                  struct error *err)
{
    struct destination lot;
    if (!find_destination(db, record, &lot, err) || !make_way(db, record, module, &lot, err) ||
        !apply_terms(db, record, module, &lot, err))
        return false;
    if (lot.is_closed) {
        json_put_bool(record->context, "after_closing", true);
        notice("lot %s was closed while %s was on the jig; the record is kept, and the lot's "
               "decision stays as it is",
               record->lot, record->serial);
    }

    /* The stored JSON names its picture within the folder, so that the two can be moved. */
    record->picture_path[0] = '\0';
    json_t *body = record_to_json(record);
    struct error trouble;
    json_t *picture = record->picture.size ? picture_store(db, record, &trouble) : NULL;
    if (picture)
        json_put(body, "stored_picture", picture);
    else if (record->picture.size)
        notice("the record is kept without its picture: %s", trouble.message);
    return journal_append(db, ENTRY_RECORD, lot.uid, body, err);
}

bool records_store(struct db *db, struct record *record, const struct module *module,
                   struct error *err)
{
    if (!db_begin(db, err) || !db_end(db, store(db, record, module, err), err)) {
        record->picture_path[0] = '\0';
        return false;
    }
    int64_t removed;
    struct error trouble;
    if (record->picture.size && !db->depth && !pictures_prune(db, time(NULL), &removed, &trouble))
        notice("old pictures were not removed: %s", trouble.message);
    return true;
}

static bool check_remark(const struct db *db, const struct query *row, const char *kind,
                         struct error *err)
{
    const char *serial = query_text(row, "serial");
    bool is_void = text_equal(kind, ENTRY_VOID);
    if (!text_equal(query_text(row, "station"), db->station))
        return error_set(err, ERROR_INPUT, "%s was tested at another station", serial);
    if (*query_text(row, "void_by"))
        return error_set(err, ERROR_INPUT, "that attempt at %s has been voided already", serial);
    if (is_void && *query_text(row, "lot_closed_at"))
        return error_set(err, ERROR_INPUT, "the lot of %s is closed, and its counts are final",
                         serial);
    if (!is_void && *query_text(row, "waiver_by"))
        return error_set(err, ERROR_INPUT, "%s has been waived already", serial);
    if (!is_void && !text_equal(query_text(row, "verdict"), verdict_names[VERDICT_FAIL]))
        return error_set(err, ERROR_INPUT,
                         "only a fail can be waived, and that attempt at %s is %s", serial,
                         query_text(row, "verdict"));
    return true;
}

static bool add_remark(struct db *db, const char *kind, const char *uid,
                       const struct remark *remark, struct error *err)
{
    char lot_uid[UID_SIZE] = "";
    struct query *row = query_start(db, "records/by_uid", SQL_VALUES(sql_text(uid)));
    bool ok = (query_next(row) || error_set(err, ERROR_INPUT, "there is no record %s", uid)) &&
              check_remark(db, row, kind, err);
    if (ok)
        TEXT_COPY(lot_uid, query_text(row, "lot_uid"));
    if (!query_finish(row, err) || !ok)
        return false;
    json_t *body = json_object();
    json_put_text(body, "record", uid);
    json_put_text(body, "by", remark->by);
    json_put_text(body, "reason", remark->reason);
    return journal_append(db, kind, lot_uid, body, err);
}

static bool remark_on(struct db *db, const char *kind, const char *uid, const char *by,
                      const char *reason, struct error *err)
{
    struct remark remark;
    return remark_make(&remark, by, reason, err) && db_begin(db, err) &&
           db_end(db, add_remark(db, kind, uid, &remark, err), err);
}

bool records_void(struct db *db, const char *uid, const char *by, const char *reason,
                  struct error *err)
{
    return remark_on(db, ENTRY_VOID, uid, by, reason, err);
}

bool records_waive(struct db *db, const char *uid, const char *by, const char *reason,
                   struct error *err)
{
    return remark_on(db, ENTRY_WAIVER, uid, by, reason, err);
}
