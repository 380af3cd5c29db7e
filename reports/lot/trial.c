#include "reports/lot/trial.h"

#include "base/text.h"
#include "limits/judge.h"

#define NO_DETAILS "no details given"

static void add_defect(struct trial *trial, const char *item, enum defect_class class,
                       const char *text, const char *source)
{
    struct defect *defect = LIST_APPEND(&trial->defects);
    *defect = (struct defect){.class = class, .text = xstrdup(text), .source = xstrdup(source)};
    TEXT_COPY(defect->item, item);
}

static void add_defects_of_class(struct trial *trial, const struct record *record,
                                 enum defect_class class)
{
    char text[512];
    for (size_t i = 0; i < record->measurements.count; i++) {
        const struct measurement *measurement = &record->measurements.items[i];
        if (measurement->verdict != VERDICT_FAIL || measurement->class != class)
            continue;
        measurement_describe(measurement, text, sizeof text);
        add_defect(trial, measurement->item, class, text, measurement->source);
    }
    for (size_t i = 0; i < record->findings.count; i++) {
        const struct finding *finding = &record->findings.items[i];
        if (finding->class != class)
            continue;
        TEXT_COPY(text, *finding->reason ? finding->reason : finding_kind_names[finding->kind]);
        /* An imported row's own words are either its item or, if too long for that, its reason. */
        if (record->imported && finding->kind == FINDING_VISUAL && *finding->item)
            TEXT_COPY(text, NO_DETAILS);
        if (finding->placed)
            TEXT_APPEND(text, "; at x %.2f, y %.2f mm", finding->x_mm, finding->y_mm);
        if (finding->marginal)
            TEXT_APPEND(text, "; within measuring error of a limit");
        if (finding->by_operator && !record->imported)
            TEXT_APPEND(text, "; seen by the inspector");
        add_defect(trial, finding->item, class, text, finding->source);
    }
}

static bool names_item(const struct trial *trial, const char *item)
{
    for (size_t i = 0; i < trial->defects.count; i++)
        if (text_equal(trial->defects.items[i].item, item))
            return true;
    return false;
}

static void add_defects(struct trial *trial, const struct record *record,
                        const struct module *module)
{
    add_defects_of_class(trial, record, CLASS_MAJOR);
    add_defects_of_class(trial, record, CLASS_MINOR);
    /* An imported row may give no more than a class and an item. */
    if (trial->defects.count > 0 && (!*record->item || names_item(trial, record->item)))
        return;
    const struct inspection_line *line = module_line(module, record->item);
    add_defect(trial, record->item, record->class, NO_DETAILS, line ? line->source : "");
}

static struct remark *copy_remark(const struct remark *remark)
{
    if (!*remark->by)
        return NULL;
    struct remark *copy = xmalloc(sizeof *copy);
    *copy = *remark;
    return copy;
}

struct trial trial_of(const struct attempt *attempt, const struct module *module)
{
    const struct record *record = attempt->record;
    bool failed = record->verdict == VERDICT_FAIL;
    struct trial trial = {
        .serial = xstrdup(record->serial),
        .operator_name = xstrdup(record->operator_name),
        .reason = xstrdup(record->verdict == VERDICT_PASS ? "" : record->reason),
        .picture_path = xstrdup(failed ? record->picture_path : ""),
        .verdict = record->verdict,
        .class = record->class,
        .number = attempt->number,
        .counts = attempt->counts,
        .imported = record->imported,
        .voided = copy_remark(&attempt->voided),
        .waived = copy_remark(&attempt->waived),
    };
    TEXT_COPY(trial.tested_at, record->tested_at);
    if (failed)
        add_defects(&trial, record, module);
    return trial;
}

void trial_clear(struct trial *trial)
{
    for (size_t i = 0; i < trial->defects.count; i++) {
        free(trial->defects.items[i].text);
        free(trial->defects.items[i].source);
    }
    free(trial->defects.items);
    free(trial->readings.items);
    free(trial->serial);
    free(trial->operator_name);
    free(trial->reason);
    free(trial->picture_path);
    free(trial->voided);
    free(trial->waived);
}
