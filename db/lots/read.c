#include "db/lots/read.h"

#include <string.h>

#include "base/text/text.h"
#include "db/handle.h"
#include "db/lots/doubt.h"
#include "db/query.h"

/* A name that is not known, which `verify` would report, reads as the first. */
static unsigned choice_of(const struct query *row, const char *column, const char *const *names,
                          size_t count)
{
    int index = text_index(query_text(row, column), names, count);
    return index < 0 ? 0 : (unsigned)index;
}

#define CHOICE_OF(row, column, names) choice_of(row, column, names, COUNT_OF(names))

static void take_details(struct lot_details *details, const struct query *row)
{
    TEXT_COPY(details->name, query_text(row, "name"));
    TEXT_COPY(details->supplier, query_text(row, "supplier"));
    details->size = query_integer(row, "size");
    details->scheme = CHOICE_OF(row, "scheme", scheme_names);
    details->level = CHOICE_OF(row, "level", level_names);
    details->nature = CHOICE_OF(row, "nature", nature_names);
    TEXT_COPY(details->order_number, query_text(row, "order_number"));
    TEXT_COPY(details->date_code, query_text(row, "date_code"));
    TEXT_COPY(details->received, query_text(row, "received"));
    details->temperature_c = query_real(row, "temperature_c");
    details->humidity_pct = query_real(row, "humidity_pct");
    TEXT_COPY(details->resubmits, query_text(row, "resubmits"));
    TEXT_COPY(details->opened_by, query_text(row, "opened_by"));
}

static void take_class(struct lot *lot, const struct query *row)
{
    struct class_tally *tally = &lot->classes[CHOICE_OF(row, "class", lot_class_names)];
    tally->used = true;
    tally->aql = query_real(row, "aql");
    tally->severity = CHOICE_OF(row, "severity", severity_names);
    TEXT_COPY(tally->severity_reason, query_text(row, "severity_reason"));
    tally->plan = (struct plan){.letter = query_text(row, "letter")[0],
                                .n = query_integer(row, "n"),
                                .ac = query_integer(row, "ac"),
                                .re = query_integer(row, "re")};
    tally->inspected = query_integer(row, "inspected");
    tally->defectives = query_integer(row, "defectives");
    tally->supplier_defectives = query_integer(row, "supplier_defectives");
    tally->blame_unknown = query_integer(row, "blame_unknown");
    class_tally_judge(tally);
    if (tally->plan.n > lot->sample_size)
        lot->sample_size = tally->plan.n;
}

static bool take_lot(struct db *db, struct lot *lot, const struct query *row, struct error *err)
{
    TEXT_COPY(lot->uid, query_text(row, "uid"));
    TEXT_COPY(lot->station, query_text(row, "station"));
    take_details(&lot->details, row);
    TEXT_COPY(lot->module, query_text(row, "module"));
    TEXT_COPY(lot->limits_digest, query_text(row, "limits_digest"));
    TEXT_COPY(lot->opened_at, query_text(row, "opened_at"));
    lot->is_virtual = query_integer(row, "is_virtual");
    lot->plan_seq = query_integer(row, "plan_seq");
    lot->decision = CHOICE_OF(row, "decision", decision_names);
    lot->supplier_decision = CHOICE_OF(row, "supplier_decision", decision_names);
    TEXT_COPY(lot->room_warning, query_text(row, "room_warning"));
    TEXT_COPY(lot->closed_at, query_text(row, "closed_at"));
    TEXT_COPY(lot->closed_by, query_text(row, "closed_by"));
    TEXT_COPY(lot->closing_reason, query_text(row, "closing_reason"));
    lot->disposition = CHOICE_OF(row, "disposition", disposition_names);
    TEXT_COPY(lot->disposed.by, query_text(row, "disposed_by"));
    TEXT_COPY(lot->disposed.reason, query_text(row, "disposed_reason"));
    TEXT_COPY(lot->disposed.at, query_text(row, "disposed_at"));

    struct query *classes = query_start(db, "lots/classes", SQL_VALUES(sql_text(lot->uid)));
    while (query_next(classes))
        take_class(lot, classes);
    return query_finish(classes, err);
}

static bool take_named(struct db *db, struct lot *lot, struct query *rows, const char *name,
                       struct error *err)
{
    if (!query_next(rows))
        return error_set(err, ERROR_INPUT, "there is no lot '%s' in %s; see 'lcdqc lot list'", name,
                         db->path);
    if (!take_lot(db, lot, rows, err))
        return false;
    if (!text_equal(lot->station, db->station) && query_next(rows))
        return error_set(err, ERROR_INPUT,
                         "several stations have a lot '%s'; name one by its uid, such as %s or %s",
                         name, lot->uid, query_text(rows, "uid"));
    return true;
}

