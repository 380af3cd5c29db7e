#include "db/lots/lot.h"

#include <inttypes.h>

#include "base/text/text.h"

const char *const lot_class_names[LOT_CLASS_COUNT] = {"major", "minor", "total"};
const char *const decision_names[DECISION_COUNT] = {"open", "accepted", "rejected"};
const char *const disposition_names[DISPOSITION_COUNT] = {"", "return", "sort", "use-as-is"};
const char *const nature_names[NATURE_COUNT] = {"unsettled", "real", "virtual"};

static const char *const drawn_state_names[] = {"owed", "judged", "voided"};

double lot_class_aql(const struct module *module, enum lot_class class)
{
    return (const double[]){module->aql_major, module->aql_minor, module->aql_total}[class];
}

void lot_free(struct lot *lot)
{
    if (!lot)
        return;
    free(lot->draw.items);
    free(lot->units.items);
    free(lot);
}

/* Of the unit that is drawn `index`th, from 0. */
static int64_t position_of(const struct lot *lot, size_t index)
{
    if (!lot->draw.count)
        return (int64_t)index < lot->details.size ? (int64_t)index + 1 : 0;
    return index < lot->draw.count ? lot->draw.items[index] : 0;
}

static void place_units(struct lot *lot)
{
    int64_t places = 0;
    const struct drawn_unit *first_owed = NULL;
    for (size_t i = 0; i < lot->units.count; i++) {
        struct drawn_unit *unit = &lot->units.items[i];
        unit->position = position_of(lot, unit->drawn);
        unit->place = unit->state == DRAWN_VOIDED ? 0 : ++places;
        if (!first_owed && unit->state == DRAWN_OWED && unit->place <= lot->sample_size)
            first_owed = unit;
    }
    lot->next_position = 0;
    if (first_owed)
        lot->next_position = first_owed->position;
    else if (places < lot->sample_size)
        lot->next_position = position_of(lot, lot->units.count);
}

bool lot_class_counts(enum lot_class class, enum defect_class worst)
{
    if (class == LOT_TOTAL)
        return worst != CLASS_NONE;
    return worst == (class == LOT_MAJOR ? CLASS_MAJOR : CLASS_MINOR);
}

static bool unknown_blame_could_reject(const struct class_tally *tally)
{
    return tally->blame_unknown &&
           tally->supplier_defectives + tally->blame_unknown >= tally->plan.re;
}

void class_tally_judge(struct class_tally *tally)
{
    tally->outcome = sampling_outcome(&tally->plan, tally->inspected, tally->defectives);
    tally->supplier_outcome =
        sampling_outcome(&tally->plan, tally->inspected, tally->supplier_defectives);
    if (tally->supplier_outcome != OUTCOME_REJECTED && unknown_blame_could_reject(tally))
        tally->supplier_outcome = OUTCOME_UNDECIDED;
}

static bool turns_on_unknown_blame(const struct lot *lot)
{
    for (int i = 0; i < LOT_CLASS_COUNT; i++)
        if (unknown_blame_could_reject(&lot->classes[i]))
            return true;
    return false;
}

static void tally_class(struct lot *lot, enum lot_class class)
{
    struct class_tally *tally = &lot->classes[class];
    tally->inspected = tally->defectives = tally->supplier_defectives = tally->blame_unknown = 0;
    for (size_t i = 0; i < lot->units.count; i++) {
        const struct drawn_unit *unit = &lot->units.items[i];
        if (unit->state == DRAWN_JUDGED && unit->place <= tally->plan.n) {
            tally->inspected++;
            tally->defectives += lot_class_counts(class, unit->class);
            tally->supplier_defectives += lot_class_counts(class, unit->supplier_class);
            tally->blame_unknown +=
                unit->blame_unknown && !lot_class_counts(class, unit->supplier_class);
        }
    }
    class_tally_judge(tally);
}

