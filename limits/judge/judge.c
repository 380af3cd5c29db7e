#include "limits/judge/judge.h"

#include <math.h>

#include "base/text/text.h"
#include "limits/judge/judging.h"

#define LARGEST_MM 1000
#define SMALLEST_MM 1e-6
#define NEVER_COUNTS "house: what may not be the unit's own does not count"

bool judge_needs_size(const struct module *module, enum finding_kind kind)
{
    return rules_have_bands(module->rules, kind) || rules_have_chips(module->rules, kind);
}

static const struct inspection_line *line_of(const struct module *module,
                                             const struct finding *finding)
{
    return finding->kind == FINDING_VISUAL ? module_line(module, finding->item)
                                           : module_line_of_kind(module, finding->kind);
}

/* A fault at any size. One that a table has no line for must not slip through on that account. */
static void judge_fault(const struct module *module, struct finding *finding)
{
    const struct inspection_line *line = line_of(module, finding);
    if (finding->kind == FINDING_DUST) {
        judging_file(finding, NULL, NEVER_COUNTS);
        TEXT_APPEND(finding->reason, ", not the supplier's defect");
    } else if (!line) {
        judging_file(finding, NULL, "house: no inspection line lists this kind, so it is major");
        finding->class = CLASS_MAJOR;
    } else if (finding->kind == FINDING_VISUAL) {
        judging_reject(finding, line, line->source, ", against \"%s\"", line->criterion);
    } else {
        judging_reject(finding, line, line->source, "%s", "");
    }
    if (*finding->premise)
        TEXT_COPY(finding->source, finding->premise_source);
}

/* Leaves out the findings with a doubt, unless it is this one. */
static enum defect_class judge_despite(const struct module *module, struct findings *findings,
                                       enum finding_doubt overruled)
{
    struct judging judging = {module, xcalloc(findings->count, sizeof(struct judged)), 0};
    for (size_t i = 0; i < findings->count; i++) {
        struct finding *finding = &findings->items[i];
        finding->class = CLASS_NONE;
        finding->marginal = finding->beyond_error = finding->binds = false;
        if (finding->doubt != DOUBT_NONE && finding->doubt != overruled) {
            judging_file(finding, NULL, NEVER_COUNTS);
            TEXT_APPEND(finding->reason, ", not counted: %s",
                        finding->doubt == DOUBT_DUST ? "it may be loose dust"
                                                     : "the frames are too poor to be sure");
            continue;
        }
        judging.items[judging.count++] = (struct judged){.finding = finding, .as = finding->kind};
        if (!judge_needs_size(module, finding->kind))
            judge_fault(module, finding);
    }
    judge_by_bands(&judging);
    judge_chips(&judging);
    judge_crowding(&judging);
    free(judging.items);

    enum defect_class worst = CLASS_NONE;
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].class > worst)
            worst = findings->items[i].class;
    return worst;
}

bool judge_finding_binds(const struct module *module, const struct finding *finding)
{
    bool unusable = finding_kind_is_unusable(finding->kind);
    const struct inspection_line *line =
        finding->kind == FINDING_VISUAL ? module_line(module, finding->item) : NULL;
    for (enum finding_kind kind = 0; line && kind < FINDING_KIND_COUNT; kind++)
        unusable |= line->kinds[kind] && finding_kind_is_unusable(kind);
    return finding->class != CLASS_NONE && finding->beyond_error &&
           (!source_is_house(finding->source) || (unusable && !*finding->premise));
}

static void shrink_by_error(struct finding *finding)
{
    if (!(finding->length_error_mm > 0) && !(finding->width_error_mm > 0))
        return;
    double width_error_mm =
        finding_is_line(finding) ? finding->width_error_mm : finding->length_error_mm;
    finding->length_mm = fmax(finding->length_mm - finding->length_error_mm, SMALLEST_MM);
    finding->width_mm = fmax(finding->width_mm - width_error_mm, SMALLEST_MM);
}

/* The supplier has the benefit of the measuring error, so all are judged again at their least. */
static void assign_blame(const struct module *module, struct findings *findings)
{
    struct findings least = {0};
    for (size_t i = 0; i < findings->count; i++) {
        *LIST_APPEND(&least) = findings->items[i];
        shrink_by_error(&least.items[i]);
    }
    judge_despite(module, &least, DOUBT_NONE);
    for (size_t i = 0; i < findings->count; i++) {
        struct finding *finding = &findings->items[i];
        finding->beyond_error = least.items[i].class != CLASS_NONE &&
                                basis_of(least.items[i].source) >= basis_of(finding->source);
        finding->binds = judge_finding_binds(module, finding);
    }
    findings_clear(&least);
}

enum defect_class judge_findings(const struct module *module, struct findings *findings)
{
    enum defect_class worst = judge_despite(module, findings, DOUBT_NONE);
    if (worst != CLASS_NONE)
        assign_blame(module, findings);
    return worst;
}

bool judge_needs_wipe(const struct module *module, struct findings *findings)
{
    enum defect_class with_dust = judge_despite(module, findings, DOUBT_DUST);
    return with_dust > judge_findings(module, findings);
}

static bool is_length(double mm)
{
    return mm > 0 && mm <= LARGEST_MM;
}

bool judge_can_judge(const struct module *module, const struct finding *finding, struct error *err)
{
    const char *name = finding_kind_names[finding->kind];
    const struct inspection_line *line = line_of(module, finding);
    if (finding->kind == FINDING_VISUAL && (!line || line->checker == CHECKER_NONE))
        return error_set(err, ERROR_INPUT, "%s has no item '%s' to check", module->id,
                         finding->item);
    if (finding->placed &&
        !(fabs(finding->x_mm) <= LARGEST_MM && fabs(finding->y_mm) <= LARGEST_MM))
        return error_set(err, ERROR_INPUT, "the place is not on the display: give it in mm");
    if (!judge_needs_size(module, finding->kind))
        return line || finding->kind == FINDING_DUST ||
               error_set(err, ERROR_INPUT, "%s has no rule for a %s", module->id, name);
    if (!is_length(finding->length_mm) || !is_length(finding->width_mm))
        return error_set(err, ERROR_INPUT, "a %s needs a length and a width above 0, in mm", name);
    return judge_can_judge_chip(module, finding, err);
}
