/* The re-judging half of qualify_judge.h. */
#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "limits/qualify/judge.h"

static bool is_judged(const struct spec *spec)
{
    return spec && spec->per_unit && spec_is_bounded(spec);
}

static bool same_condition(const struct spec *a, const struct spec *b)
{
    return same_figure(a->at_v, b->at_v) && same_figure(a->at_ma, b->at_ma);
}

bool qualify_limits_differ(const struct spec *a, const struct spec *b)
{
    if (!is_judged(a) || !is_judged(b))
        return is_judged(a) != is_judged(b);
    return !same_figure(a->min, b->min) || !same_figure(a->max, b->max) || a->class != b->class ||
           !same_condition(a, b);
}

bool qualify_defect_tables_differ(const struct module *a, const struct module *b)
{
    static const char *const files[] = {"defects.csv", "crowding.csv", "chips.csv",
                                        "inspection.csv"};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (!text_equal(json_get_text(a->tables, files[i]), json_get_text(b->tables, files[i])))
            return true;
    return false;
}

struct retrial {
    const struct record *record;
    const struct module *then;
    const struct module *now;
    struct record *copy;
    bool cause_changed; /* a limit under the item that it failed, of which it has no reading */
    char doubt[256];    /* the first thing that the record cannot tell; or "" */
};

#define DOUBT(retrial, ...)                                                                        \
    (*(retrial)->doubt ? (void)0 : TEXT_FORMAT((retrial)->doubt, __VA_ARGS__))

static void judge_reading(struct retrial *retrial, const struct spec *spec)
{
    const struct spec *old = module_spec(retrial->then, spec->name);
    const struct measurement *reading = record_measurement(retrial->record, spec->name);
    bool changed = qualify_limits_differ(old, spec);
    if (!reading) {
        enum check_status status = retrial->record->checks[spec->check].status;
        const char *item = retrial->record->item;
        retrial->cause_changed |= changed && (!*item || text_equal(item, spec->item));
        if (changed && status != CHECK_WAIVED && status != CHECK_BY_OPERATOR)
            DOUBT(retrial, "it %s no reading of the %s",
                  retrial->record->imported ? "was imported with" : "has", spec->label);
    } else if (old && !same_condition(old, spec)) {
        DOUBT(retrial, "its %s was measured under another condition", spec->label);
    } else if (reading->at_least && changed &&
               (reading->value <= spec->max || reading->value < spec->min)) {
        DOUBT(retrial, "its %s is known only to be at least %g %s", spec->label, reading->value,
              spec->unit);
    } else {
        record_measure(retrial->copy, spec, reading->value, reading->error)->at_least =
            reading->at_least;
    }
}

/* The camera leaves out marks that were far too small to count at the time. */
static void doubt_small_marks(struct retrial *retrial)
{
    for (enum finding_kind kind = FINDING_SPOT; kind <= FINDING_MURA; kind++) {
        double then_mm = judge_negligible_mm(retrial->then, kind);
        if (judge_negligible_mm(retrial->now, kind) < then_mm)
            DOUBT(retrial, "a %s of under %g mm was not looked for, and would now count",
                  finding_kind_names[kind], then_mm);
    }
}

static void conclude_tested(struct retrial *retrial)
{
    const struct record *record = retrial->record;
    struct record *copy = retrial->copy;
    for (size_t i = 0; i < record->findings.count; i++)
        *LIST_APPEND(&copy->findings) = record->findings.items[i];
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (copy->checks[check].status == CHECK_NOT_DONE &&
            record->checks[check].status != CHECK_NOT_APPLICABLE)
            copy->checks[check] = record->checks[check];
    TEXT_COPY(copy->error, record->error);
    record_conclude(copy, retrial->now);
    doubt_small_marks(retrial);

    /* What was left undone matters once the failure that made it moot is forgiven. */
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (copy->checks[check].status == CHECK_NOT_DONE &&
            (copy->class < record->class || copy->class == CLASS_NONE))
            DOUBT(retrial, "%s; not checked: %s",
                  record->verdict == VERDICT_FAIL ? "its test was cut short by its failure"
                                                  : "it passed",
                  check_labels[check]);
    if (copy->verdict == VERDICT_ERROR)
        DOUBT(retrial, "the station had an error: %.200s", copy->reason);
}

/* A spreadsheet's row names one cause at most, and gives no sizes. */
static void conclude_imported(struct retrial *retrial)
{
    const struct record *record = retrial->record;
    struct record *copy = retrial->copy;
    bool tables_differ = qualify_defect_tables_differ(retrial->then, retrial->now);
    if (tables_differ)
        DOUBT(retrial, "it was imported without the sizes of its defects");
    if (record->findings.count && !tables_differ && !retrial->cause_changed) {
        copy->class = record->class;
        TEXT_COPY(copy->reason, record->reason);
    }
    for (size_t i = 0; i < copy->measurements.count; i++) {
        const struct measurement *reading = &copy->measurements.items[i];
        if (reading->class > copy->class) {
            copy->class = reading->class;
            measurement_describe(reading, copy->reason, sizeof copy->reason);
        }
    }
    if (copy->class < record->class)
        DOUBT(retrial, "it was imported, and does not say that all else was in order");
    copy->verdict = copy->class == CLASS_NONE ? VERDICT_PASS : VERDICT_FAIL;
}

struct rejudgement qualify_rejudge(const struct record *record, const struct module *then,
                                   const struct module *now)
{
    struct retrial retrial = {
        .record = record, .then = then, .now = now, .copy = record_new(now, record->serial)};
    for (size_t i = 0; i < now->specs.count; i++)
        if (now->specs.items[i].per_unit)
            judge_reading(&retrial, &now->specs.items[i]);
    if (record->imported)
        conclude_imported(&retrial);
    else
        conclude_tested(&retrial);

    /* Nothing unknown can be worse than a major defect. */
    struct rejudgement result = {.known = !*retrial.doubt || retrial.copy->class == CLASS_MAJOR,
                                 .verdict = retrial.copy->verdict,
                                 .class = retrial.copy->class};
    TEXT_COPY(result.reason, result.known ? retrial.copy->reason : retrial.doubt);
    record_free(retrial.copy);
    return result;
}
