#include "limits/tables/rules.h"

const char *const crowding_kind_names[CROWDING_KIND_COUNT] = {"total", "dense", "spacing"};
const char *const chip_bound_names[CHIP_BOUND_COUNT] = {"x", "y", "z"};

void rules_free(struct defect_rules *rules)
{
    if (!rules)
        return;
    free(rules->bands.items);
    free(rules->crowding.items);
    free(rules->chips.items);
    free(rules);
}

bool rules_have_bands(const struct defect_rules *rules, enum finding_kind kind)
{
    for (size_t i = 0; i < rules->bands.count; i++)
        if (rules->bands.items[i].kinds[kind])
            return true;
    return false;
}

bool rules_have_chips(const struct defect_rules *rules, enum finding_kind kind)
{
    for (size_t i = 0; i < rules->chips.count; i++)
        if (rules->chips.items[i].kind == kind)
            return true;
    return false;
}
