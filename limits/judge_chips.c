/* Glass chips by x, y and z. */
#include <math.h>

#include "base/text.h"
#include "limits/judging.h"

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

/* The limit is a share of the side that the chip is on: the one that its centre is nearest. */
static double length_limit(const struct module *module, const struct chip_rule *rule,
                           const struct finding *chip)
{
    if (!chip->placed)
        return fmax(rule->x_mm.x, rule->x_mm.y);
    const struct geometry *geometry = &module->geometry;
    double beyond_x = fabs(chip->x_mm - geometry->active_mm.x / 2) - geometry->view_mm.x / 2;
    double beyond_y = fabs(chip->y_mm - geometry->active_mm.y / 2) - geometry->view_mm.y / 2;
    return beyond_x > beyond_y ? rule->x_mm.y : rule->x_mm.x;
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
            share += chip->length_mm / length_limit(judging->module, rule, chip);
    }
    return share;
}

static void judge_chip(const struct module *module, const struct chip_rule *rule,
                       struct finding *chip, double share)
{
    double length_mm = length_limit(module, rule, chip);
    const struct inspection_line *line = rule->line;
    if (!range_holds(rule->z_mm, chip->depth_mm)) {
        judging_reject(chip, line, rule->source, ", limit z %.3g mm", rule->z_mm.up_to);
    } else if (chip->width_mm > rule->y_mm + EPSILON_MM) {
        judging_reject(chip, line, rule->source, ", limit y %.3g mm at that depth", rule->y_mm);
    } else if (chip->length_mm > length_mm + EPSILON_MM) {
        judging_reject(chip, line, rule->source, ", limit x %.3g mm", length_mm);
    } else if (rule->x_adds_up && share > 1 + EPSILON_MM) {
        judging_reject(chip, line, rule->source, ", limit x %.3g mm for all chips together",
                       length_mm);
    } else {
        judging_file(chip, line, rule->source);
        TEXT_APPEND(chip->reason, ", within the limits");
    }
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

bool judge_can_judge_chip(const struct module *module, const struct finding *chip,
                          struct error *err)
{
    const struct chip_rule *rule = rule_for(module->rules, chip);
    const char *name = finding_kind_names[chip->kind];
    if (!rule)
        return true;
    if (!(chip->depth_mm > 0) && !isnan(rule->z_mm.up_to))
        return error_set(err, ERROR_INPUT, "a %s needs its depth, z, in depth_mm", name);
    if (!chip->placed && chip->length_mm > fmin(rule->x_mm.x, rule->x_mm.y) &&
        chip->length_mm <= fmax(rule->x_mm.x, rule->x_mm.y))
        return error_set(err, ERROR_INPUT,
                         "a %s of that length is allowed on the long side only: give its place",
                         name);
    return true;
}
