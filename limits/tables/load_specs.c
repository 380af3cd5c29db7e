/* The six tables of numbers, each row by itself. */
#include <math.h>
#include <string.h>

#include "base/text/text.h"
#include "base/text/units.h"
#include "limits/tables/load.h"

/* Converting 230 µA must give the 0.23 that a person would type, not its neighbour. */
static double convert(double value, double factor)
{
    char text[32];
    TEXT_FORMAT(text, "%.12g", value * factor);
    return strtod(text, NULL);
}

static bool read_numbers(struct spec *spec, struct row row, struct error *err)
{
    const char *unit = row_text(row, "unit");
    double factor;
    TEXT_COPY(spec->unit, unit_of_name(spec->name));
    if (!unit_is_known(unit))
        return row_error(row, err, "the unit '%.20s' is unknown; see docs/limits.md", unit);
    if (!unit_factor(unit, spec->unit, &factor))
        return row_error(row, err, "%s is %s%s, so its unit cannot be '%s'", spec->name,
                         *spec->unit ? "in " : "a plain number", spec->unit, unit);
    if (!row_number(row, "min", &spec->min, err) || !row_number(row, "typ", &spec->typ, err) ||
        !row_number(row, "max", &spec->max, err) || !row_number(row, "at_v", &spec->at_v, err) ||
        !row_number(row, "at_ma", &spec->at_ma, err))
        return false;
    if (spec->min > spec->max)
        return row_error(row, err, "the minimum of %s, %g, is above its maximum, %g", spec->name,
                         spec->min, spec->max);
    if (spec->at_v <= 0 || spec->at_ma <= 0)
        return row_error(row, err, "at_v and at_ma must be above 0");
    spec->min = convert(spec->min, factor);
    spec->typ = convert(spec->typ, factor);
    spec->max = convert(spec->max, factor);
    return true;
}

static bool read_binding_bounds(struct spec *spec, struct row row, struct error *err)
{
    double factor = 1;
    if (!row_number(row, "binding_min", &spec->binding_min, err) ||
        !row_number(row, "binding_max", &spec->binding_max, err))
        return false;
    if (isnan(spec->binding_min) && isnan(spec->binding_max))
        return true;
    if (unit_factor(row_text(row, "unit"), spec->unit, &factor)) {
        spec->binding_min = convert(spec->binding_min, factor);
        spec->binding_max = convert(spec->binding_max, factor);
    }
    if ((!isnan(spec->binding_min) && !(spec->binding_min <= spec->min)) ||
        (!isnan(spec->binding_max) && !(spec->binding_max >= spec->max)))
        return row_error(row, err,
                         "binding_min and binding_max must not be tighter than min and max");
    return load_source(row, "binding_source", spec->binding_source, err);
}

static bool read_judgement(const struct module *module, struct spec *spec, struct row row,
                           struct error *err)
{
    spec->per_unit = *row_text(row, "check");
    if (!spec->per_unit)
        return true;
    int check;
    const struct inspection_line *line;
    if (!row_choice(row, "check", check_names, CHECK_COUNT, &check, err) ||
        !(line = load_item(module, row, err)))
        return false;
    spec->check = (enum check)check;
    spec->class = line->class;
    TEXT_COPY(spec->item, line->item);
    return !*row_text(row, "class") || load_class(row, &spec->class, err);
}

static bool read_spec(struct module *module, struct row row, struct error *err)
{
    struct spec spec = {.line = row_line(row)};
    const char *name = row_text(row, "name");
    TEXT_COPY(spec.name, name);
    text_lower(spec.name);
    if (!*name || strspn(spec.name, "abcdefghijklmnopqrstuvwxyz0123456789_") != strlen(name))
        return row_error(row, err, "name must be 1 to %zu letters, digits or underscores",
                         sizeof spec.name - 1);
    if (module_spec(module, spec.name))
        return row_error(row, err, "%s is given twice", spec.name);
    TEXT_COPY(spec.label, *row_text(row, "label") ? row_text(row, "label") : spec.name);
    if (!read_numbers(&spec, row, err) || !read_binding_bounds(&spec, row, err) ||
        !read_judgement(module, &spec, row, err) || !load_source(row, "source", spec.source, err) ||
        !load_source(row, *row_text(row, "min_source") ? "min_source" : "source", spec.min_source,
                     err))
        return false;
    *LIST_APPEND(&module->specs) = spec;
    return true;
}

bool load_specs(struct module *module, struct error *err)
{
    for (enum spec_table table = 0; table < SPEC_TABLE_COUNT; table++) {
        /* Without its check column a table would load, and none of its limits would be applied. */
        bool judged = table == SPEC_ELECTRICAL || table == SPEC_BACKLIGHT || table == SPEC_OPTICAL;
        size_t first = module->specs.count;
        if (!load_rows(
                module, spec_table_files[table],
                COLUMNS("name", "min", "typ", "max", "unit", "source", judged ? "check" : NULL),
                read_spec, err))
            return false;
        for (size_t i = first; i < module->specs.count; i++)
            module->specs.items[i].table = table;
    }
    return true;
}
