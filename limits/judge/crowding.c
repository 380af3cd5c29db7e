/* Totals, density and spacing: the rules that defects break together. */

#include "limits/judge/judging.h"

static bool concerns(const struct crowding *rule, const struct judged *judged)
{
    bool counted = !judged->band || judged->band->allowed != ALLOWED_ANY;
    return rule->kinds[judged->as] && (counted || !rule->counted_only) &&
           (rule->rule == CROWDING_TOTAL || judged->finding->placed);
}

static bool near(const struct finding *a, const struct finding *b, double distance_mm)
{
    double dx = a->x_mm - b->x_mm, dy = a->y_mm - b->y_mm, reach = distance_mm + EPSILON_MM;
    return dx * dx + dy * dy <= reach * reach;
}

/* Whether `wanted` more of the candidates are all near `member` and near one another. */
// NOLINTNEXTLINE(misc-no-recursion): as deep as a rule's count, which loading bounds
static bool has_cluster(const struct finding *member, struct finding *const *candidates,
                        size_t count, int wanted, double distance_mm)
{
    if (wanted == 0)
        return true;
    struct finding **neighbours = xreallocarray(NULL, count, sizeof(struct finding *));
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        if (candidates[i] != member && near(member, candidates[i], distance_mm))
            neighbours[found++] = candidates[i];
    bool cluster = false;
    for (size_t i = 0; i < found && !cluster; i++)
        cluster =
            has_cluster(neighbours[i], neighbours + i + 1, found - i - 1, wanted - 1, distance_mm);
    free(neighbours);
    return cluster;
}

static void apply(const struct module *module, const struct crowding *rule,
                  struct finding *const *members, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct finding *finding = members[i];
        const struct inspection_line *line =
            rule->line ? rule->line : module_line(module, finding->item);
        if (!line || (finding->class != CLASS_NONE && !source_is_house(finding->source)))
            continue;
        if (rule->rule == CROWDING_TOTAL) {
            if (count > (size_t)rule->count)
                judging_reject(finding, line, rule->source, ", one of %zu in all, limit %d", count,
                               rule->count);
        } else if (has_cluster(finding, members, count, rule->count - 1, rule->distance_mm)) {
            judging_reject(finding, line, rule->source, ", too close: %d or more within %g mm",
                           rule->count, rule->distance_mm);
        }
    }
}

void judge_crowding(struct judging *judging)
{
    const struct defect_rules *rules = judging->module->rules;
    struct finding **members = xcalloc(judging->count, sizeof(struct finding *));
    for (size_t r = 0; r < rules->crowding.count; r++) {
        size_t count = 0;
        for (size_t i = 0; i < judging->count; i++)
            if (concerns(&rules->crowding.items[r], &judging->items[i]))
                members[count++] = judging->items[i].finding;
        apply(judging->module, &rules->crowding.items[r], members, count);
    }
    free(members);
}
