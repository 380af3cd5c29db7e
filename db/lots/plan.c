#include "db/lots/plan.h"

#include "base/text/text.h"
#include "db/journal/journal.h"
#include "db/lots/read.h"

/* Positions drawn beyond the sample, to stand in for voided units. */
#define MIN_SPARES 10
#define SAMPLE_PER_SPARE 10

static bool plan_class(const struct lot_details *details, const struct switching *state,
                       struct class_tally *tally, struct error *err)
{
    tally->severity = state->severity;
    TEXT_COPY(tally->severity_reason, state->reason);
    if (state->severity == SEVERITY_REDUCED && details->resubmits[0]) {
        tally->severity = SEVERITY_NORMAL;
        TEXT_COPY(tally->severity_reason, "a resubmitted lot is never on reduced inspection");
    } else if (switching_offers_reduced(state)) {
        TEXT_FORMAT(tally->severity_reason,
                    "%d lots in a row accepted: reduced inspection may be approved",
                    state->accepted_in_row);
    }
    struct sampling sampling = {.scheme = details->scheme,
                                .level = details->level,
                                .lot_size = details->size,
                                .aql = tally->aql};
    if (details->scheme == SCHEME_STANDARD)
        sampling.severity = tally->severity;
    return sampling_plan(&sampling, &tally->plan, err);
}

static void draw(struct lot *lot)
{
    int64_t size = lot->details.size;
    bool every_unit = true;
    lot->sample_size = 0;
    for (int i = 0; i < LOT_CLASS_COUNT; i++) {
        const struct class_tally *tally = &lot->classes[i];
        every_unit &= !tally->used || tally->plan.n == size;
        if (tally->used && tally->plan.n > lot->sample_size)
            lot->sample_size = tally->plan.n;
    }
    int64_t count = lot->sample_size + MIN_SPARES + lot->sample_size / SAMPLE_PER_SPARE;
    lot->draw.count = every_unit ? 0 : (size_t)(count < size ? count : size);
    lot->draw.capacity = lot->draw.count + 1;
    lot->draw.items = xreallocarray(lot->draw.items, lot->draw.capacity, sizeof(int64_t));
    sampling_draw(lot->draw_seed, size, lot->draw.items, lot->draw.count);
    lot_count(lot);
}

bool lot_plan(struct db *db, struct lot *lot, const struct standing *standing, const char *kind,
              struct error *err)
{
    lot->is_virtual = standing->is_virtual;
    for (int i = 0; i < LOT_CLASS_COUNT; i++)
        if (lot->classes[i].used &&
            !plan_class(&lot->details, &standing->classes[i], &lot->classes[i], err))
            return error_prefix(err, "%s, class %s", lot->module, lot_class_names[i]);
    draw(lot);
    return journal_append(db, kind, lot->uid, lot_to_json(lot), err);
}

static void take_positions(struct lot *lot, const json_t *positions)
{
    size_t i;
    const json_t *position;
    json_array_foreach (positions, i, position)
        *LIST_APPEND(&lot->draw) = json_integer_value(position);
}

bool lot_read_draw(struct db *db, struct lot *lot, struct error *err)
{
    json_t *body = journal_body(db, lot->station, lot->plan_seq, err);
    if (!body)
        return false;
    lot->draw_seed = strtoull(json_get_text(body, "draw_seed"), NULL, 16);
    take_positions(lot, json_object_get(body, "draw"));
    take_positions(lot, json_object_get(body, "spares"));
    json_decref(body);
    return true;
}

static bool settle(struct db *db, struct lot *lot, bool is_virtual, struct error *err)
{
    lot->details.nature = is_virtual ? NATURE_VIRTUAL : NATURE_REAL;
    if (lot->is_virtual == is_virtual) {
        lot_count(lot);
        return journal_append(db, ENTRY_LOT_STARTED, lot->uid, lot_to_json(lot), err);
    }
    struct standing standing;
    return standing_load(db, lot->details.supplier, lot->module, lot->details.nature, &standing,
                         err) &&
           lot_plan(db, lot, &standing, ENTRY_LOT_STARTED, err);
}

bool lot_settle(struct db *db, const char *uid, bool is_virtual, struct error *err)
{
    struct lot *lot = lot_read(db, uid, err);
    bool ok = lot && lot_read_draw(db, lot, err) && settle(db, lot, is_virtual, err);
    lot_free(lot);
    return ok;
}
