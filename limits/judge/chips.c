/* Glass chips by x, y and z. */
#include <math.h>

#include "base/text/text.h"
#include "limits/judge/judging.h"

/* The rule for its depth, or failing that the deepest for its kind, which it then breaks. */
static const struct chip_rule *rule_for(const struct defect_rules *rules,
                                        const struct finding *chip)
{
    const struct chip_rule *last = NULL;
    for (size_t i = 0; i < rules->chips.count; i++) {
        const struct chip_rule *rule = &rules->chips.items[i];
        if (rule->kind != chip->kind)
            continue;
        if (range_holds(rule->z_mm, chip->depth_mm))
            return rule;
        last = rule;
    }
    return last;
}

/* A limit depends on the side that the chip is on: the one that its centre is nearest. */
static double limit_on_side(const struct module *module, struct xy limit_mm,
                            const struct finding *chip)
{
    if (!chip->placed)
        return fmax(limit_mm.x, limit_mm.y);
    const struct geometry *geometry = &module->geometry;
    double beyond_x = fabs(chip->x_mm - geometry->active_mm.x / 2) - geometry->view_mm.x / 2;
    double beyond_y = fabs(chip->y_mm - geometry->active_mm.y / 2) - geometry->view_mm.y / 2;
    return beyond_x > beyond_y ? limit_mm.y : limit_mm.x;
}

static const char *source_of(const struct chip_rule *rule, enum chip_bound bound)
{
    return rule->is_house[bound] && !source_is_house(rule->source)
               ? "house: worked out from sizes of the glass that the datasheet does not give"
               : rule->source;
}

/* How much of the allowed length all chips of this one's kind use up between them. */
static double share_used(const struct judging *judging, enum finding_kind kind)
{
    double share = 0;
    for (size_t i = 0; i < judging->count; i++) {
        const struct finding *chip = judging->items[i].finding;
        const struct chip_rule *rule =
            chip->kind == kind ? rule_for(judging->module->rules, chip) : NULL;
        if (rule)
            share += chip->length_mm / limit_on_side(judging->module, rule->x_mm, chip);
    }
    return share;
}

static void judge_chip(const struct module *module, const struct chip_rule *rule,
                       struct finding *chip, double share)
{
    double length_mm = limit_on_side(module, rule->x_mm, chip);
    double width_mm = limit_on_side(module, rule->y_mm, chip);
    const struct inspection_line *line = rule->line;
    if (!range_holds(rule->z_mm, chip->depth_mm))
        judging_reject(chip, line, source_of(rule, CHIP_Z), ", limit z %.3g mm", rule->z_mm.up_to);
    if (chip->width_mm > width_mm + EPSILON_MM)
        judging_reject(chip, line, source_of(rule, CHIP_Y), ", limit y %.3g mm at that depth",
                       width_mm);
    if (chip->length_mm > length_mm + EPSILON_MM)
        judging_reject(chip, line, source_of(rule, CHIP_X), ", limit x %.3g mm", length_mm);
    if (rule->x_adds_up && share > 1 + EPSILON_MM)
        judging_reject(chip, line, source_of(rule, CHIP_X),
                       ", limit x %.3g mm for all chips together", length_mm);
    if (chip->class != CLASS_NONE)
        return;
    enum chip_bound cited = CHIP_X;
    while (cited < CHIP_Z && !rule->is_house[cited])
        cited++;
    judging_file(chip, line, source_of(rule, cited));
    TEXT_APPEND(chip->reason, ", within the limits");
}

void judge_chips(struct judging *judging)
{
    for (enum finding_kind kind = FINDING_CHIP; kind <= FINDING_PROTUBERANCE; kind++) {
        double share = share_used(judging, kind);
        for (size_t i = 0; i < judging->count; i++) {
            struct finding *chip = judging->items[i].finding;
            const struct chip_rule *rule =
                chip->kind == kind ? rule_for(judging->module->rules, chip) : NULL;
            if (rule)
                judge_chip(judging->module, rule, chip, share);
        }
    }
}

static bool depends_on_side(struct xy limit_mm, double size_mm)
{
    return size_mm > fmin(limit_mm.x, limit_mm.y) && size_mm <= fmax(limit_mm.x, limit_mm.y);
}

bool judge_can_judge_chip(const struct module *module, const struct finding *chip,
                          struct error *err)
{
    const struct chip_rule *rule = rule_for(module->rules, chip);
    const char *name = finding_kind_names[chip->kind];
    if (!rule)
        return true;
    if (!(chip->depth_mm > 0) && !isnan(rule->z_mm.up_to))
        return error_set(err, ERROR_INPUT, "a %s needs its depth, z, in depth_mm", name);
    if (!chip->placed && (depends_on_side(rule->x_mm, chip->length_mm) ||
                          depends_on_side(rule->y_mm, chip->width_mm)))
        return error_set(err, ERROR_INPUT,
                         "a %s of that size is allowed on two of the sides only: give its place",
                         name);
    return true;
}
