#include "db/lots/lots.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <time.h>

#include "base/random.h"
#include "base/text/text.h"
#include "db/handle.h"
#include "db/journal/journal.h"
#include "db/lots/plan.h"
#include "db/lots/read.h"
#include "db/query.h"

#define ROOM_MIN_C (-40)
#define ROOM_MAX_C 60

void date_today(char date[DATE_SIZE])
{
    time_t now = time(NULL);
    struct tm today;
    if (!localtime_r(&now, &today) || !strftime(date, DATE_SIZE, "%Y-%m-%d", &today))
        date[0] = '\0';
}

bool lot_details_default(struct lot_details *details, const struct module *module,
                         struct error *err)
{
    *details = (struct lot_details){.temperature_c = NAN, .humidity_pct = NAN};
    date_today(details->received);
    return sampling_level_parse(module->inspection_level, &details->level, err);
}

static bool check_details(const struct lot_details *details, struct error *err)
{
    if (!date_is_valid(details->received))
        return error_set(err, ERROR_INPUT, "the date of receipt, '%s', is not a date as YYYY-MM-DD",
                         details->received);
    if (details->temperature_c < ROOM_MIN_C || details->temperature_c > ROOM_MAX_C)
        return error_set(err, ERROR_INPUT, "the room's temperature, %g, is not %d to %d Celsius",
                         details->temperature_c, ROOM_MIN_C, ROOM_MAX_C);
    if (details->humidity_pct < 0 || details->humidity_pct > 100)
        return error_set(err, ERROR_INPUT, "the room's humidity, %g, is not 0 to 100 %%",
                         details->humidity_pct);
    return true;
}

static bool check_name_is_free(struct db *db, const char *name, struct error *err)
{
    struct query *row =
        query_start(db, "lots/own", SQL_VALUES(sql_text(name), sql_text(db_station(db))));
    bool taken = query_next(row);
    return query_finish(row, err) &&
           (!taken || error_set(err, ERROR_INPUT, "there is already a lot '%s'", name));
}

static bool fill_new_lot(struct db *db, struct lot *lot, const struct lot_details *given,
                         const struct module *module, struct error *err)
{
    struct lot_details *details = &lot->details;
    *details = *given;
    TEXT_FORMAT(lot->uid, "%016" PRIx64 "%016" PRIx64, random_entropy(), random_entropy());
    TEXT_COPY(lot->station, db_station(db));
    TEXT_COPY(lot->module, module->id);
    TEXT_COPY(lot->limits_digest, module->digest);
    TEXT_COPY(lot->opened_at, db->begun_at);
    lot->draw_seed = random_entropy();
    room_warn(module, details->temperature_c, details->humidity_pct, lot->room_warning);
    for (enum lot_class which = 0; which < LOT_CLASS_COUNT; which++) {
        double aql = lot_class_aql(module, which);
        lot->classes[which] = (struct class_tally){.used = !isnan(aql), .aql = aql};
    }
    return text_clean_name(details->name, NAME_SIZE, given->name, "lot's name", err) &&
           text_clean_name(details->supplier, NAME_SIZE, given->supplier, "supplier", err) &&
           check_details(details, err) && check_name_is_free(db, details->name, err) &&
           supplier_adopt_spelling(db, details->supplier, err);
}

/* A resubmitted lot has the nature of the one that was rejected. */
static bool follow_rejected_lot(struct lot_details *details, const struct module *module,
                                const struct lot *first, struct error *err)
{
    const char *name = first->details.name;
    if (!first->closed_at[0] || first->decision != DECISION_REJECTED)
        return error_set(err, ERROR_INPUT,
                         "lot %s cannot be resubmitted: it has not been closed as rejected", name);
    if (!text_equal(first->module, module->id) ||
        !text_same_name(first->details.supplier, details->supplier))
        return error_set(err, ERROR_INPUT, "lot %s was of %s from %s, and so is its resubmission",
                         name, first->module, first->details.supplier);
    if (details->nature != NATURE_UNSETTLED && details->nature != first->details.nature)
        return error_set(err, ERROR_INPUT, "lot %s was %s, and so is its resubmission", name,
                         nature_names[first->details.nature]);
    details->nature = first->details.nature;
    TEXT_COPY(details->resubmits, name);
    return true;
}

static bool check_resubmission(struct db *db, struct lot_details *details,
                               const struct module *module, struct error *err)
{
    if (!details->resubmits[0])
        return true;
    struct lot *first = lot_read(db, details->resubmits, err);
    bool ok = first && follow_rejected_lot(details, module, first, err);
    lot_free(first);
    return ok;
}

bool lot_open_under(struct db *db, const struct lot_details *details, const struct module *module,
                    const struct standing *standing, struct error *err)
{
    struct lot *lot = xcalloc(1, sizeof *lot);
    bool ok = fill_new_lot(db, lot, details, module, err) &&
              check_resubmission(db, &lot->details, module, err) && standing_check(standing, err) &&
              limit_set_keep(db, module, err) && lot_plan(db, lot, standing, ENTRY_LOT_OPENED, err);
    lot_free(lot);
    return ok;
}

