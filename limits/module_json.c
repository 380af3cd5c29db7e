#include "limits/module_json.h"

#include <string.h>

#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "limits/tables/rules.h"

static json_t *words_json(const bool *flags, const char *const *names, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        if (flags[i])
            json_array_append_new(list, json_string(names[i]));
    return list;
}

static json_t *kinds_json(const bool *kinds)
{
    return words_json(kinds, finding_kind_names, FINDING_KIND_COUNT);
}

json_t *module_summary_json(const struct module *module)
{
    json_t *json = json_object();
    json_put_text(json, "id", module->id);
    json_put_text(json, "description", module->description);
    json_put_text(json, "display", module->display_type);
    json_put_integer(json, "columns", module->geometry.columns);
    json_put_integer(json, "rows", module->geometry.rows);
    json_put_text(json, "controller", module->controller);
    json_put(json, "buses", words_json(module->buses, bus_kind_names, BUS_KIND_COUNT));
    json_put_text(json, "limits", module->digest);
    return json;
}

static json_t *spec_to_json(const struct spec *spec)
{
    json_t *json = json_object();
    json_put_text(json, "name", spec->name);
    json_put_text(json, "label", spec->label);
    json_put_figure(json, "min", spec->min);
    json_put_figure(json, "typ", spec->typ);
    json_put_figure(json, "max", spec->max);
    json_put(json, "unit", json_string(spec->unit));
    json_put_figure(json, "at_v", spec->at_v);
    json_put_figure(json, "at_ma", spec->at_ma);
    json_put_text(json, "check", spec->per_unit ? check_names[spec->check] : NULL);
    json_put_text(json, "item", spec->item);
    json_put_text(json, "class", class_names[spec->class]);
    json_put_text(json, "source", spec->source);
    json_put_text(json, "min_source", spec->min_source);
    json_put_figure(json, "binding_min", spec->binding_min);
    json_put_figure(json, "binding_max", spec->binding_max);
    json_put_text(json, "binding_source", spec->binding_source);
    return json;
}

