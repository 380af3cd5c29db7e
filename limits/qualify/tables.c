#include "limits/qualify/tables.h"

#include <fnmatch.h>
#include <string.h>

#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "limits/tables/load.h"

#define MOST_UNITS 100
#define STEPS_PER_MM 1e6

const char *const sheet_how_names[HOW_COUNT] = {"station", "measure", "declare", "confirm",
                                                "document"};

typedef bool row_reader(struct row row, void *context, struct error *err);

/* A file that the module lacks has no rows. */
static bool each_row(const struct module *module, const char *file, const char *const *columns,
                     row_reader *read, void *context, struct error *err)
{
    if (!json_object_get(module->tables, file))
        return true;
    struct table *table = module_table(module, file, columns, err);
    bool ok = table != NULL;
    for (size_t i = 0; ok && i < table_row_count(table); i++)
        ok = read(table_row(table, i), context, err);
    table_close(table);
    return ok;
}

static bool has_member(const json_t *list, const char *key, const char *value)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        if (text_equal_nocase(json_get_text(json_array_get(list, i), key), value))
            return true;
    return false;
}

static bool read_test(struct row row, void *tests, struct error *err)
{
    double hours, recovery_hours;
    int64_t least, most;
    if (!row_number(row, "hours", &hours, err) ||
        !row_required_number(row, "recovery_hours", &recovery_hours, err) ||
        !row_integer(row, "min_units", &least, err) || !row_integer(row, "max_units", &most, err))
        return false;
    if (hours < 0 || recovery_hours < 0)
        return row_error(row, err, "hours cannot be below 0");
    if (least < 1 || least > most || most > MOST_UNITS)
        return row_error(row, err, "min_units and max_units must run upward from 1 to at most %d",
                         MOST_UNITS);
    if (!*row_text(row, "test") || has_member(tests, "test", row_text(row, "test")))
        return row_error(row, err, "each test needs a name of its own");
    json_t *test = json_object();
    json_array_append_new(tests, test);
    for (const char *const *column = COLUMNS("test", "title", "condition"); *column; column++)
        json_put_text(test, *column, row_text(row, *column));
    json_put_figure(test, "hours", hours);
    json_put_figure(test, "recovery_hours", recovery_hours);
    json_put_integer(test, "min_units", least);
    json_put_integer(test, "max_units", most);
    for (const char *const *column = COLUMNS("source", "recovery_source", "units_source"); *column;
         column++) {
        char source[SOURCE_SIZE];
        if (!load_source(row, *row_text(row, *column) ? *column : "source", source, err))
            return false;
        json_put_text(test, *column, source);
    }
    return true;
}

json_t *qualify_reliability_tests(const struct module *module, struct error *err)
{
    json_t *tests = json_array();
    if (each_row(module, "reliability.csv",
                 COLUMNS("test", "title", "condition", "hours", "recovery_hours", "min_units",
                         "max_units", "source"),
                 read_test, tests, err))
        return tests;
    json_decref(tests);
    return NULL;
}

struct specs {
    LIST_OF(struct spec);
};

struct sheet {
    const struct module *module;
    struct specs dimensions;
    struct specs substances;
    json_t *lines;
};

static bool add_spec(struct specs *specs, struct row row, struct spec spec, struct error *err)
{
    TEXT_COPY(spec.name, row_text(row, "name"));
    TEXT_COPY(spec.label, *row_text(row, "label") ? row_text(row, "label") : spec.name);
    bool taken = !*spec.name;
    for (size_t i = 0; i < specs->count; i++)
        taken |= text_equal_nocase(specs->items[i].name, spec.name);
    if (taken)
        return row_error(row, err, "each row needs a name of its own");
    if (!load_source(row, "source", spec.source, err))
        return false;
    *LIST_APPEND(specs) = spec;
    return true;
}

static bool read_dimension(struct row row, void *context, struct error *err)
{
    struct sheet *sheet = context;
    double nominal, minus, plus;
    if (!row_number(row, "nominal_mm", &nominal, err) ||
        !row_number(row, "minus_mm", &minus, err) || !row_number(row, "plus_mm", &plus, err))
        return false;
    if (isnan(minus) && isnan(plus))
        return row_error(row, err, "give minus_mm, plus_mm or both");
    const struct spec *geometry = module_spec(sheet->module, row_text(row, "name"));
    if (isnan(nominal) && geometry)
        nominal = geometry->typ;
    /* Rounded, so that a reading of 80.2 is within 80 + 0.2. */
    struct spec spec = {.min = round((nominal - fabs(minus)) * STEPS_PER_MM) / STEPS_PER_MM,
                        .max = round((nominal + plus) * STEPS_PER_MM) / STEPS_PER_MM,
                        .unit = "mm"};
    if (spec.min > spec.max)
        return row_error(row, err, "the tolerance leaves no size at all");
    return add_spec(&sheet->dimensions, row, spec, err);
}

static bool read_substance(struct row row, void *context, struct error *err)
{
    struct spec spec = {.min = NAN, .unit = "ppm"};
    return row_required_number(row, "max_ppm", &spec.max, err) &&
           (spec.max >= 0 || row_error(row, err, "max_ppm cannot be below 0")) &&
           add_spec(&((struct sheet *)context)->substances, row, spec, err);
}

static bool is_listed(const char *patterns, const char *name)
{
    for (const char *at = patterns; *(at += strspn(at, " ,;"));) {
        char pattern[64];
        size_t length = strcspn(at, " ,;");
        TEXT_FORMAT(pattern, "%.*s", (int)length, at);
        if (fnmatch(pattern, name, FNM_CASEFOLD) == 0)
            return true;
        at += length;
    }
    return false;
}

