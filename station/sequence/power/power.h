/*
 * The keeper of the rails. Steps say what they want; it refuses whatever would pass an absolute
 * maximum rating, or put a signal above VDD, and it alone switches anything.
 */
#pragma once

#include "fixtures/controllers/display.h"

/* How near a supply must come to a datasheet's condition to stand for it. */
#define CONDITION_SHARE 0.03

struct power {
    const struct module *module;
    struct jig *jig;
    struct display *display;
    bool on[RAIL_COUNT];
    double volts[RAIL_COUNT]; /* as set */
    double limit_ma[RAIL_COUNT];
    double vlcd_v;        /* VDD-V0, which is kept as VDD changes; 0 until it is set */
    double actual_vlcd_v; /* what came of that when it was last set */
    bool side_lamp;
    /* Until all of a channel's parallel strings are known to conduct, it gets what one can bear. */
    bool strings_conduct[MODULE_MAX_LEDS];
};

struct span {
    double min;
    double max;
};

/* The supply voltages that both this jig and the module allow; min is above max if none. */
struct span power_logic_span(const struct module *module, const struct jig *jig);

/* Whether the jig's V0 supply, or else the unit's own controller, can be set to an LCD voltage. */
bool power_sets_vlcd(const struct power *power);

/* If so, the LCD voltages that it can reach now, within the rating. */
struct span power_vlcd_span(const struct power *power);

/*
 * Whether the jig can give what a check calls for; if not, `why` says so. In turn: the lowest and
 * highest supply; a supply current's voltage, for which it gives the nearest; and the voltage or
 * the current at which a backlight's spec holds.
 */
bool power_spans_supply_range(const struct module *module, const struct jig *jig, char *why,
                              size_t size);
bool power_meets_condition(const struct module *module, const struct jig *jig,
                           const struct spec *spec, double *volts, char *why, size_t size);
bool power_led_meets_condition(const struct jig *jig, size_t led, const struct spec *spec,
                               char *why, size_t size);

/* The most current that a channel may be given now. */
double power_led_ceiling_ma(const struct power *power, size_t index);

/*
 * Each setter switches its rail on if it is off, and returns once it has settled. A name that ends
 * in `_near` clamps what it is asked for. The others refuse a value that they cannot give. After
 * any failure the rail may be on, so power_down must still follow.
 */

/* Refuses a voltage outside power_logic_span. V0 moves with it, so that the LCD voltage stays. */
MUST_CHECK bool power_set_logic(struct power *power, double volts, struct error *err);

/*
 * Clamps to power_vlcd_span, and leaves the result in `actual_vlcd_v`. Fails if the logic rail is
 * off, or if that span is empty.
 */
MUST_CHECK bool power_set_vlcd_near(struct power *power, double vlcd_v, struct error *err);

/*
 * Clamps the voltage to the module's limit and the supply's range, and the current to
 * power_led_ceiling_ma. Fails if the supply's wiring could force more current than the LEDs bear.
 */
MUST_CHECK bool power_set_led_near(struct power *power, size_t index, double volts, double limit_ma,
                                   struct error *err);

/* These two do nothing where the light is already as asked. */
MUST_CHECK bool power_led_off(struct power *power, size_t led, struct error *err);
MUST_CHECK bool power_side_lamp(struct power *power, bool on, struct error *err);

/*
 * Everything off: by the controller's own way down if `orderly`, else at once. It tries every rail,
 * twice, whatever fails, and reports the first failure.
 */
MUST_CHECK bool power_down(struct power *power, bool orderly, struct error *err);

static inline enum rail led_rail(size_t led)
{
    return (enum rail)(RAIL_LED1 + led);
}
