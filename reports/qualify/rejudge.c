#include "reports/qualify/rejudge.h"

#include "base/text/text.h"
#include "db/lots/lots.h"
#include "limits/judge/judge.h"
#include "limits/qualify/judge.h"
#include "reports/lot/wording.h"
#include "reports/qualify/layout.h"

#define UNKNOWN "unknown"
#define UNKNOWN_CLASS (-1)
#define MOST_PRINTED 500

struct review {
    struct db *db;
    const struct module *edited;
    struct {
        LIST_OF(struct module *);
    } limit_sets;
    json_t *result;
    json_t *classes; /* in the batch under way, by serial, of those units that may have changed */
    int64_t units;
};

static void append_once(json_t *list, json_t *item)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (json_equal(json_array_get(list, i), item)) {
            json_decref(item);
            return;
        }
    }
    json_array_append_new(list, item);
}

static json_t *limits_in_words(const struct spec *spec)
{
    char words[192] = "";
    if (spec && spec->per_unit)
        limits_describe(spec->min, spec->max, spec->unit, words, sizeof words);
    if (!spec || !*words)
        return json_text("no limit");
    if (spec->at_v > 0 || spec->at_ma > 0)
        TEXT_APPEND(words, " at %g %s", spec->at_v > 0 ? spec->at_v : spec->at_ma,
                    spec->at_v > 0 ? "V" : "mA");
    TEXT_APPEND(words, ", %s", class_names[spec->class]);
    return json_text(words);
}

static void note_edits(struct review *review, const struct module *then)
{
    json_t *edits = json_object_get(review->result, "edits");
    const struct module *both[] = {review->edited, then};
    for (size_t which = 0; which < COUNT_OF(both); which++) {
        for (size_t i = 0; i < both[which]->specs.count; i++) {
            const struct spec *spec = &both[which]->specs.items[i];
            const struct spec *old = module_spec(then, spec->name);
            const struct spec *new = module_spec(review->edited, spec->name);
            if (qualify_limits_differ(old, new))
                append_once(edits,
                            json_pack("{sssssoso}", "name", spec->name, "label", spec->label, "was",
                                      limits_in_words(old), "now", limits_in_words(new)));
        }
    }
    if (qualify_defect_tables_differ(then, review->edited))
        append_once(edits, json_pack("{ssssssss}", "name", "defects", "label", "defect tables",
                                     "was", "as stored", "now", "edited"));
}

static const struct module *limits_of(struct review *review, const char *digest, struct error *err)
{
    for (size_t i = 0; i < review->limit_sets.count; i++)
        if (text_equal(review->limit_sets.items[i]->digest, digest))
            return review->limit_sets.items[i];
    struct module *then = records_limits(review->db, digest, err);
    if (then) {
        *LIST_APPEND(&review->limit_sets) = then;
        note_edits(review, then);
    }
    return then;
}

static const char *outcome_of(enum defect_class class)
{
    return class == CLASS_NONE ? verdict_names[VERDICT_PASS] : class_names[class];
}

static bool review_unit(const struct attempt *attempt, void *context, struct error *err)
{
    struct review *review = context;
    const struct record *record = attempt->record;
    if (!attempt->counts)
        return true;
    const struct module *then = limits_of(review, record->limits_digest, err);
    if (!then)
        return false;
    review->units++;
    struct rejudgement again = qualify_rejudge(record, then, review->edited);
    if (again.known && again.class == record->class)
        return true;
    json_t *unit = json_object();
    json_put_text(unit, "serial", record->serial);
    json_put_text(unit, "lot", record->lot);
    json_put_text(unit, "uid", record->uid);
    json_put_text(unit, "was", outcome_of(record->class));
    json_put_text(unit, "now", again.known ? outcome_of(again.class) : UNKNOWN);
    if (!*again.reason)
        TEXT_FORMAT(again.reason, "no longer: %s", record->reason);
    json_put_text(unit, "reason", again.reason);
    json_array_append_new(json_object_get(review->result, again.known ? "changed" : "not_rejudged"),
                          unit);
    json_put_integer(review->classes, record->serial,
                     again.known ? (int64_t)again.class : UNKNOWN_CLASS);
    return true;
}

