/* From the evidence to the verdict. */
#include <ctype.h>

#include "base/text.h"
#include "limits/judge.h"
#include "limits/record.h"

/* A check has not been made while one of its limits has no reading. */
static void demand_readings(struct record *record, const struct module *module)
{
    for (size_t i = 0; i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        if (spec->per_unit && spec_is_bounded(spec) && !record_measurement(record, spec->name) &&
            record->checks[spec->check].status == CHECK_MEASURED)
            record_set_check(record, spec->check, CHECK_NOT_DONE, "%s (%s) was not measured",
                             spec->label, spec->name);
    }
}

static bool item_failed(const struct record *record, const char *item)
{
    for (size_t i = 0; i < record->measurements.count; i++) {
        const struct measurement *measurement = &record->measurements.items[i];
        if (measurement->class != CLASS_NONE && text_equal(measurement->item, item))
            return true;
    }
    for (size_t i = 0; i < record->findings.count; i++) {
        const struct finding *finding = &record->findings.items[i];
        if (finding->class != CLASS_NONE && text_equal(finding->item, item))
            return true;
    }
    return false;
}

/* A line stands as the weakest of the checks that cover it. */
static void account_for(const struct record *record, const struct inspection_line *line,
                        struct item_result *item)
{
    static const int weakness[CHECK_STATUS_COUNT] = {
        [CHECK_MEASURED] = 1, [CHECK_BY_OPERATOR] = 2, [CHECK_WAIVED] = 3, [CHECK_NOT_DONE] = 4};
    TEXT_COPY(item->item, line->item);
    TEXT_COPY(item->title, line->title);
    if (line->checker == CHECKER_NONE)
        TEXT_COPY(item->reason, line->note);
    item->failed = item_failed(record, line->item);
    for (enum check check = 0; check < CHECK_COUNT; check++) {
        const struct check_result *result = &record->checks[check];
        if (line->checks[check] && weakness[result->status] > weakness[item->status]) {
            item->status = result->status;
            TEXT_COPY(item->reason, result->reason);
        }
    }
}

static void blame(struct record *record, enum defect_class class, const char *what,
                  const char *item, const char *source)
{
    if (class <= record->class)
        return;
    record->class = class;
    TEXT_COPY(record->item, item);
    TEXT_COPY(record->reason, what);
    if (*item)
        TEXT_APPEND(record->reason, ", item %s", item);
    TEXT_APPEND(record->reason, ", %s%s", class_names[class],
                source_is_house(source) ? " (house limit)" : "");
}

/* Of equals, a fault that was seen is blamed before a reading that it may have upset. */
static void blame_worst(struct record *record)
{
    for (size_t i = 0; i < record->findings.count; i++) {
        const struct finding *finding = &record->findings.items[i];
        blame(record, finding->class, finding->reason, finding->item, finding->source);
    }
    for (size_t i = 0; i < record->measurements.count; i++) {
        const struct measurement *measurement = &record->measurements.items[i];
        char what[256];
        measurement_describe(measurement, what, sizeof what);
        blame(record, measurement->class, what, measurement->item, measurement->source);
    }
}

static bool find_error(struct record *record)
{
    TEXT_COPY(record->reason, record->error);
    for (size_t i = 0; i < record->measurements.count && !*record->reason; i++)
        if (record->measurements.items[i].verdict == VERDICT_ERROR)
            measurement_describe(&record->measurements.items[i], record->reason,
                                 sizeof record->reason);
    return *record->reason;
}

static bool find_undone(struct record *record)
{
    size_t count = 0;
    for (enum check check = 0; check < CHECK_COUNT; check++) {
        const struct check_result *result = &record->checks[check];
        if (result->status != CHECK_NOT_DONE || count++)
            continue;
        TEXT_FORMAT(record->reason, "%s not done%s%s", check_labels[check],
                    *result->reason ? ": " : "", result->reason);
        record->reason[0] = (char)tolower((unsigned char)record->reason[0]);
    }
    if (count > 1)
        TEXT_APPEND(record->reason, " (and %zu more not done)", count - 1);
    return count > 0;
}

void record_conclude(struct record *record, const struct module *module)
{
    if (judge_needs_wipe(module, &record->findings) &&
        record->checks[CHECK_SPOTS].status == CHECK_MEASURED)
        record_set_check(
            record, CHECK_SPOTS, CHECK_NOT_DONE,
            "the marks that are listed may be loose dust: wipe the glass and test again");
    demand_readings(record, module);
    record->items.count = 0;
    for (size_t i = 0; i < module->lines.count; i++)
        account_for(record, &module->lines.items[i], LIST_APPEND(&record->items));

    record->class = CLASS_NONE;
    record->item[0] = record->reason[0] = '\0';
    blame_worst(record);
    record->verdict = record->class != CLASS_NONE ? VERDICT_FAIL
                      : find_error(record)        ? VERDICT_ERROR
                      : find_undone(record)       ? VERDICT_INCOMPLETE
                                                  : VERDICT_PASS;
}
