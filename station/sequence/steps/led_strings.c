/*
 * Finds an open string among LEDs in parallel, at currents that one string can bear. The forward
 * voltage cannot tell, since it varies more between good panels than an open string raises it.
 */
#include "base/text/text.h"
#include "station/sequence/power/metering.h"
#include "station/sequence/staging.h"
#include "station/sequence/steps/steps.h"
#include "station/vision/light/edge_light.h"

#define LOW_CURRENT_SHARE (1.0 / 3)
#define HELD_CURRENT_SHARE 0.1
#define USUAL_STEEPEST_PCT 13

/* Tables that have no row for it get the usual limit, under the item of the forward voltage. */
static struct spec slope_spec(const struct module *module, const struct led *led)
{
    struct spec spec = {
        .label = "rise of the backlight voltage with its current",
        .unit = "%",
        .min = NAN,
        .max = USUAL_STEEPEST_PCT,
        .class = CLASS_MAJOR,
        .source = "house: an open string makes it about half as steep again",
    };
    TEXT_FORMAT(spec.name, "led%s_slope_pct", led->suffix);
    TEXT_COPY(spec.min_source, spec.source);
    const struct spec *own = module_spec(module, spec.name);
    return own && own->per_unit ? *own : spec;
}

/* NaN where the supply did not hold the current, or the meter reads no voltage. */
static bool volts_at(struct run *run, size_t led, double current_ma, struct metered *metered,
                     struct error *err)
{
    if (!power_set_led_near(&run->power, led, run->module->leds[led].limit_v, current_ma, err) ||
        !run_wait(run, LED_SETTLES_NS, err) || !metering_read(run, led_rail(led), metered, err))
        return false;
    if (!(fabs(metered->current_ma / current_ma - 1) <= HELD_CURRENT_SHARE))
        metered->volts = NAN;
    return true;
}

/* From a third of the safe current to all of it, as a share of the voltage at the end. */
static bool measure_slope(struct run *run, size_t led, const struct measurement **slope,
                          struct error *err)
{
    *slope = NULL;
    if (!run->jig->meters[led_rail(led)])
        return true;
    double safe_ma = power_led_ceiling_ma(&run->power, led);
    struct metered low, high;
    if (!volts_at(run, led, LOW_CURRENT_SHARE * safe_ma, &low, err) ||
        !volts_at(run, led, safe_ma, &high, err))
        return false;
    struct spec spec = slope_spec(run->module, &run->module->leds[led]);
    /* A shorted backlight has no curve, and the step after this one names it. */
    if (low.volts > 0 && high.volts > run->module->leds[led].limit_v / 4)
        *slope = record_measure(run->record, &spec, 100 * (1 - low.volts / high.volts),
                                100 * (low.volts_error + high.volts_error) / high.volts);
    return true;
}

static bool look_at_edges(struct run *run, size_t led, double *evenness, struct error *err)
{
    *evenness = NAN;
    if (!run->jig->camera)
        return true;
    enum lighting lighting =
        run->module->led_count > 1 ? (enum lighting)(LIGHT_RED + led) : LIGHT_BACK;
    enum show bright = run->module->geometry.negative ? SHOW_DRIVEN : SHOW_UNDRIVEN;
    /* On characters, a bright picture is a field of dots, which has no even edge. */
    if (geometry_has_characters(&run->module->geometry) && bright == SHOW_DRIVEN)
        return true;
    struct image *frame = stage_show(run, bright, err) && stage_light(run, lighting, err)
                              ? stage_glance(run, err)
                              : NULL;
    if (!frame)
        return false;
    *evenness = edge_light_evenness(frame);
    image_free(frame);
    return true;
}

static bool test_strings(struct run *run, size_t led, struct error *err)
{
    const struct measurement *slope;
    double evenness;
    if (!look_at_edges(run, led, &evenness, err) || !measure_slope(run, led, &slope, err))
        return false;
    bool is_steep = slope && slope->value > slope->max;
    bool is_patchy = evenness < run->module->thresholds.edge_evenness;
    run->power.strings_conduct[led] = !is_steep && !is_patchy && (slope || !isnan(evenness));
    /* With a meter but no slope, the supply ran out of voltage below the safe current. */
    if (is_patchy && (is_steep || (!slope && run->jig->meters[led_rail(led)]))) {
        struct finding *finding =
            findings_add(&run->record->findings, FINDING_NO_BACKLIGHT,
                         "a string of LEDs is open: the edge has dark patches, and ");
        if (slope)
            TEXT_APPEND(finding->detail, "the voltage rises by %.1f %% with the current",
                        slope->value);
        else
            TEXT_APPEND(finding->detail, "the current stays low");
        return run_halt(run);
    }
    return power_led_off(&run->power, led, err);
}

bool step_led_strings(struct run *run, struct error *err)
{
    for (size_t led = 0; led < run->module->led_count; led++) {
        const struct supply *supply = run->jig->supplies[led_rail(led)];
        if (run->module->leds[led].strings > 1 && supply && supply->sets_current &&
            !test_strings(run, led, err))
            return false;
    }
    return true;
}
