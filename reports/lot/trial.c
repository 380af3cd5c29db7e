#include "reports/lot/trial.h"

#include "base/text/text.h"
#include "limits/judge/judge.h"

#define NO_DETAILS "no details given"

static struct defect *add_defect(struct trial *trial, const char *item, enum defect_class class,
                                 const char *text, const char *requirement, const char *source)
{
    struct defect *defect = LIST_APPEND(&trial->defects);
    *defect = (struct defect){.class = class,
                              .text = xstrdup(text),
                              .requirement = xstrdup(requirement),
                              .source = xstrdup(source)};
    TEXT_COPY(defect->item, item);
    return defect;
}

static void add_reading(struct trial *trial, const struct measurement *m,
                        const struct module *module)
{
    const struct spec *spec = module_spec(module, m->name);
    bool is_wider = spec && text_equal(m->source, spec->binding_source);
    char text[512], bounds[96], requirement[192];
    measurement_describe(m, text, sizeof text);
    if (!m->binds && !source_is_house(m->source))
        TEXT_APPEND(text, "; within measuring error of the limit");
    /* The requirement leaves out a house bound on the other side. */
    limits_describe(is_wider                         ? spec->binding_min
                    : source_is_house(m->min_source) ? NAN
                                                     : m->min,
                    is_wider                         ? spec->binding_max
                    : source_is_house(m->max_source) ? NAN
                                                     : m->max,
                    m->unit, bounds, sizeof bounds);
    TEXT_FORMAT(requirement, "%s%s%s", m->label, *bounds ? ": " : "", bounds);
    struct defect *defect = add_defect(trial, m->item, m->class, text, requirement, m->source);
    TEXT_COPY(defect->limit, m->name);
    defect->binds = m->binds;
}

static void add_defects_of_class(struct trial *trial, const struct record *record,
                                 const struct module *module, enum defect_class class)
{
    char text[512];
    for (size_t i = 0; i < record->measurements.count; i++) {
        const struct measurement *measurement = &record->measurements.items[i];
        if (measurement->verdict == VERDICT_FAIL && measurement->class == class)
            add_reading(trial, measurement, module);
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
        if (finding->by_operator && finding->kind != FINDING_VISUAL)
            TEXT_APPEND(text, "; seen by the operator");
        struct defect *defect = add_defect(trial, finding->item, class, text, "", finding->source);
        TEXT_COPY(defect->limit, finding_kind_names[finding->kind]);
        defect->binds = finding->binds;
        defect->is_unusable = finding->binds && finding_kind_is_unusable(finding->kind);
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
    add_defects_of_class(trial, record, module, CLASS_MAJOR);
    add_defects_of_class(trial, record, module, CLASS_MINOR);
    /* An imported row may give no more than a class and an item. */
    if (trial->defects.count > 0 && (!*record->item || names_item(trial, record->item)))
        return;
    const struct inspection_line *line = module_line(module, record->item);
    add_defect(trial, record->item, record->class, NO_DETAILS, "", line ? line->source : "")
        ->binds = record->supplier_class != CLASS_NONE;
}

static struct remark *copy_remark(const struct remark *remark)
{
    if (!*remark->by)
        return NULL;
    struct remark *copy = xmalloc(sizeof *copy);
    *copy = *remark;
    return copy;
}

static char *describe_first_try(const struct record *record)
{
    char text[640];
    record_describe_first_try(record, text, sizeof text);
    return xstrdup(text);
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
        .supplier_class = record->supplier_class,
        .blame_unknown = record->blame_unknown,
        .first_try = describe_first_try(record),
        .after_closing = json_is_true(json_object_get(record->context, "after_closing")),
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
        free(trial->defects.items[i].requirement);
        free(trial->defects.items[i].source);
    }
    free(trial->defects.items);
    free(trial->readings.items);
    free(trial->serial);
    free(trial->operator_name);
    free(trial->reason);
    free(trial->first_try);
    free(trial->picture_path);
    free(trial->voided);
    free(trial->waived);
}