static json_t *add_line(struct sheet *sheet, struct row row, enum sheet_how how, const char *key)
{
    char unique[64];
    TEXT_COPY(unique, key);
    for (int repeat = 2; has_member(sheet->lines, "key", unique); repeat++)
        TEXT_FORMAT(unique, "%.40s-%d", key, repeat);
    json_t *line = json_pack("{soss}", "key", json_text(unique), "how", sheet_how_names[how]);
    for (const char *const *column = COLUMNS("section", "item", "title"); *column; column++)
        json_put_text(line, *column, row_text(row, *column));
    json_array_append_new(sheet->lines, line);
    return line;
}

static void put_expectation(json_t *line, const struct spec *spec)
{
    char limits[96];
    limits_describe(spec->min, spec->max, spec->unit, limits, sizeof limits);
    json_put_text(line, "expected", limits);
    json_put_text(line, "source", spec->source);
}

/* Gives how many of the specs are the row's. */
static size_t add_figure_lines(struct sheet *sheet, struct row row, enum sheet_how how,
                               const struct spec *specs, size_t count)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        const struct spec *spec = &specs[i];
        bool fits = how == HOW_STATION ? spec->per_unit : !spec->per_unit && spec_is_bounded(spec);
        if (!fits || (how != HOW_DECLARE && !is_listed(row_text(row, "specs"), spec->name)))
            continue;
        found++;
        if (has_member(sheet->lines, "key", spec->name))
            continue;
        json_t *line = add_line(sheet, row, how, spec->name);
        json_put_text(line, "label", spec->label);
        json_put(line, "unit", json_string(spec->unit));
        json_put_figure(line, "min", spec->min);
        json_put_figure(line, "max", spec->max);
        put_expectation(line, spec);
    }
    return found;
}

static void add_word_line(struct sheet *sheet, struct row row, enum sheet_how how)
{
    json_t *line = add_line(sheet, row, how, row_text(row, "item"));
    const char *setting = row_text(row, "setting");
    const struct spec *spec = module_spec(sheet->module, row_text(row, "specs"));
    json_put_text(line, "expected", module_setting(sheet->module, setting));
    json_put_text(line, "source", module_setting_source(sheet->module, setting));
    if (spec && spec_is_bounded(spec))
        put_expectation(line, spec);
    if (how == HOW_STATION)
        json_put_text(line, "check", row_text(row, "check"));
}

static bool read_item(struct row row, void *context, struct error *err)
{
    struct sheet *sheet = context;
    const struct module *module = sheet->module;
    char source[SOURCE_SIZE];
    int how, check, otherwise = -1;
    bool has_check = *row_text(row, "check");
    if (!row_choice(row, "how", sheet_how_names, HOW_COUNT, &how, err) ||
        (has_check && !row_choice(row, "check", check_names, CHECK_COUNT, &check, err)) ||
        (*row_text(row, "otherwise") &&
         !row_choice(row, "otherwise", sheet_how_names + HOW_CONFIRM, 1, &otherwise, err)) ||
        !load_source(row, "source", source, err))
        return false;
    if (!*row_text(row, "item") || !*row_text(row, "title"))
        return row_error(row, err, "each row needs an item and a title");
    if (how == HOW_DECLARE) {
        add_figure_lines(sheet, row, HOW_DECLARE, sheet->substances.items, sheet->substances.count);
    } else if (how == HOW_MEASURE ||
               (how == HOW_STATION && *row_text(row, "specs") && !has_check)) {
        size_t found = add_figure_lines(sheet, row, (enum sheet_how)how, sheet->dimensions.items,
                                        sheet->dimensions.count);
        found += add_figure_lines(sheet, row, (enum sheet_how)how, module->specs.items,
                                  module->specs.count);
        if (!found && otherwise == 0)
            add_word_line(sheet, row, HOW_CONFIRM);
    } else {
        add_word_line(sheet, row, (enum sheet_how)how);
    }
    return true;
}

/* A dimension that no item asks for would otherwise go unchecked without a word. */
static bool check_whole(const struct sheet *sheet, struct error *err)
{
    if (!json_array_size(sheet->lines))
        return error_set(err, ERROR_INPUT, "%s has no items in first_article.csv",
                         sheet->module->id);
    for (size_t i = 0; i < sheet->dimensions.count; i++) {
        const struct spec *spec = &sheet->dimensions.items[i];
        if (spec_is_bounded(spec) && !has_member(sheet->lines, "key", spec->name))
            return error_set(err, ERROR_INPUT, "%s has %s, which no item of %s lists in its specs",
                             module_origin(sheet->module, "drawing.csv"), spec->name,
                             module_origin(sheet->module, "first_article.csv"));
    }
    return true;
}

json_t *qualify_sheet(const struct module *module, struct error *err)
{
    struct sheet sheet = {.module = module, .lines = json_array()};
    bool ok = each_row(module, "drawing.csv",
                       COLUMNS("name", "nominal_mm", "minus_mm", "plus_mm", "source"),
                       read_dimension, &sheet, err) &&
              each_row(module, "rohs.csv", COLUMNS("name", "max_ppm", "source"), read_substance,
                       &sheet, err) &&
              each_row(module, "first_article.csv",
                       COLUMNS("section", "item", "title", "how", "specs", "source"), read_item,
                       &sheet, err) &&
              check_whole(&sheet, err);
    free(sheet.dimensions.items);
    free(sheet.substances.items);
    if (ok)
        return sheet.lines;
    json_decref(sheet.lines);
    return NULL;
}
