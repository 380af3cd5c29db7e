#include "db/lots/standing.h"

#include <string.h>

#include "base/text/text.h"
#include "db/journal/journal.h"
#include "db/query.h"

const char *const standing_step_names[STEP_COUNT] = {"approve-reduced", "end-reduced",
                                                     "corrective-action"};

static bool is_reduced(const struct switching *state)
{
    return state->severity == SEVERITY_REDUCED;
}

static bool is_stopped(const struct switching *state)
{
    return state->stopped;
}

static const struct {
    const char *kind;
    bool (*applies)(const struct switching *state);
    void (*take)(struct switching *state, const char *by);
    const char *otherwise;
} steps[STEP_COUNT] = {
    {ENTRY_REDUCED_APPROVED, switching_offers_reduced, switching_approve_reduced,
     "reduced inspection is not on offer: it takes 10 lots in a row accepted on normal"},
    {ENTRY_REDUCED_ENDED, is_reduced, switching_end_reduced, "no class is on reduced inspection"},
    {ENTRY_CORRECTIVE_ACTION, is_stopped, switching_resume, "inspection is not stopped"},
};

static void take_event(struct standing *standing, const struct query *row)
{
    if (query_integer(row, "turn") > standing->turn)
        standing->turn = query_integer(row, "turn");
    int class = text_index(query_text(row, "class"), lot_class_names, LOT_CLASS_COUNT);
    int severity = text_index(query_text(row, "severity"), severity_names, SEVERITY_COUNT);
    int outcome = text_index(query_text(row, "outcome"), outcome_names, OUTCOME_COUNT);
    const char *kind = query_text(row, "kind");
    const char *name = query_text(row, "name");
    if (class < 0)
        return;
    struct switching *state = &standing->classes[class];
    if (text_equal(kind, ENTRY_LOT_CLOSED) && severity >= 0 && outcome >= 0)
        switching_add_lot(state, name, (enum severity)severity, (enum class_outcome)outcome);
    for (int step = 0; step < STEP_COUNT; step++)
        if (text_equal(kind, steps[step].kind))
            steps[step].take(state, name);
}

bool standing_update(struct db *db, struct standing *standing, struct error *err)
{
    struct query *rows =
        query_start(db, "lots/history",
                    SQL_VALUES(sql_text(standing->supplier), sql_text(standing->module),
                               sql_integer(standing->is_virtual), sql_integer(standing->turn)));
    while (query_next(rows))
        take_event(standing, rows);
    return query_finish(rows, err);
}

static bool has_lots(struct db *db, const struct standing *standing, enum lot_nature nature,
                     int64_t *found, struct error *err)
{
    return query_number(db, "lots/has_nature",
                        SQL_VALUES(sql_text(standing->supplier), sql_text(standing->module),
                                   sql_text(nature_names[nature])),
                        found, err);
}

static bool adopt_from(struct query *rows, char supplier[NAME_SIZE], bool *found, struct error *err)
{
    char spelling[NAME_SIZE] = "";
    while (!*found && query_next(rows)) {
        TEXT_COPY(spelling, query_text(rows, "supplier"));
        *found = text_same_name(spelling, supplier);
    }
    bool ok = query_finish(rows, err);
    if (*found)
        text_copy(supplier, NAME_SIZE, spelling);
    return ok;
}

bool supplier_adopt_spelling(struct db *db, char supplier[NAME_SIZE], struct error *err)
{
    /* The first query has an index, but SQLite knows the cases of A to Z alone. */
    bool found = false;
    return adopt_from(query_start(db, "lots/supplier_spelling", SQL_VALUES(sql_text(supplier))),
                      supplier, &found, err) &&
           (found || adopt_from(query_start(db, "lots/suppliers", NULL), supplier, &found, err));
}

bool standing_load(struct db *db, const char *supplier, const char *module, enum lot_nature nature,
                   struct standing *standing, struct error *err)
{
    *standing = (struct standing){.is_virtual = nature == NATURE_VIRTUAL};
    TEXT_COPY(standing->supplier, supplier);
    TEXT_COPY(standing->module, module);
    if (!supplier_adopt_spelling(db, standing->supplier, err))
        return false;
    if (nature == NATURE_UNSETTLED) {
        int64_t has_real;
        int64_t has_virtual;
        if (!has_lots(db, standing, NATURE_REAL, &has_real, err) ||
            !has_lots(db, standing, NATURE_VIRTUAL, &has_virtual, err))
            return false;
        standing->is_virtual = has_virtual && !has_real;
    }
    return standing_update(db, standing, err);
}

bool standing_check(const struct standing *standing, struct error *err)
{
    for (int i = 0; i < LOT_CLASS_COUNT; i++)
        if (standing->classes[i].stopped)
            return error_set(
                err, ERROR_INPUT,
                "inspection of %s from %s is stopped%s (%s: %s); record the "
                "supplier's corrective action with 'lcdqc switching corrective-action'",
                standing->module, standing->supplier,
                standing->is_virtual ? " for virtual lots" : "", lot_class_names[i],
                standing->classes[i].reason);
    return true;
}

static json_t *subject_to_json(const struct standing *standing)
{
    json_t *json = json_object();
    json_put_text(json, "supplier", standing->supplier);
    json_put_text(json, "module", standing->module);
    json_put_bool(json, "virtual", standing->is_virtual);
    return json;
}

static bool take_step(struct db *db, struct standing *standing, enum standing_step step,
                      const struct remark *remark, struct error *err)
{
    /* From the start: another station's events may have arrived below the turn already read. */
    standing->turn = 0;
    memset(standing->classes, 0, sizeof standing->classes);
    if (!standing_update(db, standing, err) ||
        (step == STEP_APPROVE_REDUCED && !standing_check(standing, err)))
        return false;
    json_t *classes = json_object();
    for (int i = 0; i < LOT_CLASS_COUNT; i++)
        if (steps[step].applies(&standing->classes[i]))
            json_put(classes, lot_class_names[i], json_object());
    if (!json_object_size(classes)) {
        json_decref(classes);
        return error_set(err, ERROR_INPUT, "%s from %s: %s", standing->module, standing->supplier,
                         steps[step].otherwise);
    }
    json_t *body = subject_to_json(standing);
    json_put_integer(body, "turn", standing->turn + 1);
    json_put(body, "classes", classes);
    json_put_text(body, "by", remark->by);
    json_put_text(body, "reason", remark->reason);
    return journal_append(db, steps[step].kind, "", body, err) &&
           standing_update(db, standing, err);
}

bool standing_take_step(struct db *db, struct standing *standing, enum standing_step step,
                        const char *by, const char *reason, struct error *err)
{
    struct remark remark;
    return remark_make(&remark, by, reason, err) && db_begin(db, err) &&
           db_end(db, take_step(db, standing, step, &remark, err), err);
}

json_t *standing_to_json(const struct standing *standing, bool with_total)
{
    json_t *classes = json_object();
    for (int i = 0; i < (with_total ? LOT_CLASS_COUNT : LOT_TOTAL); i++) {
        const struct switching *state = &standing->classes[i];
        json_t *class = json_object();
        json_put_text(class, "severity", severity_names[state->severity]);
        json_put_text(class, "reason", state->reason);
        json_put_bool(class, "stopped", state->stopped);
        json_put_bool(class, "reduced_offered", switching_offers_reduced(state));
        json_put_integer(class, "accepted_in_row", state->accepted_in_row);
        json_put(classes, lot_class_names[i], class);
    }
    json_t *json = subject_to_json(standing);
    json_put(json, "classes", classes);
    return json;
}
