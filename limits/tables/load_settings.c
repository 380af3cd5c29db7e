/* module.csv */
#include <math.h>
#include <string.h>

#include "base/text/text.h"
#include "limits/tables/load.h"

#define MAX_PIXELS_A_SIDE 4096
#define MAX_DDRAM_ADDRESS 0x67
#define MAX_CHARACTERS 80

static const char *const needed[] = {"description",     "display",    "columns",  "rows",
                                     "polarity",        "controller", "buses",    "backlight",
                                     "backlight_drive", "aql_major",  "aql_minor"};
static const char *const optional[] = {
    "based_on", "ground_color",      "controller_id", "lcd_bias",         "row_addresses",
    "font",     "backlight_strings", "aql_total",     "inspection_level", "reply_days"};

/* What each value of the key `display` stands for. No other code knows these names. */
static const struct display_type {
    const char *name;
    bool has_characters;
    bool color_stripes;
    bool passive_matrix;
    bool fed_by_video;
    bool has_register_table;
} display_types[] = {
    {"character", .has_characters = true, .passive_matrix = true},
    {"tft", .color_stripes = true, .fed_by_video = true, .has_register_table = true},
};

static bool read_display_type(struct module *module, struct row row, struct error *err)
{
    const char *names[COUNT_OF(display_types)];
    for (size_t i = 0; i < COUNT_OF(names); i++)
        names[i] = display_types[i].name;
    int index;
    if (!row_choice(row, "value", names, COUNT_OF(names), &index, err))
        return false;
    const struct display_type *type = &display_types[index];
    module->display_type = type->name;
    module->passive_matrix = type->passive_matrix;
    module->fed_by_video = type->fed_by_video;
    module->has_register_table = type->has_register_table;
    module->geometry.color_stripes = type->color_stripes;
    module->geometry.cell_columns = type->has_characters ? GLYPH_WIDTH : 1;
    module->geometry.cell_rows = type->has_characters ? GLYPH_HEIGHT : 1;
    return true;
}

static bool read_count(struct row row, int *count, struct error *err)
{
    int64_t value;
    if (!row_integer(row, "value", &value, err))
        return false;
    *count = (int)value;
    return (value >= 1 && value <= MAX_PIXELS_A_SIDE) ||
           row_error(row, err, "%s must be from 1 to %d", row_text(row, "key"), MAX_PIXELS_A_SIDE);
}

static bool read_either(struct row row, const char *no, const char *yes, bool *value,
                        struct error *err)
{
    int index;
    if (!row_choice(row, "value", (const char *const[]){no, yes}, 2, &index, err))
        return false;
    *value = index;
    return true;
}

static bool read_buses(struct module *module, struct row row, struct error *err)
{
    if (!load_words(row, "value", bus_kind_names, BUS_KIND_COUNT, module->buses, err))
        return false;
    for (enum bus_kind bus = BUS_KIND_COUNT; bus-- > 0;)
        if (module->buses[bus])
            module->default_bus = bus;
    return true;
}

static bool read_leds(struct module *module, struct row row, struct error *err)
{
    static const char *const colors[] = {"red",   "green",  "blue",        "white",
                                         "amber", "yellow", "yellow-green"};
    bool lit[COUNT_OF(colors)] = {0};
    if (!load_words(row, "value", colors, COUNT_OF(colors), lit, err))
        return false;
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(colors); i++)
        count += lit[i];
    if (count != 1 && !(count == MODULE_MAX_LEDS && lit[0] && lit[1] && lit[2]))
        return row_error(row, err, "backlight must be one colour, or 'red green blue'");
    for (size_t i = 0; i < COUNT_OF(colors); i++) {
        if (!lit[i])
            continue;
        struct led *led = &module->leds[module->led_count++];
        TEXT_COPY(led->color, colors[i]);
        if (count > 1)
            TEXT_FORMAT(led->suffix, "_%s", colors[i]);
    }
    return true;
}

static bool read_aql(struct row row, double *aql, struct error *err)
{
    static const double series[] = {10, 15, 25, 40, 65};
    if (!row_required_number(row, "value", aql, err))
        return false;
    for (int decade = -3; decade <= 2; decade++)
        for (size_t i = 0; i < COUNT_OF(series); i++)
            if (*aql <= 1000 && fabs(*aql / (series[i] * pow(10, decade)) - 1) < 1e-9)
                return true;
    return row_error(row, err, "%g is not one of the standard's AQLs, such as 0.65, 1.0 or 2.5",
                     *aql);
}

static bool read_level(struct module *module, struct row row, struct error *err)
{
    static const char *const levels[] = {"S-1", "S-2", "S-3", "S-4", "I", "II", "III"};
    int index;
    if (!row_choice(row, "value", levels, COUNT_OF(levels), &index, err))
        return false;
    TEXT_COPY(module->inspection_level, levels[index]);
    return true;
}

