/* What the station will apply to a unit, checked against its absolute maximum ratings. */
#include <math.h>

#include "base/text/text.h"
#include "limits/tables/load.h"

#define NEEDED(table, name, member)                                                                \
    load_needed_spec(module, table, name, offsetof(struct spec, member), err)

/* A rating that the module does not have bounds nothing. */
static bool within(const struct module *module, const struct spec *spec, double value,
                   const char *bound, struct error *err)
{
    const struct spec *rating = module_spec(module, bound);
    if (!rating || !(value > rating->max))
        return true;
    return spec_error(module, spec, err, "%s reaches %g %s, above the %s of %g %s (%s)", spec->name,
                      value, rating->unit,
                      rating->table == SPEC_RATINGS ? "absolute maximum" : "limit", rating->max,
                      rating->unit, bound);
}

static bool check_logic_spec(const struct module *module, const struct spec *spec,
                             struct error *err)
{
    if (!within(module, spec, spec->at_v, "vdd_abs_v", err))
        return false;
    if (!spec->per_unit ||
        (spec->check != CHECK_SUPPLY_CURRENT && spec->check != CHECK_SUPPLY_RANGE))
        return true;
    if (!text_equal(spec->unit, "mA") || isnan(spec->at_v))
        return spec_error(module, spec, err, "a supply current is named *_ma, and needs at_v");
    return within(module, spec, spec->max, "trip_ma", err);
}

static bool check_logic(const struct module *module, struct error *err)
{
    const struct spec *vdd = NEEDED(SPEC_ELECTRICAL, "vdd_v", typ);
    if (!vdd || !NEEDED(SPEC_RATINGS, "vdd_abs_v", max) ||
        !NEEDED(SPEC_ELECTRICAL, "trip_ma", max) || !NEEDED(SPEC_ELECTRICAL, "idd_ma", at_v) ||
        !within(module, vdd, fmax(vdd->typ, vdd->max), "vdd_abs_v", err))
        return false;
    if (vdd->typ < vdd->min || vdd->typ > vdd->max)
        return spec_error(module, vdd, err, "the typical vdd_v is outside its own range");
    for (size_t i = 0; i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        if (spec->table == SPEC_ELECTRICAL && !check_logic_spec(module, spec, err))
            return false;
    }
    if (!module->passive_matrix)
        return true;
    const struct spec *vlcd = NEEDED(SPEC_ELECTRICAL, "vlcd_v", typ);
    return vlcd && NEEDED(SPEC_RATINGS, "vlcd_abs_v", max) &&
           within(module, vlcd, fmax(vlcd->typ, vlcd->max), "vlcd_abs_v", err);
}

static bool check_led_spec(const struct module *module, const struct spec *spec,
                           const char *limit_v, const char *limit_ma, struct error *err)
{
    bool current = text_equal(spec->unit, "mA") && !isnan(spec->at_v);
    bool voltage = text_equal(spec->unit, "V") && !isnan(spec->at_ma);
    if (!current && !voltage)
        return spec_error(module, spec, err,
                          "the backlight check measures a current at_v, or a voltage at_ma");
    return within(module, spec, current ? spec->max : spec->at_ma, "led_abs_ma", err) &&
           within(module, spec, current ? spec->max : spec->at_ma, limit_ma, err) &&
           within(module, spec, current ? spec->at_v : spec->max, limit_v, err);
}

static bool load_led(struct module *module, struct led *led, struct error *err)
{
    char name[40], limit_v[40], limit_ma[40];
    led->by_current = module->leds[0].by_current;
    TEXT_FORMAT(name, "led%s_%s", led->suffix, led->by_current ? "v" : "ma");
    TEXT_FORMAT(limit_v, "led%s_limit_v", led->suffix);
    TEXT_FORMAT(limit_ma, "led%s_limit_ma", led->suffix);
    const struct spec *judged, *volts, *current;
    if (!(judged = led->by_current ? NEEDED(SPEC_BACKLIGHT, name, at_ma)
                                   : NEEDED(SPEC_BACKLIGHT, name, at_v)) ||
        !(volts = NEEDED(SPEC_BACKLIGHT, limit_v, max)) ||
        !(current = NEEDED(SPEC_BACKLIGHT, limit_ma, max)) ||
        !within(module, current, current->max, "led_abs_ma", err))
        return false;
    led->limit_v = volts->max;
    led->limit_ma = current->max;
    TEXT_FORMAT(name, "led%s_v", led->suffix);
    led->stated_ma = module_spec(module, name) ? module_spec(module, name)->at_ma : NAN;
    const struct spec *rating = module_spec(module, "led_abs_ma");
    int64_t strings;
    led->strings =
        text_to_integer(module_setting(module, "backlight_strings"), &strings) ? (int)strings : 1;
    led->string_ma = (rating && rating->max > 0 ? rating->max : led->limit_ma) / led->strings;
    led->drive_v = led->by_current ? led->limit_v : judged->at_v;
    led->drive_ma = led->by_current ? judged->at_ma : led->limit_ma;
    if (!check_led_spec(module, judged, limit_v, limit_ma, err))
        return false;
    for (size_t i = 0; i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        if (led_has_spec(led, spec) && !check_led_spec(module, spec, limit_v, limit_ma, err))
            return false;
    }
    return true;
}

bool load_power(struct module *module, struct error *err)
{
    if (!check_logic(module, err))
        return false;
    for (size_t i = 0; i < module->led_count; i++)
        if (!load_led(module, &module->leds[i], err))
            return false;
    /* The camera waits this long for the liquid crystal. */
    return NEEDED(SPEC_OPTICAL, "rise_ms", max) && NEEDED(SPEC_OPTICAL, "fall_ms", max);
}
