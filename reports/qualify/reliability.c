/* A baseline, an exposure, a recovery, and a retest that is compared with the baseline. */
#include <time.h>

#include "base/clock.h"
#include "base/text/text.h"
#include "limits/qualify/judge.h"
#include "reports/lot/wording.h"
#include "reports/qualify/kinds.h"
#include "reports/qualify/layout.h"

struct baseline {
    const struct module *module;
    const struct record *record;
};

static bool is_baseline(const struct record *record, const void *context)
{
    (void)context;
    return record->verdict == VERDICT_PASS && isfinite(reading_of(record, "idd_ma")) &&
           isfinite(reading_of(record, "contrast_ratio"));
}

static bool is_retest(const struct record *record, const void *context)
{
    const struct baseline *baseline = context;
    return qualify_compare(baseline->module, baseline->record, record).verdict !=
           VERDICT_INCOMPLETE;
}

static json_t *slot_of(const char *serial, const char *stage)
{
    return json_pack("{ssss}", "serial", serial, "stage", stage);
}

/* Gives whether the unit failed. */
static bool assess_unit(const struct study *study, const char *serial, bool exposed, json_t *result)
{
    const struct record *before =
        result_fill_slot(study, result, slot_of(serial, "baseline"), is_baseline, NULL);
    const struct record *after =
        before && exposed ? result_fill_slot(study, result, slot_of(serial, "retest"), is_retest,
                                             &(struct baseline){study->module, before})
                          : NULL;
    json_t *unit = json_pack("{ss}", "serial", serial);
    json_array_append_new(json_object_get(result, "units"), unit);
    json_put_text(unit, "baseline_at", before ? before->tested_at : NULL);
    json_put_figure(unit, "idd_before_ma", reading_of(before, "idd_ma"));
    json_put_figure(unit, "idd_after_ma", reading_of(after, "idd_ma"));
    json_put_figure(unit, "contrast_before", reading_of(before, "contrast_ratio"));
    json_put_figure(unit, "contrast_after", reading_of(after, "contrast_ratio"));
    if (!after)
        return false;
    struct ageing ageing = qualify_compare(study->module, before, after);
    json_put(unit, "contrast_share", json_rounded(ageing.contrast_share, 4));
    json_put_text(unit, "current", verdict_names[ageing.current]);
    json_put_text(unit, "contrast", verdict_names[ageing.contrast]);
    json_put_text(unit, "defects", verdict_names[ageing.defects]);
    json_put_text(unit, "verdict", verdict_names[ageing.verdict]);
    json_put_text(unit, "reason", ageing.reason);
    return ageing.verdict == VERDICT_FAIL;
}

/* Gives whether the units are still recovering. */
static bool put_recovery(json_t *result, const json_t *test, const json_t *exposure)
{
    char ready_at[TIMESTAMP_SIZE] = "";
    int64_t ready_s = 0;
    if (timestamp_parse(json_get_text(exposure, "ended"), &ready_s)) {
        ready_s += llround(json_get_figure(test, "recovery_hours") * S_PER_HOUR);
        timestamp_format(ready_s, ready_at);
    }
    json_put_text(result, "retest_from", ready_at);
    return *ready_at && time(NULL) < ready_s;
}

static void assess(const struct study *study, json_t *result)
{
    const json_t *test = json_object_get(study->plan, "test");
    const json_t *exposure = study_last_event(study, "exposure");
    json_put(result, "test", json_deep_copy(test));
    json_put(result, "exposure", json_deep_copy(exposure));
    json_put(result, "units", json_array());
    bool recovering = put_recovery(result, test, exposure);
    size_t count = study_unit_count(study), failed = 0;
    for (size_t i = 0; i < count; i++)
        failed += assess_unit(study, study_serial(study, i), exposure, result);

    size_t due = result_pending(result);
    const char *stage = !exposure    ? (due ? "baseline" : "exposure")
                        : recovering ? "recovery"
                        : due        ? "retest"
                                     : "done";
    json_put_text(result, "stage", stage);
    if (recovering) {
        json_array_clear(json_object_get(result, "pending"));
        result_conclude(result, STUDY_OPEN, "the units must recover for %g h, until %s UTC",
                        json_get_figure(test, "recovery_hours"),
                        minute_of(json_get_text(result, "retest_from")).text);
    } else if (failed) {
        result_conclude(result, STUDY_FAILED, "%zu of %s failed after the exposure%s", failed,
                        counted(count, "unit").text, due ? ", with some still to be retested" : "");
    } else if (due) {
        result_conclude(result, STUDY_OPEN, "%zu of %s still to have a %s", due,
                        counted(count, "unit").text, exposure ? "retest" : "baseline that passes");
    } else if (!exposure) {
        result_conclude(result, STUDY_OPEN, "expose the units, then record the exposure");
    } else {
        result_conclude(result, STUDY_PASSED, "%s met all three criteria after the exposure",
                        counted(count, "unit").text);
    }
}

