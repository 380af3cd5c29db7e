#include "station/cli/print_limits.h"

#include <stdio.h>

#include "base/json.h"
#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "limits/tables/rules.h"

static const char *const table_titles[SPEC_TABLE_COUNT] = {
    "Geometry", "Absolute maximum ratings", "Electrical", "Backlight", "Optical", "Timing",
};

static void print_spec(const struct spec *spec)
{
    char text[160];
    limits_describe(spec->min, spec->max, spec->unit, text, sizeof text);
    if (!isnan(spec->typ))
        TEXT_APPEND(text, "%s%g%s%s",
                    *text                          ? ", typically "
                    : spec->table == SPEC_GEOMETRY ? ""
                                                   : "typically ",
                    spec->typ, *spec->unit ? " " : "", spec->unit);
    if (!isnan(spec->at_v))
        TEXT_APPEND(text, ", at %g V", spec->at_v);
    if (!isnan(spec->at_ma))
        TEXT_APPEND(text, ", at %g mA", spec->at_ma);
    printf("  %s: %s", spec->label, *text ? text : "recorded");
    if (spec->per_unit && spec_is_bounded(spec))
        printf("; item %s, %s", spec->item, class_names[spec->class]);
    printf("\n      %s\n", spec->source);
    if (!text_equal(spec->source, spec->min_source))
        printf("      the minimum is %s\n", spec->min_source);
    limits_describe(spec->binding_min, spec->binding_max, spec->unit, text, sizeof text);
    if (*spec->binding_source)
        printf("      the supplier is held to %s, by %s\n", text, spec->binding_source);
}

static void print_kinds(const char *item, const bool *kinds)
{
    printf("  %-6s", item);
    const char *separator = " ";
    for (enum finding_kind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        if (kinds[kind]) {
            printf("%s%s", separator, finding_kind_names[kind]);
            separator = "/";
        }
}

static void print_range(const char *symbol, struct range range)
{
    if (isnan(range.over) && isnan(range.up_to))
        return;
    fputs(", ", stdout);
    if (!isnan(range.over))
        printf("%g < ", range.over);
    fputs(symbol, stdout);
    if (!isnan(range.up_to))
        printf(" ≤ %g", range.up_to);
}

static void end_rule(const char *source)
{
    puts(source_is_house(source) ? " (house)" : "");
}

static void print_band(const struct band *band)
{
    print_kinds(band->line->item, band->kinds);
    print_range("Φ", band->size_mm);
    print_range("L", band->length_mm);
    print_range("W", band->width_mm);
    if (band->allowed < 0)
        fputs(band->allowed == ALLOWED_ANY ? ": any number" : ": judged as a spot", stdout);
    else
        printf(": %d allowed%s", band->allowed, *band->allowance ? ", shared" : "");
    end_rule(band->source);
}

static void print_crowding(const struct crowding *rule)
{
    print_kinds(rule->line ? rule->line->item : "", rule->kinds);
    const char *among = rule->counted_only ? " that count" : "";
    if (rule->rule == CROWDING_TOTAL)
        printf(": at most %d%s in all", rule->count, among);
    else
        printf(": never %d%s within %g mm of one another", rule->count, among, rule->distance_mm);
    end_rule(rule->source);
}

static void print_chip(const struct chip_rule *rule)
{
    printf("  %-6s %s", rule->line->item, finding_kind_names[rule->kind]);
    print_range("z", rule->z_mm);
    printf(": y ≤ %.3g, x ≤ %.3g across; y ≤ %.3g, x ≤ %.3g down%s", rule->y_mm.x, rule->x_mm.x,
           rule->y_mm.y, rule->x_mm.y, rule->x_adds_up ? ", all together" : "");
    const char *separator = " (house:";
    for (enum chip_bound bound = 0; bound < CHIP_BOUND_COUNT; bound++)
        if (rule->is_house[bound] && !source_is_house(rule->source)) {
            printf("%s %s", separator, chip_bound_names[bound]);
            separator = ",";
        }
    fputs(*separator == ',' ? ")" : "", stdout);
    end_rule(rule->source);
}

static void print_rules(const struct defect_rules *rules)
{
    puts("\nDefects by size, in mm");
    for (size_t i = 0; i < rules->bands.count; i++)
        print_band(&rules->bands.items[i]);
    for (size_t i = 0; i < rules->crowding.count; i++)
        print_crowding(&rules->crowding.items[i]);
    for (size_t i = 0; i < rules->chips.count; i++)
        print_chip(&rules->chips.items[i]);
}

static void print_thresholds(const struct module *module)
{
    puts("\nWhat the camera takes for a finding, which vision.csv may change");
    for (const struct threshold *threshold = threshold_list;
         threshold < threshold_list + threshold_count; threshold++) {
        const char *source = json_get_text(module->threshold_sources, threshold->name);
        printf("  %-26s %-6g %s", threshold->name, threshold_get(&module->thresholds, threshold),
               threshold->reason);
        if (*source)
            printf(" Changed from %g: %s", threshold->usual, source);
        putchar('\n');
    }
}

void print_limits(const struct module *module)
{
    printf("%s: %s\nAQL: major %g, minor %g", module->id, module->description, module->aql_major,
           module->aql_minor);
    if (!isnan(module->aql_total))
        printf(", total %g", module->aql_total);
    printf("; level %s\n", module->inspection_level);
    for (enum spec_table table = 0; table < SPEC_TABLE_COUNT; table++) {
        printf("\n%s\n", table_titles[table]);
        for (size_t i = 0; i < module->specs.count; i++)
            if (module->specs.items[i].table == table)
                print_spec(&module->specs.items[i]);
    }
    puts("\nInspection table");
    for (size_t i = 0; i < module->lines.count; i++) {
        const struct inspection_line *line = &module->lines.items[i];
        printf("  %-6s %-5s  %-8s  %s: %s", line->item, class_names[line->class],
               checker_names[line->checker], line->title,
               line->checker == CHECKER_NONE ? line->note : line->criterion);
        end_rule(line->source);
    }
    print_rules(module->rules);
    print_thresholds(module);
    puts("\nPins");
    for (size_t i = 0; i < module->pins.count; i++)
        printf("  %3d  %-7s %s\n", module->pins.items[i].number, module->pins.items[i].name,
               module->pins.items[i].function);
}
