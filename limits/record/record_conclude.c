/* From the evidence to the verdict. */
#include <ctype.h>

#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "limits/record/record.h"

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

/* A finding or a measurement that counts against the unit. */
struct failure {
    enum defect_class class;
    bool binds;
    const char *what;
    const char *item;
    const char *source;
};

/* What must be said of a failure beside its class, such as "house limit"; or "". */
static const char *failure_qualifier(const char *source, bool binds)
{
    if (binds)
        return basis_of(source) == BASIS_AGREED ? "agreed limit" : "";
    return source_is_house(source) ? "house limit" : "within measuring error";
}

/* Of two in one class, the one that binds the supplier is named, and otherwise the first. */
static void weigh(struct record *record, struct failure failure)
{
    bool is_first_binding = failure.binds && failure.class > record->supplier_class;
    if (is_first_binding)
        record->supplier_class = failure.class;
    if (failure.class < record->class || (failure.class == record->class && !is_first_binding))
        return;
    record->class = failure.class;
    TEXT_COPY(record->item, failure.item);
    TEXT_COPY(record->reason, failure.what);
    if (*failure.item)
        TEXT_APPEND(record->reason, ", item %s", failure.item);
    TEXT_APPEND(record->reason, ", %s", class_names[failure.class]);
    const char *qualifier = failure_qualifier(failure.source, failure.binds);
    if (*qualifier)
        TEXT_APPEND(record->reason, " (%s)", qualifier);
}

/* A fault that was seen comes before a reading that it may have upset. */
void record_name_failure(struct record *record)
{
    record->class = record->supplier_class = CLASS_NONE;
    for (size_t i = 0; i < record->findings.count; i++) {
        const struct finding *f = &record->findings.items[i];
        weigh(record, (struct failure){f->class, f->binds, f->reason, f->item, f->source});
    }
    for (size_t i = 0; i < record->measurements.count; i++) {
        const struct measurement *m = &record->measurements.items[i];
        char what[256];
        measurement_describe(m, what, sizeof what);
        weigh(record, (struct failure){m->class, m->binds, what, m->item, m->source});
    }
    bool is_unfinished = *record->error;
    for (enum check check = 0; check < CHECK_COUNT; check++)
        is_unfinished |= record->checks[check].status == CHECK_NOT_DONE;
    record->blame_unknown = is_unfinished && record->class && record->supplier_class != CLASS_MAJOR;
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

    record->item[0] = record->reason[0] = '\0';
    record_name_failure(record);
    record->verdict = record->class != CLASS_NONE ? VERDICT_FAIL
                      : find_error(record)        ? VERDICT_ERROR
                      : find_undone(record)       ? VERDICT_INCOMPLETE
                                                  : VERDICT_PASS;
}
