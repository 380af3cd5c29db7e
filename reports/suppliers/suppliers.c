#include "reports/suppliers/suppliers.h"

#include <math.h>
#include <string.h>

#include "base/text/text.h"
#include "db/lots/standing.h"
#include "db/query.h"

#define MILLION 1e6

/* One supplier's lots, as they are read. */
struct history {
    char key[NAME_SIZE];
    struct supplier supplier;
    struct module_ids modules;
    struct {
        LIST_OF(struct sample);
    } samples;
};

struct histories {
    LIST_OF(struct history);
};

static void add_module(struct module_ids *modules, const char *id)
{
    for (size_t i = 0; i < modules->count; i++)
        if (text_equal(modules->items[i].id, id))
            return;
    struct module_id *module = LIST_APPEND(modules);
    TEXT_COPY(module->id, id);
}

static void add_lot(struct history *history, const struct query *row)
{
    struct supplier *supplier = &history->supplier;
    add_module(&history->modules, query_text(row, "module"));
    TEXT_COPY(supplier->last_received, query_text(row, "received"));
    if (*query_text(row, "resubmits")) {
        supplier->lots_resubmitted++;
        return;
    }
    const char *decision = query_text(row, "supplier_decision");
    struct sample sample = {query_integer(row, "units"),
                            query_integer(row, "majors") + query_integer(row, "minors")};
    supplier->lots++;
    supplier->lots_accepted += text_equal(decision, decision_names[DECISION_ACCEPTED]);
    supplier->lots_rejected += text_equal(decision, decision_names[DECISION_REJECTED]);
    supplier->house_rejections += !text_equal(decision, query_text(row, "decision"));
    supplier->house_failures += query_integer(row, "failed") - sample.defectives;
    supplier->units += sample.units;
    supplier->defectives += sample.defectives;
    supplier->majors += query_integer(row, "majors");
    supplier->minors += query_integer(row, "minors");
    if (sample.units > 0)
        *LIST_APPEND(&history->samples) = sample;
}

static const char *or_any(const char *text)
{
    return text ? text : "";
}

static bool read_histories(struct db *db, struct history_filter filter, struct histories *histories,
                           struct error *err)
{
    struct query *rows =
        query_start(db, "reports/lot_totals",
                    SQL_VALUES(sql_text(or_any(filter.supplier)), sql_text(or_any(filter.module)),
                               sql_text(or_any(filter.from)), sql_text(or_any(filter.to))));
    struct history *history = NULL;
    while (query_next(rows)) {
        const char *key = query_text(rows, "supplier_key");
        bool is_virtual = query_integer(rows, "is_virtual");
        if (!history || history->supplier.is_virtual != is_virtual ||
            !text_equal(history->key, key)) {
            history = LIST_APPEND(histories);
            history->supplier.is_virtual = is_virtual;
            TEXT_COPY(history->key, key);
            TEXT_COPY(history->supplier.name, query_text(rows, "supplier"));
        }
        add_lot(history, rows);
    }
    return query_finish(rows, err);
}

static bool find_severity(struct db *db, struct history *history, struct error *err)
{
    struct supplier *supplier = &history->supplier;
    bool any_tightened = false, all_reduced = true;
    for (size_t i = 0; i < history->modules.count; i++) {
        struct standing standing;
        if (!standing_load(db, supplier->name, history->modules.items[i].id,
                           supplier->is_virtual ? NATURE_VIRTUAL : NATURE_REAL, &standing, err))
            return false;
        for (int rank = 0; rank < LOT_CLASS_COUNT; rank++) {
            const struct switching *state = &standing.classes[rank];
            /* A class that the datasheet does not have never leaves its starting state. */
            bool unused = rank == LOT_TOTAL && !*state->reason && !state->accepted_in_row &&
                          !state->rejections;
            any_tightened = any_tightened || state->severity == SEVERITY_TIGHTENED;
            all_reduced = all_reduced && (unused || state->severity == SEVERITY_REDUCED);
            supplier->stopped = supplier->stopped || state->stopped;
        }
    }
    supplier->severity = any_tightened ? SEVERITY_TIGHTENED
                         : all_reduced ? SEVERITY_REDUCED
                                       : SEVERITY_NORMAL;
    return true;
}

