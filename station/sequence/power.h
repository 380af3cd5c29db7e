/*
 * The keeper of the rails. Steps say what they want; it refuses whatever would pass an absolute
 * maximum rating, or put a signal above VDD, and it alone switches anything.
 */
#pragma once

#include "fixtures/controllers/display.h"

struct power {
    const struct module *module;
    struct jig *jig;
    struct display *display;
    bool on[RAIL_COUNT];
    double volts[RAIL_COUNT]; /* as set */
    double limit_ma[RAIL_COUNT];
    double vlcd_v; /* VDD-V0, which is kept as VDD changes; 0 until it is set */
    bool side_lamp;
};

struct span {
    double min;
    double max;
};

/* The supply voltages that both this jig and the module allow; min is above max if none. */
struct span power_logic_span(const struct module *module, const struct jig *jig);

/* The values of VDD-V0 that the jig can reach now, within the rating. */
struct span power_vlcd_span(const struct power *power);

/* Whether the channel's supply can hold this voltage, or this current, within the limits. */
bool power_led_holds_volts(const struct power *power, size_t led, double volts);
bool power_led_holds_current(const struct power *power, size_t led, double current_ma);

MUST_CHECK bool power_set_logic(struct power *power, double volts, struct error *err);
MUST_CHECK bool power_set_vlcd(struct power *power, double vlcd_v, struct error *err);
MUST_CHECK bool power_set_led(struct power *power, size_t led, double volts, double limit_ma,
                              struct error *err);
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