struct lot *lot_read(struct db *db, const char *name, struct error *err)
{
    struct lot *lot = xcalloc(1, sizeof *lot);
    struct query *rows =
        query_start(db, "lots/named", SQL_VALUES(sql_text(name), sql_text(db->station)));
    bool ok = take_named(db, lot, rows, name, err);
    if (query_finish(rows, err) && ok)
        return lot;
    lot_free(lot);
    return NULL;
}

/* `known` gives each serial's index in the lot's units. */
static struct drawn_unit *unit_of(struct lot *lot, json_t *known, const char *serial)
{
    const json_t *index = json_object_get(known, serial);
    if (index)
        return &lot->units.items[json_integer_value(index)];
    json_object_set_new_nocheck(known, serial, json_integer((json_int_t)lot->units.count));
    struct drawn_unit *unit = LIST_APPEND(&lot->units);
    TEXT_COPY(unit->serial, serial);
    unit->drawn = lot->units.count - 1;
    unit->state = DRAWN_VOIDED; /* it holds no place until an attempt stands */
    return unit;
}

static void move_to_end(struct lot *lot, json_t *known, struct drawn_unit *unit)
{
    struct drawn_unit *units = lot->units.items;
    struct drawn_unit moved = *unit;
    for (size_t i = (size_t)(unit - units); i < lot->units.count; i++) {
        units[i] = i + 1 < lot->units.count ? units[i + 1] : moved;
        json_integer_set(json_object_get(known, units[i].serial), (json_int_t)i);
    }
}

/* A unit is judged by its first standing verdict; until then its latest attempt tells its state. */
static void take_attempt(struct drawn_unit *unit, const struct query *row)
{
    bool is_imported = query_integer(row, "imported");
    if (unit->state == DRAWN_JUDGED) {
        enum defect_class class = CHOICE_OF(row, "class", class_names);
        if (is_imported && !query_integer(row, "voided") && class > unit->later_class)
            unit->later_class = class;
        return;
    }
    const char *tested_at = query_text(row, "tested_at");
    unit->is_imported = is_imported;
    TEXT_COPY(unit->tested_at, is_imported && strstr(tested_at, "T00:00:00Z") ? "" : tested_at);
    enum verdict verdict = CHOICE_OF(row, "verdict", verdict_names);
    if (query_integer(row, "voided")) {
        unit->state = DRAWN_VOIDED;
    } else if (verdict == VERDICT_PASS) {
        unit->state = DRAWN_JUDGED;
    } else if (verdict == VERDICT_FAIL) {
        unit->state = DRAWN_JUDGED;
        bool minor = CHOICE_OF(row, "class", class_names) == CLASS_MINOR;
        unit->class = minor ? CLASS_MINOR : CLASS_MAJOR;
        unit->supplier_class = CHOICE_OF(row, "supplier_class", class_names);
        unit->blame_unknown = query_integer(row, "blame_unknown");
    } else {
        unit->state = DRAWN_OWED;
    }
}

bool lot_read_sample(struct db *db, struct lot *lot, struct error *err)
{
    json_t *known = json_object();
    struct query *rows = query_start(db, "lots/attempts", SQL_VALUES(sql_text(lot->uid)));
    int64_t places = 0;
    while (query_next(rows)) {
        struct drawn_unit *unit = unit_of(lot, known, query_text(rows, "serial"));
        bool had_place = unit->state != DRAWN_VOIDED;
        take_attempt(unit, rows);
        bool has_place = unit->state != DRAWN_VOIDED;
        places += has_place - had_place;
        /* A unit that comes back must not push its spare, which may have failed, out again. */
        if (has_place && !had_place && places > lot->sample_size)
            move_to_end(lot, known, unit);
    }
    json_decref(known);
    lot_count(lot);
    lot_find_doubt(lot);
    return query_finish(rows, err);
}

bool lots_read(struct db *db, struct lot_filter filter, struct lots *lots, struct error *err)
{
    bool ok = true;
    struct query *rows = query_start(db, "lots/list",
                                     SQL_VALUES(sql_text(filter.supplier ? filter.supplier : ""),
                                                sql_text(filter.module ? filter.module : "")));
    while (ok && query_next(rows))
        ok = take_lot(db, LIST_APPEND(lots), rows, err);
    return query_finish(rows, err) && ok;
}
