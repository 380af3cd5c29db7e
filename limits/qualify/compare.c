/* The comparing half of qualify_judge.h. */
#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "limits/qualify/judge.h"

#define LEAST_CONTRAST_SHARE 0.5
/* Two tests put one mark at the same place to well within this. */
#define SAME_PLACE_MM 0.5

static bool has_undone(const struct record *record, bool with_checklist)
{
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (record->checks[check].status == CHECK_NOT_DONE &&
            (with_checklist || check != CHECK_VISUAL))
            return true;
    return false;
}

enum verdict qualify_station_verdict(const struct record *record)
{
    enum verdict verdict = *record->error              ? VERDICT_ERROR
                           : has_undone(record, false) ? VERDICT_INCOMPLETE
                                                       : VERDICT_PASS;
    for (size_t i = 0; i < record->measurements.count; i++)
        if (record->measurements.items[i].verdict > verdict)
            verdict = record->measurements.items[i].verdict;
    for (size_t i = 0; i < record->findings.count; i++)
        if (record->findings.items[i].class != CLASS_NONE && !record->findings.items[i].by_operator)
            verdict = VERDICT_FAIL;
    return verdict;
}

static void fail(struct ageing *ageing, enum verdict *criterion, const char *kind, const char *what)
{
    *criterion = VERDICT_FAIL;
    TEXT_APPEND(ageing->reason, "%s%s%s", *ageing->reason ? "; " : "", kind, what);
}

static void compare_contrast(struct ageing *ageing, const struct measurement *before,
                             const struct measurement *after)
{
    ageing->contrast_share = before && after ? after->value / before->value : NAN;
    if (!before || !after || !isfinite(ageing->contrast_share)) {
        ageing->contrast = VERDICT_INCOMPLETE;
    } else if (ageing->contrast_share <= LEAST_CONTRAST_SHARE) {
        char what[128];
        TEXT_FORMAT(what, "fell from %.3g to %.3g, which is not above half", before->value,
                    after->value);
        fail(ageing, &ageing->contrast, "the contrast ratio ", what);
    }
}

static bool was_there(const struct findings *before, const struct finding *finding)
{
    for (size_t i = 0; i < before->count; i++) {
        const struct finding *old = &before->items[i];
        bool near = old->placed && finding->placed &&
                    hypot(old->x_mm - finding->x_mm, old->y_mm - finding->y_mm) <=
                        SAME_PLACE_MM + old->length_mm / 2;
        if (near || (!old->placed && !finding->placed && old->kind == finding->kind))
            return true;
    }
    return false;
}

/* One within the allowance is a new defect too, unless it is too small ever to count. */
static bool is_new_defect(const struct module *module, const struct findings *before,
                          const struct finding *finding)
{
    if (finding->class != CLASS_NONE)
        return true;
    bool is_line = finding_is_line(finding);
    double least_mm = is_line ? finding->width_mm - finding->width_error_mm
                              : finding_size_mm(finding) - finding->length_error_mm;
    return finding_is_confirmed(finding) && least_mm > judge_negligible_mm(module, finding->kind) &&
           !was_there(before, finding);
}

struct ageing qualify_compare(const struct module *module, const struct record *before,
                              const struct record *after)
{
    struct ageing ageing = {
        .current = record_measurement(after, "idd_ma") ? VERDICT_PASS : VERDICT_INCOMPLETE,
        .defects = *after->error || has_undone(after, true) ? VERDICT_INCOMPLETE : VERDICT_PASS,
    };
    const struct measurement *contrast = record_measurement(after, "contrast_ratio");
    compare_contrast(&ageing, record_measurement(before, "contrast_ratio"), contrast);
    for (size_t i = 0; i < after->measurements.count; i++) {
        const struct measurement *reading = &after->measurements.items[i];
        char what[256];
        measurement_describe(reading, what, sizeof what);
        if (reading->verdict == VERDICT_FAIL && reading != contrast)
            fail(&ageing, text_equal(reading->unit, "mA") ? &ageing.current : &ageing.defects, "",
                 what);
    }
    for (size_t i = 0; i < after->findings.count; i++)
        if (is_new_defect(module, &before->findings, &after->findings.items[i]))
            fail(&ageing, &ageing.defects, "new: ", after->findings.items[i].reason);
    ageing.verdict = ageing.current > ageing.contrast ? ageing.current : ageing.contrast;
    if (ageing.defects > ageing.verdict)
        ageing.verdict = ageing.defects;
    return ageing;
}
