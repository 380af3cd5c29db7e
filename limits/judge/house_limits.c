#include "limits/judge/house_limits.h"

#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "limits/tables/rules.h"

/* Stored agreements hold the digests, so what goes into one must never change. */
static void add_figures(struct bytes *figures, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bytes_printf(figures, isnan(values[i]) ? "-;" : "%.9g;", values[i]);
}

#define ADD_FIGURES(figures, ...)                                                                  \
    add_figures(figures, (const double[]){__VA_ARGS__}, COUNT_OF(((const double[]){__VA_ARGS__})))

static struct house_limit *add_limit(struct house_limits *limits, const char *name,
                                     struct bytes *figures)
{
    struct house_limit *limit = LIST_APPEND(limits);
    TEXT_COPY(limit->name, name);
    bytes_digest(figures->data, figures->size, limit->digest);
    bytes_free(figures);
    return limit;
}

static void add_spec(struct house_limits *limits, const struct spec *spec)
{
    double min = source_is_house(spec->min_source) ? spec->min : NAN;
    double max = source_is_house(spec->source) ? spec->max : NAN;
    if ((!spec->per_unit && !text_equal(spec->name, "vdd_v")) || (isnan(min) && isnan(max)))
        return;
    struct bytes figures = {0};
    ADD_FIGURES(&figures, min, max, spec->at_v, spec->at_ma);
    char bounds[96];
    limits_describe(min, max, spec->unit, bounds, sizeof bounds);
    struct house_limit *limit = add_limit(limits, spec->name, &figures);
    TEXT_FORMAT(limit->description, "%s: %s", spec->label, bounds);
}

static void add_setting(struct house_limits *limits, const struct module *module, const char *key)
{
    const char *value = module_setting(module, key), *source = module_setting_source(module, key);
    if (!*value || (*source && !source_is_house(source)))
        return;
    struct bytes figures = {0};
    bytes_add_text(&figures, value);
    struct house_limit *limit = add_limit(limits, key, &figures);
    TEXT_FORMAT(limit->description, "%s is %s", key, value);
}

static void add_house_rules(struct bytes *figures, const struct defect_rules *rules,
                            const struct inspection_line *line)
{
    for (size_t i = 0; i < rules->bands.count; i++) {
        const struct band *b = &rules->bands.items[i];
        if (b->line == line && source_is_house(b->source))
            ADD_FIGURES(figures, b->size_mm.over, b->size_mm.up_to, b->length_mm.over,
                        b->length_mm.up_to, b->width_mm.over, b->width_mm.up_to, b->allowed);
    }
    for (size_t i = 0; i < rules->crowding.count; i++) {
        const struct crowding *c = &rules->crowding.items[i];
        bool applies = c->line && c->line == line;
        for (enum finding_kind kind = 0; !c->line && kind < FINDING_KIND_COUNT; kind++)
            applies |= c->kinds[kind] && line->kinds[kind];
        if (applies && source_is_house(c->source))
            ADD_FIGURES(figures, c->count, c->distance_mm);
    }
    for (size_t i = 0; i < rules->chips.count; i++) {
        const struct chip_rule *c = &rules->chips.items[i];
        if (c->line == line && (source_is_house(c->source) || c->is_house[CHIP_X] ||
                                c->is_house[CHIP_Y] || c->is_house[CHIP_Z]))
            ADD_FIGURES(figures, c->z_mm.over, c->z_mm.up_to, c->y_mm.x, c->y_mm.y, c->x_mm.x,
                        c->x_mm.y);
    }
}

/* A line that only readings fall under is left out: each of those has a name of its own. */
static void add_line(struct house_limits *limits, const struct module *module,
                     const struct inspection_line *line)
{
    bool takes_findings = line->checker == CHECKER_OPERATOR;
    for (enum finding_kind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        takes_findings |= line->kinds[kind] && !finding_kind_is_unusable(kind);
    struct bytes figures = {0};
    add_house_rules(&figures, module->rules, line);
    if (takes_findings && source_is_house(line->source))
        bytes_add_text(&figures, line->criterion);
    if (!figures.size) {
        bytes_free(&figures);
        return;
    }
    struct house_limit *limit = add_limit(limits, line->item, &figures);
    TEXT_FORMAT(limit->description, "defects under \"%s: %s\"", line->title, line->criterion);
}

struct house_limits house_limits_of(const struct module *module)
{
    struct house_limits limits = {0};
    for (size_t i = 0; i < module->specs.count; i++)
        add_spec(&limits, &module->specs.items[i]);
    add_setting(&limits, module, "controller_id");
    for (size_t i = 0; i < module->lines.count; i++)
        add_line(&limits, module, &module->lines.items[i]);
    return limits;
}

const struct house_limit *house_limits_find(const struct house_limits *limits, const char *name)
{
    for (size_t i = 0; i < limits->count; i++)
        if (text_equal_nocase(limits->items[i].name, name))
            return &limits->items[i];
    return NULL;
}