/* Where the units that could not be judged again turn out to be of the class `unknown`. */
static enum decision decide(struct lot *lot, const json_t *classes, enum defect_class unknown)
{
    for (size_t i = 0; i < lot->units.count; i++) {
        struct drawn_unit *unit = &lot->units.items[i];
        const json_t *class = json_object_get(classes, unit->serial);
        unit->supplier_class = CLASS_NONE; /* only the buyer's decision is worked out */
        if (class)
            unit->class = json_integer_value(class) == UNKNOWN_CLASS
                              ? unknown
                              : (enum defect_class)json_integer_value(class);
    }
    lot_count(lot);
    return lot->decision;
}

static bool review_lot(struct review *review, const char *uid, struct error *err)
{
    struct lot *lot = lot_load(review->db, uid, err);
    if (!lot)
        return false;
    enum decision was = lot->decision;
    bool closed = *lot->closed_at;
    lot->closed_at[0] = '\0'; /* a closed lot's counts are final, so count this copy as open */
    enum decision if_major = decide(lot, review->classes, CLASS_MAJOR);
    enum decision if_minor = decide(lot, review->classes, CLASS_MINOR);
    enum decision now = decide(lot, review->classes, CLASS_NONE);
    bool known = now == if_major && now == if_minor;
    int64_t needed = now == DECISION_OPEN ? lot_units_needed(lot) : 0;
    if (now == DECISION_OPEN && closed && !needed)
        now = DECISION_ACCEPTED;
    if (!known || now != was)
        json_array_append_new(
            json_object_get(review->result, "lots"),
            json_pack("{sssssssssssI}", "lot", lot->details.name, "uid", lot->uid, "supplier",
                      lot->details.supplier, "was", decision_names[was], "now",
                      known ? decision_names[now] : UNKNOWN, "units_needed", (json_int_t)needed));
    lot_free(lot);
    return true;
}

static json_t *batches_of(struct db *db, struct history_scope *scope, const char *name,
                          struct error *err)
{
    if (!*name)
        return history_batches(db, *scope, err);
    struct lot *lot = lot_load(db, name, err);
    json_t *batches = NULL;
    if (lot && !text_equal(lot->module, scope->module)) {
        error_format(err, ERROR_INPUT, "lot %s is of %s, not %s", name, lot->module, scope->module);
    } else if (lot) {
        scope->is_virtual = lot->details.nature == NATURE_VIRTUAL;
        batches = json_pack("[{ssss}]", "batch", lot->uid, "lot_uid", lot->uid);
    }
    lot_free(lot);
    return batches;
}

static bool review_all(struct review *review, struct history_scope scope, const char *lot,
                       struct error *err)
{
    json_t *batches = batches_of(review->db, &scope, lot, err);
    bool ok = batches != NULL;
    int64_t lots = 0;
    for (size_t i = 0; ok && i < json_array_size(batches); i++) {
        const char *batch = json_get_text(json_array_get(batches, i), "batch");
        const char *uid = json_get_text(json_array_get(batches, i), "lot_uid");
        lots += *uid != '\0';
        json_object_clear(review->classes);
        ok = records_each(review->db, (struct attempt_filter){.lot_uid = batch}, review_unit,
                          review, err) &&
             (!*uid || !json_object_size(review->classes) || review_lot(review, uid, err));
    }
    json_decref(batches);
    json_put_bool(review->result, "virtual", scope.is_virtual);
    json_put_integer(review->result, "units_seen", review->units);
    json_put_integer(review->result, "lots_seen", lots);
    return ok;
}