json_t *inspection_line_to_json(const struct module *module, const struct inspection_line *line)
{
    bool sized[FINDING_KIND_COUNT];
    for (enum finding_kind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        sized[kind] = line->kinds[kind] && judge_needs_size(module, kind);
    json_t *json = json_object();
    json_put_text(json, "item", line->item);
    json_put_text(json, "title", line->title);
    json_put_text(json, "criterion", line->criterion);
    json_put_text(json, "class", class_names[line->class]);
    json_put_text(json, "checker", checker_names[line->checker]);
    json_put(json, "checks", words_json(line->checks, check_names, CHECK_COUNT));
    json_put(json, "kinds", kinds_json(line->kinds));
    json_put(json, "sized_kinds", kinds_json(sized));
    json_put_text(json, "note", line->note);
    json_put_text(json, "source", line->source);
    return json;
}

static void put_range(json_t *json, const char *what, struct range range)
{
    char key[32];
    TEXT_FORMAT(key, "%s_over_mm", what);
    json_put_figure(json, key, range.over);
    TEXT_FORMAT(key, "%s_up_to_mm", what);
    json_put_figure(json, key, range.up_to);
}

static json_t *add_rule(json_t *list, const struct inspection_line *line, const char *source)
{
    json_t *json = json_object();
    json_put_text(json, "item", line ? line->item : NULL);
    json_put_text(json, "source", source);
    json_array_append_new(list, json);
    return json;
}

static void put_rules(json_t *parent, const struct defect_rules *rules)
{
    json_t *bands = json_array(), *crowding = json_array(), *chips = json_array();
    for (size_t i = 0; i < rules->bands.count; i++) {
        const struct band *band = &rules->bands.items[i];
        json_t *json = add_rule(bands, band->line, band->source);
        json_put(json, "kinds", kinds_json(band->kinds));
        put_range(json, "size", band->size_mm);
        put_range(json, "length", band->length_mm);
        put_range(json, "width", band->width_mm);
        json_put(json, "allowed",
                 band->allowed >= 0
                     ? json_integer(band->allowed)
                     : json_string(band->allowed == ALLOWED_ANY ? "any" : "as spot"));
        json_put_text(json, "allowance", band->allowance);
    }
    for (size_t i = 0; i < rules->crowding.count; i++) {
        const struct crowding *rule = &rules->crowding.items[i];
        json_t *json = add_rule(crowding, rule->line, rule->source);
        json_put_text(json, "rule", crowding_kind_names[rule->rule]);
        json_put(json, "kinds", kinds_json(rule->kinds));
        json_put_text(json, "among", rule->counted_only ? "counted" : "all");
        json_put_integer(json, "count", rule->count);
        json_put_figure(json, "distance_mm", rule->distance_mm);
    }
    for (size_t i = 0; i < rules->chips.count; i++) {
        const struct chip_rule *rule = &rules->chips.items[i];
        json_t *json = add_rule(chips, rule->line, rule->source);
        json_put_text(json, "kind", finding_kind_names[rule->kind]);
        put_range(json, "z", rule->z_mm);
        json_put(json, "y_up_to_mm", json_rounded(fmin(rule->y_mm.x, rule->y_mm.y), 3));
        json_put(json, "y_across_up_to_mm", json_rounded(rule->y_mm.x, 3));
        json_put(json, "y_down_up_to_mm", json_rounded(rule->y_mm.y, 3));
        json_put(json, "x_across_up_to_mm", json_rounded(rule->x_mm.x, 3));
        json_put(json, "x_down_up_to_mm", json_rounded(rule->x_mm.y, 3));
        json_put_bool(json, "x_adds_up", rule->x_adds_up);
        json_put(json, "house_bounds",
                 words_json(rule->is_house, chip_bound_names, CHIP_BOUND_COUNT));
    }
    json_put(parent, "defects", bands);
    json_put(parent, "crowding", crowding);
    json_put(parent, "chips", chips);
}

static void put_specs(json_t *parent, const struct module *module)
{
    for (enum spec_table table = 0; table < SPEC_TABLE_COUNT; table++) {
        json_t *list = json_array();
        for (size_t i = 0; i < module->specs.count; i++)
            if (module->specs.items[i].table == table)
                json_array_append_new(list, spec_to_json(&module->specs.items[i]));
        const char *file = spec_table_files[table];
        json_object_setn_new(parent, file, strcspn(file, "."), list);
    }
}

static json_t *thresholds_to_json(const struct module *module)
{
    json_t *list = json_array();
    for (const struct threshold *threshold = threshold_list;
         threshold < threshold_list + threshold_count; threshold++) {
        json_t *json = json_pack("{sssfss}", "name", threshold->name, "usual", threshold->usual,
                                 "reason", threshold->reason);
        json_put(json, "value", json_rounded(threshold_get(&module->thresholds, threshold), 6));
        json_put_text(json, "source", json_get_text(module->threshold_sources, threshold->name));
        json_array_append_new(list, json);
    }
    return list;
}

json_t *module_to_json(const struct module *module)
{
    json_t *json = module_summary_json(module), *lines = json_array(), *pins = json_array();
    json_put(json, "aql",
             json_pack("{sososo}", "major", json_figure(module->aql_major), "minor",
                       json_figure(module->aql_minor), "total", json_figure(module->aql_total)));
    json_put_text(json, "inspection_level", module->inspection_level);
    put_specs(json, module);
    for (size_t i = 0; i < module->lines.count; i++)
        json_array_append_new(lines, inspection_line_to_json(module, &module->lines.items[i]));
    json_put(json, "inspection", lines);
    put_rules(json, module->rules);
    json_put(json, "vision", thresholds_to_json(module));
    for (size_t i = 0; i < module->pins.count; i++) {
        const struct pin *pin = &module->pins.items[i];
        json_array_append_new(pins, json_pack("{sissss}", "pin", pin->number, "name", pin->name,
                                              "function", pin->function));
    }
    json_put(json, "pins", pins);
    json_put(json, "files", json_deep_copy(module->origins));
    return json;
}