static bool read_value(struct module *module, const char *key, struct row row, struct error *err)
{
    if (text_equal(key, "display"))
        return read_display_type(module, row, err);
    if (text_equal(key, "columns"))
        return read_count(row, &module->geometry.columns, err);
    if (text_equal(key, "rows"))
        return read_count(row, &module->geometry.rows, err);
    if (text_equal(key, "polarity"))
        return read_either(row, "positive", "negative", &module->geometry.negative, err);
    if (text_equal(key, "buses"))
        return read_buses(module, row, err);
    if (text_equal(key, "backlight"))
        return read_leds(module, row, err);
    if (text_equal(key, "backlight_drive"))
        return read_either(row, "voltage", "current", &module->leds[0].by_current, err);
    if (text_equal(key, "aql_major"))
        return read_aql(row, &module->aql_major, err);
    if (text_equal(key, "aql_minor"))
        return read_aql(row, &module->aql_minor, err);
    if (text_equal(key, "aql_total"))
        return read_aql(row, &module->aql_total, err);
    if (text_equal(key, "inspection_level"))
        return read_level(module, row, err);
    int count;
    if (text_equal(key, "lcd_bias") || text_equal(key, "backlight_strings") ||
        text_equal(key, "reply_days"))
        return read_count(row, &count, err);
    return true;
}

static bool read_setting(struct module *module, struct row row, struct error *err)
{
    const char *spelled = row_text(row, "key");
    int index = text_index(spelled, needed, COUNT_OF(needed));
    const char *key = index >= 0 ? needed[index] : NULL;
    if (!key && (index = text_index(spelled, optional, COUNT_OF(optional))) >= 0)
        key = optional[index];
    if (!key)
        return row_error(row, err, "there is no key '%.40s'; see docs/limits.md", spelled);
    if (json_object_get(module->settings, key))
        return row_error(row, err, "%s is given twice", key);
    if (!*row_text(row, "value"))
        return true;
    json_put(module->settings, key,
             json_pack("{sssssI}", "value", row_text(row, "value"), "source",
                       row_text(row, "source"), "line", (json_int_t)row_line(row)));
    return read_value(module, key, row, err);
}

static bool setting_error(const struct module *module, const char *key, const char *cause,
                          struct error *err)
{
    double line = json_get_figure(json_object_get(module->settings, key), "line");
    const char *origin = module_origin(module, "module.csv");
    if (isnan(line))
        return error_set(err, ERROR_INPUT, "%s: a row for the key %s is needed", origin, key);
    return error_set(err, ERROR_INPUT, "%s, line %.0f: %s", origin, line, cause);
}

static bool read_row_addresses(struct module *module, struct error *err)
{
    const char *at = module_setting(module, "row_addresses");
    bool taken[MAX_DDRAM_ADDRESS + 1] = {0}, ok = true;
    for (int row = 0; ok && row < module->geometry.rows; row++) {
        char *end;
        unsigned long start = strtoul(at, &end, 16);
        unsigned long past = start + (unsigned long)module->geometry.columns;
        ok = end != at && start <= MAX_DDRAM_ADDRESS && past <= MAX_DDRAM_ADDRESS + 1;
        for (unsigned long address = start; ok && address < past; address++) {
            ok = !taken[address];
            taken[address] = true;
        }
        module->row_address[row] = (uint8_t)start;
        at = end + strspn(end, " ,;");
    }
    return (ok && !*at) ||
           setting_error(module, "row_addresses",
                         "row_addresses must give each row's start, such as '0x00 0x40', so that "
                         "rows do not overlap and end by 0x67",
                         err);
}

static bool finish_characters(struct module *module, struct error *err)
{
    const struct geometry *geometry = &module->geometry;
    if (geometry->columns > PAGE_MAX_COLUMNS || geometry->rows > PAGE_MAX_ROWS ||
        geometry->columns * geometry->rows > MAX_CHARACTERS)
        return setting_error(module, "columns",
                             "one controller drives at most 40 columns, 4 rows and 80 characters",
                             err);
    char name[16];
    TEXT_COPY(name, *module_setting(module, "font") ? module_setting(module, "font") : "A00");
    text_upper(name);
    module->font = font_open(name, err);
    if (!module->font)
        return setting_error(module, "font", "the only font built in is A00", err);
    return read_row_addresses(module, err);
}

static void copy_lower(char *out, size_t size, const char *text)
{
    text_copy(out, size, text);
    text_lower(out);
}

bool load_settings(struct module *module, struct error *err)
{
    module->aql_total = NAN;
    TEXT_COPY(module->inspection_level, "II");
    if (!load_rows(module, "module.csv", COLUMNS("key", "value"), read_setting, err))
        return false;
    for (size_t i = 0; i < COUNT_OF(needed); i++)
        if (!*module_setting(module, needed[i]))
            return setting_error(module, needed[i], "", err);
    TEXT_COPY(module->description, module_setting(module, "description"));
    TEXT_COPY(module->controller_id, module_setting(module, "controller_id"));
    copy_lower(module->controller, sizeof module->controller, module_setting(module, "controller"));
    copy_lower(module->ground_color, sizeof module->ground_color,
               module_setting(module, "ground_color"));
    return !geometry_has_characters(&module->geometry) || finish_characters(module, err);
}
