#include "reports/lot/evidence.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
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
    if (!*first->min_source)
        TEXT_COPY(first->min_source, first->source);
    /* A reading below its minimum names only the minimum's source. */
    const struct spec *spec = module_spec(evidence->module, first->name);
    if (first->value < first->min && spec && same_figure(spec->max, first->max))
        TEXT_COPY(first->source, spec->source);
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
            (struct reading){index, measurement->value, measurement->verdict == VERDICT_FAIL};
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

static struct item_tally *find_item(struct evidence *evidence, const struct defect *defect)
{
    for (size_t i = 0; i < evidence->items.count; i++)
        if (text_equal(evidence->items.items[i].example->item, defect->item))
            return &evidence->items.items[i];
    struct item_tally *tally = LIST_APPEND(&evidence->items);
    tally->example = defect;
    return tally;
}

/* A unit stands once under each item, in the worst class that it has there. */
static void tally_defects(struct evidence *evidence, const struct trial *trial)
{
    bool house_alone = true;
    for (size_t i = 0; i < trial->defects.count; i++) {
        const struct defect *defect = &trial->defects.items[i];
        house_alone = house_alone && source_is_house(defect->source);
        struct item_tally *tally = find_item(evidence, defect);
        if (tally->count && tally->items[tally->count - 1] == trial)
            continue;
        *LIST_APPEND(tally) = trial;
        tally->by_class[defect->class]++;
        if (defect->class > tally->example->class)
            tally->example = defect;
    }
    evidence->failed_by_house_alone += house_alone;
}

static int most_units_first(const void *a, const void *b)
{
    const struct item_tally *first = a, *second = b;
    if (first->count != second->count)
        return first->count > second->count ? -1 : 1;
    return strverscmp(first->example->item, second->example->item);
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
    if (evidence->items.count)
        qsort(evidence->items.items, evidence->items.count, sizeof(struct item_tally),
              most_units_first);
    return true;
}

void evidence_clear(struct evidence *evidence)
{
    for (size_t i = 0; i < evidence->trials.count; i++)
        trial_clear(&evidence->trials.items[i]);
    for (size_t i = 0; i < evidence->quantities.count; i++)
        free(evidence->quantities.items[i].items);
    for (size_t i = 0; i < evidence->items.count; i++)
        free(evidence->items.items[i].items);
    free(evidence->trials.items);
    free(evidence->quantities.items);
    free(evidence->items.items);
    free(evidence->means.items);
    free(evidence->waived_checks.items);
    findings_clear(&evidence->findings);
    module_close(evidence->module);
    lot_free(evidence->lot);
    *evidence = (struct evidence){0};
}