static void add_test(struct document *document, const json_t *test)
{
    document_heading(document, json_get_text(test, "title"));
    struct block *facts = document_facts(document, 1);
    char duration[64] = "";
    if (json_get_figure(test, "hours") > 0)
        TEXT_FORMAT(duration, "; %g h", json_get_figure(test, "hours"));
    block_fact(facts, "Condition", "%s%s (%s)", json_get_text(test, "condition"), duration,
               source_phrase(json_get_text(test, "source")).text);
    block_fact(facts, "Recovery", "%g h (%s)", json_get_figure(test, "recovery_hours"),
               source_phrase(json_get_text(test, "recovery_source")).text);
    block_fact(facts, "Sample", "%g to %g units (%s)", json_get_figure(test, "min_units"),
               json_get_figure(test, "max_units"),
               source_phrase(json_get_text(test, "units_source")).text);
}

static void add_exposure(struct document *document, const json_t *result)
{
    const json_t *exposure = json_object_get(result, "exposure");
    if (!json_is_object(exposure))
        return;
    document_heading(document, "Exposure");
    struct block *facts = document_facts(document, 2);
    block_fact(facts, "Lasted", "%g h", json_get_figure(exposure, "hours"));
    block_fact(facts, "Ended", "%s", minute_of(json_get_text(exposure, "ended")).text);
    block_fact(facts, "Retest from", "%s", minute_of(json_get_text(result, "retest_from")).text);
    block_fact(facts, "Recorded", "%s", minute_of(json_get_text(exposure, "at")).text);
    block_fact(facts, "Recorded by", "%s", json_get_text(exposure, "by"));
    block_fact(facts, "Note", "%s", json_get_text(exposure, "note"));
}

static void compose(struct document *document, const json_t *result)
{
    static const struct json_column columns[] = {
        {"Serial", "serial", 2, LOOK_TEXT},
        {"Idd before, mA", "idd_before_ma", 1.6, LOOK_FIGURE},
        {"Idd after, mA", "idd_after_ma", 1.6, LOOK_FIGURE},
        {"Currents", "current", 1.6, LOOK_STATUS},
        {"Contrast before", "contrast_before", 1.6, LOOK_FIGURE},
        {"Contrast after", "contrast_after", 1.6, LOOK_FIGURE},
        {"Share, %", "contrast_share", 1.5, LOOK_PERCENT},
        {"Contrast", "contrast", 1.6, LOOK_STATUS},
        {"Defects", "defects", 1.6, LOOK_STATUS},
    };
    const json_t *units = json_object_get(result, "units"), *unit;
    size_t i;
    add_test(document, json_object_get(result, "test"));
    add_exposure(document, result);
    LAYOUT_TABLE(document, "Before and after", units, columns);
    json_array_foreach (units, i, unit)
        if (*json_get_text(unit, "reason"))
            document_note(document, TONE_BAD, "%s: %s.", json_get_text(unit, "serial"),
                          json_get_text(unit, "reason"));
    document_note(
        document, TONE_MUTED,
        "A unit passes if every current is within its limits, its contrast ratio is above "
        "half its first value, and it has no new defect. Any other reading out of limits "
        "counts as a new defect, and so does a new mark within the allowance.");
}

const struct study_ops reliability_ops = {"Reliability test report", assess, compose};