static void work_out(struct history *history)
{
    struct supplier *supplier = &history->supplier;
    struct proportion share =
        proportion_of(supplier->defectives, supplier->units, USUAL_CONFIDENCE);
    supplier->dppm =
        (struct proportion){share.value * MILLION, share.low * MILLION, share.high * MILLION};
    supplier->first_pass_yield = 1 - share.value;
    supplier->lot_acceptance =
        share_of((double)supplier->lots_accepted,
                 (double)(supplier->lots_accepted + supplier->lots_rejected));
    supplier->trend = trend_of(history->samples.items, history->samples.count);
    supplier->grade =
        grade_of(supplier->lots_accepted, supplier->lots_rejected, supplier->dppm.value);
}

static int best_first(const void *a, const void *b)
{
    const struct supplier *first = a, *second = b;
    if (first->is_virtual != second->is_virtual)
        return first->is_virtual ? 1 : -1;
    if (grade_is_settled(&first->grade) != grade_is_settled(&second->grade))
        return grade_is_settled(&first->grade) ? -1 : 1;
    double lead = fmax(first->grade.score, -1) - fmax(second->grade.score, -1);
    if (lead != 0)
        return lead > 0 ? -1 : 1;
    if (first->units != second->units)
        return first->units > second->units ? -1 : 1;
    return strcmp(first->name, second->name);
}

static bool check_day(const char *day, struct error *err)
{
    int64_t unix_s;
    return !*day || (strlen(day) == DATE_SIZE - 1 && timestamp_parse(day, &unix_s)) ||
           error_set(err, ERROR_INPUT, "'%s' is not a day such as 2026-03-01", day);
}

bool history_check_days(const char *from, const char *to, struct error *err)
{
    return check_day(from, err) && check_day(to, err) &&
           (!*to || strcmp(from, to) <= 0 ||
            error_set(err, ERROR_INPUT, "the first day, %s, is after the last, %s", from, to));
}

bool suppliers_rank(struct db *db, struct history_filter filter, struct suppliers *suppliers,
                    struct error *err)
{
    *suppliers = (struct suppliers){0};
    if (!history_check_days(or_any(filter.from), or_any(filter.to), err) ||
        !db_begin_reading(db, err))
        return false;
    struct histories histories = {0};
    bool ok = read_histories(db, filter, &histories, err);
    for (size_t i = 0; i < histories.count; i++) {
        struct history *history = &histories.items[i];
        ok = ok && find_severity(db, history, err);
        work_out(history);
        *LIST_APPEND(suppliers) = history->supplier;
        free(history->modules.items);
        free(history->samples.items);
    }
    free(histories.items);
    if (suppliers->count)
        qsort(suppliers->items, suppliers->count, sizeof *suppliers->items, best_first);
    return db_end(db, ok, err);
}

json_t *supplier_to_json(const struct supplier *supplier)
{
    json_t *json = json_object();
    json_put_text(json, "name", supplier->name);
    json_put_bool(json, "virtual", supplier->is_virtual);
    json_put_integer(json, "lots", supplier->lots);
    json_put_integer(json, "lots_accepted", supplier->lots_accepted);
    json_put_integer(json, "lots_rejected", supplier->lots_rejected);
    json_put_integer(json, "lots_open",
                     supplier->lots - supplier->lots_accepted - supplier->lots_rejected);
    json_put_integer(json, "lots_resubmitted", supplier->lots_resubmitted);
    json_put_figure(json, "lot_acceptance", supplier->lot_acceptance);
    json_put_integer(json, "units", supplier->units);
    json_put_integer(json, "defectives", supplier->defectives);
    json_put_integer(json, "majors", supplier->majors);
    json_put_integer(json, "minors", supplier->minors);
    json_put_integer(json, "house_rejections", supplier->house_rejections);
    json_put_integer(json, "house_failures", supplier->house_failures);
    json_put_figure(json, "first_pass_yield", supplier->first_pass_yield);
    json_put_figure(json, "dppm", supplier->dppm.value);
    json_put_figure(json, "dppm_low", supplier->dppm.low);
    json_put_figure(json, "dppm_high", supplier->dppm.high);
    json_put_text(json, "severity", severity_names[supplier->severity]);
    json_put_bool(json, "stopped", supplier->stopped);
    json_put_text(json, "trend", trend_names[supplier->trend]);
    json_put_figure(json, "score", supplier->grade.score);
    json_put_text(json, "grade", supplier->grade.letter);
    json_put_bool(json, "provisional", supplier->grade.provisional);
    json_put_text(json, "last_received", supplier->last_received);
    return json;
}

json_t *suppliers_to_json(const struct suppliers *suppliers)
{
    json_t *list = json_array();
    for (size_t i = 0; i < suppliers->count; i++)
        json_array_append_new(list, supplier_to_json(&suppliers->items[i]));
    return json_pack("{soss}", "suppliers", list, "grade_formula", GRADE_FORMULA);
}
