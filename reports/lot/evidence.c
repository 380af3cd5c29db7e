#include "reports/lot/evidence.h"

#include <math.h>
#include <string.h>

#include "base/text/text.h"
#include "reports/lot/trial.h"

static size_t find_quantity(struct evidence *evidence, const struct measurement *measurement)
{
    for (size_t i = 0; i < evidence->quantities.count; i++) {
        const struct measurement *known = &evidence->quantities.items[i].first;
        if (text_equal(known->name, measurement->name) &&
            same_figure(known->min, measurement->min) && same_figure(known->max, measurement->max))
            return i;
    }
    struct measurement *first = &LIST_APPEND(&evidence->quantities)->first;
    *first = *measurement;
    /* In older records, a reading below its minimum names only the minimum's source. */
    const struct spec *spec = module_spec(evidence->module, first->name);
    if (first->value < first->min && text_equal(first->max_source, first->source) &&
        basis_of(first->source) != BASIS_AGREED && spec && same_figure(spec->max, first->max))
        TEXT_COPY(first->max_source, spec->source);
    return evidence->quantities.count - 1;
}

static void add_readings(struct evidence *evidence, struct trial *trial,
                         const struct measurements *measurements)
{
    for (size_t i = 0; i < measurements->count; i++) {
        const struct measurement *measurement = &measurements->items[i];
        if (!isfinite(measurement->value))
            continue;
        size_t index = find_quantity(evidence, measurement);
        *LIST_APPEND(&trial->readings) =
            (struct trial_reading){index, measurement->value, measurement->verdict == VERDICT_FAIL};
        if (trial->counts)
            *LIST_APPEND(&evidence->quantities.items[index]) = measurement->value;
    }
}

static void mention(struct mentions *mentions, const char *role, const char *name)
{
    if (!*name)
        return;
    for (size_t i = 0; i < mentions->count; i++) {
        struct mention *known = &mentions->items[i];
        if (text_equal(known->role, role) && text_equal(known->name, name)) {
            known->attempts++;
            return;
        }
    }
    struct mention *first = LIST_APPEND(mentions);
    TEXT_COPY(first->role, role);
    TEXT_COPY(first->name, name);
    first->attempts = 1;
}

static void mention_calibration(struct mentions *means, const struct record *record)
{
    const json_t *calibration = json_object_get(record->context, "calibration");
    const char *expires = json_get_text(calibration, "expires");
    char text[256] = "none recorded";
    if (json_is_object(calibration))
        TEXT_FORMAT(text, "%s of %.10s", json_get_text(calibration, "id"),
                    json_get_text(calibration, "date"));
    if (*expires)
        TEXT_APPEND(text, ", %s %.10s",
                    strncmp(record->tested_at, expires, DATE_SIZE - 1) > 0 ? "EXPIRED since"
                                                                           : "valid until",
                    expires);
    mention(means, "calibration", text);
}

static void add_means(struct evidence *evidence, const struct record *record)
{
    struct mentions *means = &evidence->means;
    mention(means, "operator", *record->operator_name ? record->operator_name : "not named");
    if (record->imported)
        return;
    size_t index;
    const json_t *agreed;
    json_array_foreach (json_object_get(record->context, "agreements"), index, agreed) {
        char how[384];
        TEXT_FORMAT(how, "%s, on %s in %s, as recorded by %s", json_get_text(agreed, "description"),
                    json_get_text(agreed, "date"), json_get_text(agreed, "reference"),
                    json_get_text(agreed, "by"));
        mention(&evidence->agreements, json_get_text(agreed, "limit"), how);
    }
    mention(means, "station", record->station);
    mention(means, "jig", json_get_text(record->context, "jig"));
    const json_t *instruments = json_object_get(record->context, "instruments");
    for (size_t i = 0; i < json_array_size(instruments); i++)
        mention(means, json_get_text(json_array_get(instruments, i), "role"),
                json_get_text(json_array_get(instruments, i), "name"));
    mention_calibration(means, record);
    mention(means, "program release", json_get_text(record->context, "version"));
    for (int check = 0; check < CHECK_COUNT; check++)
        if (record->checks[check].status == CHECK_WAIVED)
            mention(&evidence->waived_checks, check_labels[check], record->checks[check].reason);
}

static bool add_attempt(const struct attempt *attempt, void *context, struct error *err)
{
    (void)err;
    struct evidence *evidence = context;
    const struct record *record = attempt->record;
    if (record->purpose != PURPOSE_INSPECTION)
        return true;
    struct trial *trial = LIST_APPEND(&evidence->trials);
    *trial = trial_of(attempt, evidence->module);
    add_readings(evidence, trial, &record->measurements);
    add_means(evidence, record);
    if (!attempt->counts)
        return true;
    evidence->judged++;
    evidence->failed += record->verdict == VERDICT_FAIL;
    evidence->imported += record->imported;
    if (*record->limits_digest && !text_equal(record->limits_digest, evidence->lot->limits_digest))
        evidence->limits_changed = true;
    for (size_t i = 0; i < record->findings.count; i++)
        if (record->findings.items[i].placed && finding_is_confirmed(&record->findings.items[i]))
            *LIST_APPEND(&evidence->findings) = record->findings.items[i];
    return true;
}