void lot_count(struct lot *lot)
{
    place_units(lot);
    if (lot->closed_at[0]) {
        lot->next_position = 0;
        return;
    }
    lot->decision = lot->supplier_decision = DECISION_OPEN;
    for (enum lot_class which = 0; which < LOT_CLASS_COUNT; which++) {
        if (!lot->classes[which].used)
            continue;
        tally_class(lot, which);
        if (lot->classes[which].outcome == OUTCOME_REJECTED)
            lot->decision = DECISION_REJECTED;
        if (lot->classes[which].supplier_outcome == OUTCOME_REJECTED)
            lot->supplier_decision = DECISION_REJECTED;
    }
    /* A unit can be a major defective to the buyer and a minor one to the supplier. */
    if (lot->supplier_decision == DECISION_REJECTED)
        lot->decision = DECISION_REJECTED;
}

void lot_decide(struct lot *lot)
{
    if (lot->decision == DECISION_OPEN)
        lot->decision = DECISION_ACCEPTED;
    bool is_clear = !lot_units_needed(lot) && !turns_on_unknown_blame(lot);
    if (lot->supplier_decision == DECISION_OPEN && (is_clear || lot->decision == DECISION_ACCEPTED))
        lot->supplier_decision = DECISION_ACCEPTED;
}

const char *lot_decisions_note(const struct lot *lot)
{
    if (!lot_decisions_differ(lot))
        return "";
    if (lot->supplier_decision == DECISION_ACCEPTED)
        return "The rejection is the buyer's own. By the failures that bind the supplier, the lot "
               "is accepted, and it counts as accepted in the supplier's history.";
    if (turns_on_unknown_blame(lot))
        return lot->closed_at[0]
                   ? "The rejection is the buyer's own. The supplier has no decision on the lot, "
                     "because some failed units were not fully inspected."
                   : "The rejection is the buyer's own so far, but some failed units "
                     "were not fully inspected. To get the supplier's decision, void those "
                     "attempts and test the units again.";
    if (lot->closed_at[0])
        return "The rejection is the buyer's own: the failures that bind the supplier do not "
               "reject the lot. Its sample is short, so the supplier has no decision on it.";
    return lot_units_needed(lot)
               ? "The rejection is the buyer's own so far: the failures that bind the supplier do "
                 "not reject the lot. Finish the sample to get the supplier's decision."
               : "The rejection is the buyer's own: the failures that bind the supplier do not "
                 "reject the lot. Once closed, it will count as accepted for the supplier.";
}

int64_t lot_units_needed(const struct lot *lot)
{
    int64_t needed = 0;
    for (int i = 0; i < LOT_CLASS_COUNT; i++) {
        const struct class_tally *tally = &lot->classes[i];
        if (tally->used && tally->plan.n - tally->inspected > needed)
            needed = tally->plan.n - tally->inspected;
    }
    return needed;
}

static json_t *tally_to_json(const struct class_tally *tally)
{
    json_t *json = json_object();
    json_put_figure(json, "aql", tally->aql);
    json_put_text(json, "severity", severity_names[tally->severity]);
    json_put_text(json, "severity_reason", tally->severity_reason);
    plan_put_json(json, &tally->plan);
    json_put_integer(json, "inspected", tally->inspected);
    json_put_integer(json, "defectives", tally->defectives);
    json_put_text(json, "outcome", outcome_names[tally->outcome]);
    json_put_integer(json, "supplier_defectives", tally->supplier_defectives);
    json_put_integer(json, "blame_unknown", tally->blame_unknown);
    json_put_text(json, "supplier_outcome", outcome_names[tally->supplier_outcome]);
    return json;
}

