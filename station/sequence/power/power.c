#include "station/sequence/power/power.h"

#include "base/text/text.h"
#include "station/sequence/power/interrupt.h"

/* A supply's own error must not carry a rail past a rating. */
#define RATING_SHARE 0.98
/* Room above the trip, so that a short reads as one. */
#define LIMIT_OVER_TRIP 1.25
/* Of one string's rating, with room for the error of a current limit. */
#define STRING_SHARE 0.9

#define V0_LIMIT_MA 10
#define SLACK 1e-6

static double rating(const struct module *module, const char *name)
{
    const struct spec *spec = module_spec(module, name);
    return spec && !isnan(spec->max) ? spec->max * RATING_SHARE : INFINITY;
}

static bool in_span(struct span span, double value)
{
    return value >= span.min - SLACK && value <= span.max + SLACK;
}

struct span power_logic_span(const struct module *module, const struct jig *jig)
{
    const struct supply *supply = jig->supplies[RAIL_LOGIC];
    const struct spec *vdd = module_spec(module, "vdd_v");
    if (!supply)
        return (struct span){1, 0};
    return (struct span){
        fmax(fmax(supply->min_v, fmin(vdd->min, vdd->typ)), jig->signal_v),
        fmin(fmin(supply->max_v, fmax(vdd->max, vdd->typ)), rating(module, "vdd_abs_v"))};
}

bool power_sets_vlcd(const struct power *power)
{
    return display_makes_vlcd(power->module) || power->jig->supplies[RAIL_CONTRAST];
}

struct span power_vlcd_span(const struct power *power)
{
    const struct supply *supply = power->jig->supplies[RAIL_CONTRAST];
    double vdd = power->volts[RAIL_LOGIC];
    if (display_makes_vlcd(power->module))
        return (struct span){0, fmin(display_highest_vlcd(power->display, vdd),
                                     rating(power->module, "vlcd_abs_v"))};
    return (struct span){fmax(vdd - supply->max_v, 0),
                         fmin(vdd - supply->min_v, rating(power->module, "vlcd_abs_v"))};
}

/* The most current that the supply could force, whatever it is asked. */
static double wired_limit_ma(const struct supply *supply)
{
    if (supply->sets_current)
        return 0;
    return supply->fixed_limit_ma > 0 ? supply->fixed_limit_ma : INFINITY;
}

bool power_spans_supply_range(const struct module *module, const struct jig *jig, char *why,
                              size_t size)
{
    const struct spec *vdd = module_spec(module, "vdd_v");
    struct span span = power_logic_span(module, jig);
    double lowest = fmin(vdd->min, vdd->typ), highest = fmax(vdd->max, vdd->typ);
    text_format(why, size,
                "it takes %g to %g V with signals that follow, and the jig gives %.2f to %.2f V",
                lowest, highest, span.min, span.max);
    return span.min <= lowest * (1 + CONDITION_SHARE) &&
           span.max >= highest * (1 - CONDITION_SHARE);
}

bool power_meets_condition(const struct module *module, const struct jig *jig,
                           const struct spec *spec, double *volts, char *why, size_t size)
{
    struct span span = power_logic_span(module, jig);
    *volts = fmin(fmax(spec->at_v, span.min), span.max);
    text_format(why, size, "the %s is given at %g V, and the jig gives %.2f V", spec->label,
                spec->at_v, *volts);
    return fabs(*volts / spec->at_v - 1) <= CONDITION_SHARE;
}

bool power_led_meets_condition(const struct jig *jig, size_t led, const struct spec *spec,
                               char *why, size_t size)
{
    const struct supply *supply = jig->supplies[led_rail(led)];
    bool at_volts = text_equal(spec->unit, "mA");
    text_format(why, size, "the %s is given at %g %s, and the jig has no supply that holds that",
                spec->label, at_volts ? spec->at_v : spec->at_ma, at_volts ? "V" : "mA");
    if (!supply)
        return false;
    if (at_volts)
        return spec->at_v >= supply->min_v * (1 - CONDITION_SHARE) &&
               spec->at_v <= supply->max_v * (1 + CONDITION_SHARE);
    return supply->sets_current ||
           fabs(supply->fixed_limit_ma / spec->at_ma - 1) <= CONDITION_SHARE;
}

static bool all_off(struct power *power, struct error *err);

static void cut(void *context)
{
    struct error err;
    if (!all_off(context, &err))
        notice("%s", err.message);
}

static bool set_rail(struct power *power, enum rail rail, double volts, double limit_ma,
                     struct error *err)
{
    if (power->on[rail] && power->volts[rail] == volts && power->limit_ma[rail] == limit_ma)
        return true;
    interrupt_guard(cut, power);
    power->on[rail] = true; /* before the call, which may fail half way */
    power->volts[rail] = volts;
    power->limit_ma[rail] = limit_ma;
    return supply_set(power->jig->supplies[rail], volts, limit_ma, err);
}