static void link_units(struct evidence *evidence)
{
    const struct lot *lot = evidence->lot;
    json_t *by_serial = json_object();
    for (size_t i = 0; i < lot->units.count; i++)
        json_put_integer(by_serial, lot->units.items[i].serial, (int64_t)i);
    for (size_t i = 0; i < evidence->trials.count; i++) {
        struct trial *trial = &evidence->trials.items[i];
        const json_t *index = json_object_get(by_serial, trial->serial);
        trial->unit = index ? &lot->units.items[json_integer_value(index)] : NULL;
    }
    json_decref(by_serial);
}

static struct item_tally *find_tally(struct item_tallies *tallies, const struct defect *defect,
                                     bool by_limit)
{
    for (size_t i = 0; i < tallies->count; i++) {
        const struct defect *known = tallies->items[i].example;
        if (text_equal(known->item, defect->item) &&
            (!by_limit || (text_equal(known->limit, defect->limit) &&
                           text_equal(known->source, defect->source))))
            return &tallies->items[i];
    }
    struct item_tally *tally = LIST_APPEND(tallies);
    tally->example = defect;
    return tally;
}

/* A unit stands once in each tally, in the worst class that it has there. */
static void add_to_tally(struct item_tally *tally, const struct trial *trial,
                         const struct defect *defect)
{
    if (tally->count && tally->items[tally->count - 1] == trial)
        return;
    *LIST_APPEND(tally) = trial;
    tally->by_class[defect->class]++;
    if (defect->class > tally->example->class)
        tally->example = defect;
}

static void tally_defects(struct evidence *evidence, const struct trial *trial)
{
    for (size_t i = 0; i < trial->defects.count; i++) {
        const struct defect *defect = &trial->defects.items[i];
        add_to_tally(find_tally(&evidence->items, defect, false), trial, defect);
        if (defect->binds)
            add_to_tally(find_tally(&evidence->breaches, defect, true), trial, defect);
    }
    evidence->failed_without_blame += trial->supplier_class == CLASS_NONE;
}

static int most_units_first(const void *a, const void *b)
{
    const struct item_tally *first = a, *second = b;
    if (first->count != second->count)
        return first->count > second->count ? -1 : 1;
    int order = strverscmp(first->example->item, second->example->item);
    return order ? order : strcmp(first->example->limit, second->example->limit);
}

static void sort_tallies(struct item_tallies *tallies)
{
    if (tallies->count)
        qsort(tallies->items, tallies->count, sizeof *tallies->items, most_units_first);
}

static void clear_tallies(struct item_tallies *tallies)
{
    for (size_t i = 0; i < tallies->count; i++)
        free(tallies->items[i].items);
    free(tallies->items);
}

static bool read_lot(struct evidence *evidence, struct db *db, const char *name, struct error *err)
{
    evidence->lot = lot_load(db, name, err);
    if (!evidence->lot)
        return false;
    evidence->module = records_limits(db, evidence->lot->limits_digest, err);
    return evidence->module &&
           records_each(db, (struct attempt_filter){.lot_uid = evidence->lot->uid}, add_attempt,
                        evidence, err);
}

bool evidence_gather(struct evidence *evidence, struct db *db, const char *name, struct error *err)
{
    *evidence = (struct evidence){.db = db};
    if (!db_begin_reading(db, err) || !db_end(db, read_lot(evidence, db, name, err), err))
        return false;
    link_units(evidence);
    for (size_t i = 0; i < evidence->trials.count; i++)
        if (trial_is_defective(&evidence->trials.items[i]))
            tally_defects(evidence, &evidence->trials.items[i]);
    sort_tallies(&evidence->items);
    sort_tallies(&evidence->breaches);
    return true;
}

void evidence_clear(struct evidence *evidence)
{
    for (size_t i = 0; i < evidence->trials.count; i++)
        trial_clear(&evidence->trials.items[i]);
    for (size_t i = 0; i < evidence->quantities.count; i++)
        free(evidence->quantities.items[i].items);
    clear_tallies(&evidence->items);
    clear_tallies(&evidence->breaches);
    free(evidence->trials.items);
    free(evidence->quantities.items);
    free(evidence->agreements.items);
    free(evidence->means.items);
    free(evidence->waived_checks.items);
    findings_clear(&evidence->findings);
    module_close(evidence->module);
    lot_free(evidence->lot);
    *evidence = (struct evidence){0};
}