static void put_details(json_t *json, const struct lot_details *details)
{
    json_put_text(json, "supplier", details->supplier);
    json_put_integer(json, "size", details->size);
    json_put_text(json, "scheme", scheme_names[details->scheme]);
    json_put_text(json, "level", level_names[details->level]);
    json_put_text(json, "nature", nature_names[details->nature]);
    json_put_text(json, "order", details->order_number);
    json_put_text(json, "date_code", details->date_code);
    json_put_text(json, "received", details->received);
    json_put_figure(json, "temperature_c", details->temperature_c);
    json_put_figure(json, "humidity_pct", details->humidity_pct);
    json_put_text(json, "resubmits", details->resubmits);
    json_put_text(json, "opened_by", details->opened_by);
}

json_t *lot_summary_to_json(const struct lot *lot)
{
    json_t *classes = json_object();
    for (int i = 0; i < LOT_CLASS_COUNT; i++)
        if (lot->classes[i].used)
            json_put(classes, lot_class_names[i], tally_to_json(&lot->classes[i]));

    json_t *json = json_object();
    json_put_text(json, "id", lot->details.name);
    json_put_text(json, "decision", decision_names[lot->decision]);
    json_put_text(json, "supplier_decision", decision_names[lot->supplier_decision]);
    json_put_bool(json, "closed", lot->closed_at[0]);
    json_put_bool(json, "virtual", lot->is_virtual);
    json_put_text(json, "module", lot->module);
    put_details(json, &lot->details);
    json_put_text(json, "room_warning", lot->room_warning);
    json_put_text(json, "opened_at", lot->opened_at);
    json_put_text(json, "closed_by", lot->closed_by);
    json_put_text(json, "closed_at", lot->closed_at);
    json_put_text(json, "closing_reason", lot->closing_reason);
    json_put_text(json, "disposition", disposition_names[lot->disposition]);
    json_put(json, "disposed", remark_to_json(&lot->disposed));
    json_put_text(json, "uid", lot->uid);
    json_put_text(json, "station", lot->station);
    json_put_text(json, "limits_digest", lot->limits_digest);
    json_put_integer(json, "sample_size", lot->sample_size);
    json_put_integer(json, "units_needed", lot_units_needed(lot));
    json_put(json, "classes", classes);
    return json;
}

static json_t *count_or_null(int64_t count)
{
    return count ? json_integer(count) : json_null();
}

static json_t *unit_to_json(const struct drawn_unit *unit)
{
    json_t *json = json_object();
    json_put_text(json, "serial", unit->serial);
    json_put_text(json, "state", drawn_state_names[unit->state]);
    json_put_text(json, "class", class_names[unit->class]);
    json_put_text(json, "supplier_class", class_names[unit->supplier_class]);
    json_put_bool(json, "blame_unknown", unit->blame_unknown);
    json_put(json, "place", count_or_null(unit->place));
    json_put(json, "position", count_or_null(unit->position));
    return json;
}

json_t *lot_to_json(const struct lot *lot)
{
    json_t *draw = json_array();
    json_t *spares = json_array();
    for (size_t i = 0; i < lot->draw.count; i++)
        json_array_append_new((int64_t)i < lot->sample_size ? draw : spares,
                              json_integer(lot->draw.items[i]));
    json_t *units = json_array();
    for (size_t i = 0; i < lot->units.count; i++)
        json_array_append_new(units, unit_to_json(&lot->units.items[i]));
    char seed[UID_SIZE]; /* as text, since not every reader of JSON keeps 64 bits */
    TEXT_FORMAT(seed, "%016" PRIx64, lot->draw_seed);

    json_t *json = lot_summary_to_json(lot);
    json_put(json, "next_position", count_or_null(lot->next_position));
    json_put_text(json, "doubt", lot->doubt);
    json_put_text(json, "draw_seed", seed);
    json_put(json, "draw", draw);
    json_put(json, "spares", spares);
    json_put(json, "units", units);
    return json;
}

json_t *lots_to_json(const struct lots *lots)
{
    json_t *json = json_array();
    for (size_t i = 0; i < lots->count; i++)
        json_array_append_new(json, lot_summary_to_json(&lots->items[i]));
    return json;
}