bool power_set_logic(struct power *power, double volts, struct error *err)
{
    if (!in_span(power_logic_span(power->module, power->jig), volts))
        return error_set(err, ERROR_STATION,
                         "%.2f V is outside what the logic supply, the jig's signal level and %s "
                         "allow together; 'lcdqc doctor' says more",
                         volts, power->module->id);
    double trip_ma = module_spec(power->module, "trip_ma")->max;
    bool falling = volts < power->volts[RAIL_LOGIC];
    /* A falling VDD must not leave V0 above it, so then V0 moves first. */
    double vlcd_v = display_makes_vlcd(power->module) ? 0 : power->vlcd_v;
    if (vlcd_v > 0 && falling &&
        !set_rail(power, RAIL_CONTRAST,
                  fmax(volts - vlcd_v, power->jig->supplies[RAIL_CONTRAST]->min_v), V0_LIMIT_MA,
                  err))
        return false;
    return set_rail(power, RAIL_LOGIC, volts, trip_ma * LIMIT_OVER_TRIP, err) &&
           (vlcd_v == 0 || power_set_vlcd_near(power, vlcd_v, err));
}

bool power_set_vlcd_near(struct power *power, double vlcd_v, struct error *err)
{
    struct span span = power_vlcd_span(power);
    if (!power->on[RAIL_LOGIC] || span.min > span.max + SLACK)
        return error_set(err, ERROR_STATION,
                         "the contrast supply cannot give a V0 within the rating of %s",
                         power->module->id);
    power->vlcd_v = vlcd_v;
    power->actual_vlcd_v = fmin(fmax(vlcd_v, span.min), span.max);
    if (display_makes_vlcd(power->module))
        return display_set_vlcd(power->display, &power->actual_vlcd_v, err);
    return set_rail(power, RAIL_CONTRAST, power->volts[RAIL_LOGIC] - power->actual_vlcd_v,
                    V0_LIMIT_MA, err);
}

double power_led_ceiling_ma(const struct power *power, size_t index)
{
    const struct led *led = &power->module->leds[index];
    return led->strings == 1 || power->strings_conduct[index]
               ? led->limit_ma
               : fmin(led->limit_ma, STRING_SHARE * led->string_ma);
}

bool power_set_led_near(struct power *power, size_t index, double volts, double limit_ma,
                        struct error *err)
{
    const struct led *led = &power->module->leds[index];
    const struct supply *supply = power->jig->supplies[led_rail(index)];
    volts = fmax(fmin(fmin(volts, led->limit_v), supply->max_v), supply->min_v);
    limit_ma = fmin(limit_ma, power_led_ceiling_ma(power, index));
    /* An LED dies of current. A voltage above the limit is a current source's headroom. */
    double wired_ma = wired_limit_ma(supply);
    bool too_much = wired_ma > rating(power->module, "led_abs_ma") ||
                    (volts > led->drive_v * (1 + CONDITION_SHARE) && wired_ma > led->limit_ma) ||
                    (led->by_current && wired_ma > led->limit_ma);
    if (too_much)
        return error_set(err, ERROR_STATION,
                         "%s could force more than %g mA through the %s backlight of %s: give it a "
                         "lower current limit",
                         supply->name, led->limit_ma, led->color, power->module->id);
    return set_rail(power, led_rail(index), volts, limit_ma, err);
}

static bool rail_off(struct power *power, enum rail rail, struct error *err)
{
    if (power->on[rail] && !supply_off(power->jig->supplies[rail], err))
        return false;
    power->on[rail] = false;
    power->volts[rail] = 0;
    return true;
}

bool power_led_off(struct power *power, size_t led, struct error *err)
{
    return rail_off(power, led_rail(led), err);
}

bool power_side_lamp(struct power *power, bool on, struct error *err)
{
    if (power->side_lamp == on)
        return true;
    power->side_lamp = true;
    if (!controls_set(power->jig->controls, CONTROL_SIDE_LAMP, on, err))
        return false;
    power->side_lamp = on;
    return true;
}

/* Lines go before the logic rail, or they would feed the module through its inputs. */
static bool all_off(struct power *power, struct error *err)
{
    struct error later;
    bool ok = true;
    for (enum rail rail = RAIL_COUNT; rail-- > 0;) {
        if (rail == RAIL_LOGIC && power->on[rail])
            for (int try = 0; try < 2 && !display_release(power->display, ok ? err : &later); try++)
                ok = false;
        for (int try = 0; try < 2 && !rail_off(power, rail, ok ? err : &later); try++)
            ok = false;
    }
    for (int try = 0; try < 2 && !power_side_lamp(power, false, ok ? err : &later); try++)
        ok = false;
    power->vlcd_v = 0;
    return ok;
}

bool power_down(struct power *power, bool orderly, struct error *err)
{
    bool ok = true;
    for (size_t led = 0; orderly && ok && led < power->module->led_count; led++)
        ok = power_led_off(power, led, err);
    if (orderly && ok && power->on[RAIL_LOGIC])
        ok = display_stop(power->display, err);
    struct error later;
    ok &= all_off(power, ok ? err : &later);
    interrupt_guard(NULL, NULL);
    return ok;
}
