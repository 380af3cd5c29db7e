#include "limits/tables/module.h"

#include <ctype.h>
#include <string.h>

#include "base/text/text.h"

const char *const bus_kind_names[BUS_KIND_COUNT] = {"parallel8", "parallel4", "i2c", "spi"};
const char *const checker_names[CHECKER_COUNT] = {"meter", "camera", "operator", "none"};
const char *const spec_table_files[SPEC_TABLE_COUNT] = {
    "geometry.csv", "ratings.csv", "electrical.csv", "backlight.csv", "optical.csv", "timing.csv",
};

const struct spec *module_spec(const struct module *module, const char *name)
{
    for (size_t i = 0; i < module->specs.count; i++)
        if (text_equal(module->specs.items[i].name, name))
            return &module->specs.items[i];
    return NULL;
}

/* Spreadsheets drop the zero of 04, and may write 1.5 as 1,5. */
static bool same_item(const char *a, const char *b)
{
    a += strspn(a, "0");
    b += strspn(b, "0");
    for (; *a && *b; a++, b++)
        if (tolower((unsigned char)*a) != tolower((unsigned char)*b) && !(*a == '.' && *b == ','))
            return false;
    return *a == *b;
}

const struct inspection_line *module_line(const struct module *module, const char *item)
{
    for (size_t i = 0; *item && i < module->lines.count; i++)
        if (same_item(module->lines.items[i].item, item))
            return &module->lines.items[i];
    return NULL;
}

const struct inspection_line *module_line_of_kind(const struct module *module,
                                                  enum finding_kind kind)
{
    for (size_t i = 0; i < module->lines.count; i++)
        if (module->lines.items[i].kinds[kind])
            return &module->lines.items[i];
    return NULL;
}

const char *module_setting(const struct module *module, const char *key)
{
    return json_get_text(json_object_get(module->settings, key), "value");
}

const char *module_setting_source(const struct module *module, const char *key)
{
    return json_get_text(json_object_get(module->settings, key), "source");
}

bool module_needs_check(const struct module *module, enum check check)
{
    for (size_t i = 0; i < module->lines.count; i++)
        if (module->lines.items[i].checks[check])
            return true;
    for (size_t i = 0; i < module->specs.count; i++)
        if (spec_is_for(&module->specs.items[i], check))
            return true;
    return false;
}

const char *module_origin(const struct module *module, const char *file)
{
    const char *origin = json_get_text(module->origins, file);
    return *origin ? origin : file;
}

struct table *module_table(const struct module *module, const char *file,
                           const char *const *columns, struct error *err)
{
    const char *text = json_string_value(json_object_get(module->tables, file));
    if (!text) {
        error_format(err, ERROR_INPUT,
                     "%s has no %s: add it, or name a folder that has it as based_on in module.csv",
                     module->id, file);
        return NULL;
    }
    const struct table_format format = {.required = columns};
    return table_parse(module_origin(module, file), text, strlen(text), &format, err);
}

bool led_has_spec(const struct led *led, const struct spec *spec)
{
    return spec_is_for(spec, CHECK_BACKLIGHT) && strstr(spec->name, led->suffix) &&
           !text_equal(spec->unit, "%");
}