json_t *rejudge(struct db *db, const struct module *edited, struct history_scope scope,
                const char *lot, struct error *err)
{
    struct review review = {.db = db, .edited = edited, .classes = json_object()};
    review.result =
        json_pack("{sssosos[]s[]s[]s[]}", "module", edited->id, "lot", json_text(lot), "since",
                  json_text(scope.since), "edits", "lots", "changed", "not_rejudged");
    bool ok = db_begin_reading(db, err) && db_end(db, review_all(&review, scope, lot, err), err);
    for (size_t i = 0; i < review.limit_sets.count; i++)
        module_close(review.limit_sets.items[i]);
    free(review.limit_sets.items);
    json_decref(review.classes);
    if (ok)
        return review.result;
    json_decref(review.result);
    return NULL;
}

static void add_units(struct document *document, const char *heading, const json_t *units)
{
    static const struct json_column columns[] = {
        {"Serial", "serial", 2, LOOK_TEXT},     {"Lot", "lot", 2, LOOK_TEXT},
        {"Was", "was", 1, LOOK_STATUS},         {"Would be", "now", 1.4, LOOK_STATUS},
        {"Because of", "reason", 7, LOOK_TEXT},
    };
    json_t *first = json_array();
    for (size_t i = 0; i < json_array_size(units) && i < MOST_PRINTED; i++)
        json_array_append(first, json_array_get(units, i));
    LAYOUT_TABLE(document, heading, first, columns);
    if (json_array_size(units) > MOST_PRINTED)
        document_note(document, TONE_WARN, "These are the first %d of %zu; --json lists them all.",
                      MOST_PRINTED, json_array_size(units));
    json_decref(first);
}

struct document *rejudge_report(const json_t *result)
{
    static const struct json_column edits[] = {{"Limit", "label", 1, LOOK_TEXT},
                                               {"Was", "was", 1, LOOK_TEXT},
                                               {"Now", "now", 1, LOOK_TEXT}};
    static const struct json_column lots[] = {
        {"Lot", "lot", 2, LOOK_TEXT},
        {"Supplier", "supplier", 3, LOOK_TEXT},
        {"Was", "was", 1.5, LOOK_STATUS},
        {"Would be", "now", 1.5, LOOK_STATUS},
        {"Units still to test", "units_needed", 2, LOOK_FIGURE},
    };
    const json_t *changed = json_object_get(result, "changed");
    const json_t *unknown = json_object_get(result, "not_rejudged");
    struct document *document = document_new(
        &(struct document_setup){"Effect of a change of limits", json_get_text(result, "module"),
                                 json_is_true(json_object_get(result, "virtual"))});
    bool same = !json_array_size(changed) && !json_array_size(unknown);
    document_banner(document, same ? TONE_GOOD : TONE_WARN,
                    same ? "No verdict would change" : "Verdicts could change",
                    "Of %s, %zu would change and %zu cannot be judged again. Of %s, %zu would or "
                    "could be decided otherwise.",
                    counted((size_t)json_get_figure(result, "units_seen"), "unit").text,
                    json_array_size(changed), json_array_size(unknown),
                    counted((size_t)json_get_figure(result, "lots_seen"), "lot").text,
                    json_array_size(json_object_get(result, "lots")));
    if (*json_get_text(result, "lot"))
        document_note(document, TONE_PLAIN, "Only lot %s was looked at.",
                      json_get_text(result, "lot"));
    else if (*json_get_text(result, "since"))
        document_note(document, TONE_PLAIN, "Lots last tested before %s were left out.",
                      json_get_text(result, "since"));
    LAYOUT_TABLE(document, "Limits that differ", json_object_get(result, "edits"), edits);
    LAYOUT_TABLE(document, "Lots", json_object_get(result, "lots"), lots);
    add_units(document, "Units that would change", changed);
    add_units(document, "Units that cannot be judged again", unknown);
    document_note(document, TONE_MUTED,
                  "No record was altered. Each unit's counting attempt was judged again, and each "
                  "lot counted again under the plans that it had. A lot is unknown where its "
                  "decision hangs on units that cannot be judged again.");
    layout_signatures(document, "Proposed by", "Quality engineer");
    return document;
}