static bool open_lot(struct db *db, struct lot_details *details, const struct module *module,
                     struct error *err)
{
    /* A resubmission is looked into first, since it says whose history applies. */
    struct standing standing;
    return check_resubmission(db, details, module, err) &&
           standing_load(db, details->supplier, module->id, details->nature, &standing, err) &&
           lot_open_under(db, details, module, &standing, err);
}

struct lot *lot_open(struct db *db, const struct lot_details *details, const struct module *module,
                     struct error *err)
{
    struct lot_details own = *details;
    bool ok = text_clean_name(own.supplier, NAME_SIZE, details->supplier, "supplier", err) &&
              db_begin(db, err) && db_end(db, open_lot(db, &own, module, err), err);
    return ok ? lot_load(db, own.name, err) : NULL;
}

struct lot *lot_load(struct db *db, const char *name, struct error *err)
{
    char clean[NAME_SIZE];
    if (!text_clean_name(clean, sizeof clean, name, "lot's name", err) ||
        !db_begin_reading(db, err))
        return NULL;
    struct lot *lot = lot_read(db, clean, err);
    if (db_end(db, lot && lot_read_draw(db, lot, err) && lot_read_sample(db, lot, err), err))
        return lot;
    lot_free(lot);
    return NULL;
}

static bool check_own(const struct db *db, const struct lot *lot, struct error *err)
{
    return text_equal(lot->station, db_station(db)) ||
           error_set(err, ERROR_INPUT, "lot %s belongs to another station", lot->details.name);
}

static bool close_lot(struct db *db, struct lot *lot, const char *by, const char *reason,
                      struct error *err)
{
    if (lot->closed_at[0] || (lot->decision == DECISION_OPEN && lot_units_needed(lot)) ||
        (*lot->doubt && !*reason))
        return true;
    int64_t turn;
    struct remark remark = {0};
    if (!check_own(db, lot, err) || (*lot->doubt && !remark_make(&remark, by, reason, err)) ||
        (*by && !text_clean_name(lot->closed_by, NAME_SIZE, by, "person's name", err)) ||
        !query_number(db, "lots/last_turn",
                      SQL_VALUES(sql_text(lot->details.supplier), sql_text(lot->module),
                                 sql_integer(lot->is_virtual)),
                      &turn, err))
        return false;
    lot_decide(lot);
    TEXT_COPY(lot->closed_at, db->begun_at);
    TEXT_COPY(lot->closing_reason, remark.reason);
    lot->next_position = 0;
    json_t *body = lot_summary_to_json(lot);
    json_put_text(body, "doubt", lot->doubt);
    lot->doubt[0] = '\0';
    json_put_integer(body, "turn", turn + 1);
    return journal_append(db, ENTRY_LOT_CLOSED, lot->uid, body, err);
}

struct lot *lot_close(struct db *db, const char *name, const char *by, struct error *err)
{
    return lot_close_despite_doubt(db, name, by, "", err);
}

struct lot *lot_close_despite_doubt(struct db *db, const char *name, const char *by,
                                    const char *reason, struct error *err)
{
    if (!db_begin(db, err))
        return NULL;
    struct lot *lot = lot_load(db, name, err);
    if (db_end(db, lot && close_lot(db, lot, by ? by : "", reason ? reason : "", err), err))
        return lot;
    lot_free(lot);
    return NULL;
}

void lot_explain_open(const struct lot *lot, struct error *err)
{
    if (lot_units_needed(lot))
        error_format(err, ERROR_INPUT,
                     "lot %s stays open: its sample is short by %" PRId64 " of %" PRId64 " units",
                     lot->details.name, lot_units_needed(lot), lot->sample_size);
    else
        error_format(err, ERROR_INPUT,
                     "lot %s stays open unless you close it with a name and a reason: %s",
                     lot->details.name, lot->doubt);
}

static bool dispose(struct db *db, const struct lot *lot, enum disposition disposition,
                    const struct remark *remark, struct error *err)
{
    if (!check_own(db, lot, err))
        return false;
    if (!lot->closed_at[0])
        return error_set(err, ERROR_INPUT, "lot %s is not closed yet; close it first",
                         lot->details.name);
    if (disposition == DISPOSITION_NONE)
        return error_set(err, ERROR_INPUT, "a disposition is return, sort or use-as-is");
    json_t *body = json_object();
    json_put_text(body, "disposition", disposition_names[disposition]);
    json_put_text(body, "by", remark->by);
    json_put_text(body, "reason", remark->reason);
    return journal_append(db, ENTRY_DISPOSITION, lot->uid, body, err);
}

struct lot *lot_dispose(struct db *db, const char *name, enum disposition disposition,
                        const char *by, const char *reason, struct error *err)
{
    struct remark remark;
    struct lot *lot = remark_make(&remark, by, reason, err) ? lot_load(db, name, err) : NULL;
    bool ok = lot && dispose(db, lot, disposition, &remark, err);
    lot_free(lot);
    return ok ? lot_load(db, name, err) : NULL;
}

bool lots_list(struct db *db, struct lot_filter filter, struct lots *lots, struct error *err)
{
    *lots = (struct lots){0};
    return db_begin_reading(db, err) && db_end(db, lots_read(db, filter, lots, err), err);
}
