/* A known-good and a known-bad unit, and the good one's readings against their baseline. */
#include "base/text/text.h"
#include "limits/qualify/judge.h"
#include "reports/lot/wording.h"
#include "reports/qualify/kinds.h"
#include "reports/qualify/layout.h"

#define PROBLEMS_SIZE 640

/* An empty socket or an abort says nothing of the station's judgement. */
static bool is_tried(const struct record *record, const void *context)
{
    (void)context;
    return qualify_station_verdict(record) != VERDICT_ERROR;
}

/* NaN for a reading that is near zero, coarse, or follows the room's temperature. */
static double allowed_drift_pct(const struct study *study, const struct measurement *reading)
{
    const struct spec *spec = module_spec(study->module, reading->name);
    switch (spec && spec->per_unit ? spec->check : CHECK_COUNT) {
    case CHECK_SUPPLY_CURRENT:
    case CHECK_SUPPLY_RANGE:
    case CHECK_BACKLIGHT:
        return json_get_figure(study->plan, "meter_drift_pct");
    case CHECK_CONTRAST:
    case CHECK_UNIFORMITY:
    case CHECK_LUMINANCE:
        return json_get_figure(study->plan, "camera_drift_pct");
    default:
        return NAN;
    }
}

#define ADD_PROBLEM(problems, ...)                                                                 \
    (text_append(problems, PROBLEMS_SIZE, "%s", *(problems) ? "; " : ""),                          \
     text_append(problems, PROBLEMS_SIZE, __VA_ARGS__))

/* A reading that has no baseline yet becomes its own. */
static void check_drift(const struct study *study, const struct record *good, json_t *result,
                        char *problems)
{
    const json_t *baseline = json_object_get(study->plan, "baseline");
    for (size_t i = 0; i < good->measurements.count; i++) {
        const struct measurement *reading = &good->measurements.items[i];
        double allowed = allowed_drift_pct(study, reading);
        double base = json_get_figure(baseline, reading->name);
        base = isnan(base) ? reading->value : base;
        double drift = 100 * (reading->value / base - 1);
        if (isnan(allowed) || !isfinite(drift))
            continue;
        bool drifted = fabs(drift) > allowed;
        json_array_append_new(json_object_get(result, "readings"),
                              json_pack("{sssssssfsfsosfss}", "name", reading->name, "label",
                                        reading->label, "unit", reading->unit, "baseline", base,
                                        "value", reading->value, "drift_pct",
                                        json_rounded(drift, 2), "allowed_pct", allowed, "verdict",
                                        verdict_names[drifted ? VERDICT_FAIL : VERDICT_PASS]));
        if (drifted)
            ADD_PROBLEM(problems, "the %s has drifted by %+.1f %% (limit %g %%)", reading->label,
                        drift, allowed);
    }
}

static bool fails_item(const struct record *record, const char *item)
{
    for (size_t i = 0; i < record->findings.count; i++) {
        const struct finding *finding = &record->findings.items[i];
        if (finding->class && !finding->by_operator && text_equal(finding->item, item))
            return true;
    }
    for (size_t i = 0; i < record->measurements.count; i++)
        if (record->measurements.items[i].class &&
            text_equal(record->measurements.items[i].item, item))
            return true;
    return false;
}

static const struct record *run_of(const struct study *study, json_t *result, size_t index,
                                   const char *stage)
{
    return result_fill_slot(
        study, result, json_pack("{ssss}", "serial", study_serial(study, index), "stage", stage),
        is_tried, NULL);
}

static void assess(const struct study *study, json_t *result)
{
    static const char *const kept[] = {"jig", "every_hours", "last_good_at", "new_baseline"};
    for (size_t i = 0; i < COUNT_OF(kept); i++)
        json_put(result, kept[i], json_deep_copy(json_object_get(study->plan, kept[i])));
    json_put(result, "readings", json_array());
    const struct record *good = run_of(study, result, 0, "known-good");
    const struct record *bad = run_of(study, result, 1, "known-bad");
    const char *item = json_get_text(study->plan, "bad_item");
    char problems[PROBLEMS_SIZE] = "";
    if (good && qualify_station_verdict(good) != VERDICT_PASS)
        ADD_PROBLEM(problems, "the known-good unit did not pass (%s)", good->reason);
    if (good)
        check_drift(study, good, result, problems);
    if (bad && qualify_station_verdict(bad) != VERDICT_FAIL)
        ADD_PROBLEM(problems, "the known-bad unit did not fail");
    else if (bad && *item && !fails_item(bad, item))
        ADD_PROBLEM(problems, "the known-bad unit did not fail item %s (%s)", item, bad->reason);

    if (*problems)
        result_conclude(result, STUDY_FAILED, "%s", problems);
    else if (good && bad)
        result_conclude(result, STUDY_PASSED,
                        "both verdicts are right, and no reading has drifted");
    else
        result_conclude(result, STUDY_OPEN, "the known-%s unit is still to be tested",
                        good ? "bad" : "good");
}

static void compose(struct document *document, const json_t *result)
{
    static const struct json_column readings[] = {
        {"Reading", "label", 4, LOOK_TEXT},
        {"Unit", "unit", 1, LOOK_TEXT},
        {"Baseline", "baseline", 1.5, LOOK_FIGURE},
        {"Now", "value", 1.5, LOOK_FIGURE},
        {"Drift, %", "drift_pct", 1.5, LOOK_FIGURE},
        {"Allowed, %", "allowed_pct", 1.5, LOOK_FIGURE},
        {"Result", "verdict", 1.2, LOOK_STATUS},
    };
    static const struct json_column lots[] = {
        {"Lot", "lot", 2, LOOK_TEXT},
        {"Module", "module", 2, LOOK_TEXT},
        {"Supplier", "supplier", 3, LOOK_TEXT},
        {"Units", "units", 1, LOOK_FIGURE},
        {"Decision", "decision", 1.5, LOOK_STATUS},
    };
    const char *renewed = json_get_text(result, "new_baseline");
    struct block *facts = document_facts(document, 2);
    block_fact(facts, "Jig", "%s", json_get_text(result, "jig"));
    block_fact(facts, "Due every", "%g h", json_get_figure(result, "every_hours"));
    block_fact(facts, "Last good check", "%s",
               minute_of(json_get_text(result, "last_good_at")).text);
    if (*renewed)
        document_note(document, TONE_WARN, "%s ordered a new baseline: %s",
                      json_get_text(result, "opened_by"), renewed);
    LAYOUT_TABLE(document, "The known-good unit's readings", json_object_get(result, "readings"),
                 readings);
    LAYOUT_TABLE(document,
                 study_has_status(result, STUDY_FAILED)
                     ? "In doubt: tested since the last good check"
                     : "Tested since the last good check",
                 json_object_get(result, "lots"), lots);
}

const struct study_ops shift_check_ops = {"Shift check report", assess, compose};
