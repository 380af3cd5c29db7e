/* Raises the logic rail under a current limit, and looks for a short and for an empty socket. */
#include "station/sequence/power/metering.h"
#include "station/sequence/steps/steps.h"

/* Long enough for the module's capacitors to charge through the current limit. */
#define INRUSH_NS (10 * NS_PER_MS)
/* Of a good unit's current: less than this is no current. */
#define OPEN_SHARE 0.05
#define LIVE_RAIL_SHARE 0.8

static bool backlight_conducts(struct run *run, bool *conducts, bool *known, struct error *err)
{
    for (size_t i = 0; i < run->module->led_count && !*conducts; i++) {
        const struct led *led = &run->module->leds[i];
        struct metered metered;
        if (!run->jig->supplies[led_rail(i)] || !run->jig->meters[led_rail(i)])
            continue;
        /* Gently, since this comes before the backlight's own checks. */
        double gentle_ma = led->drive_ma / 4;
        if (!power_set_led_near(&run->power, i, led->drive_v, gentle_ma, err) ||
            !run_wait(run, INRUSH_NS, err) || !metering_read(run, led_rail(i), &metered, err) ||
            !power_led_off(&run->power, i, err))
            return false;
        *known = true;
        *conducts = metered.current_ma > metered.current_error_ma + OPEN_SHARE * gentle_ma;
    }
    return true;
}

/* A unit with dead logic still has a backlight; where nothing draws current, there is no unit. */
static bool check_presence(struct run *run, const struct metered *logic, struct error *err)
{
    const struct spec *idd = module_spec(run->module, "idd_ma");
    double least_ma = fmin(idd->min / 2, OPEN_SHARE * fmax(idd->typ, idd->max));
    if (logic->current_ma > logic->current_error_ma + least_ma)
        return true;
    bool conducts = false, known = logic->current_error_ma < least_ma;
    if (!backlight_conducts(run, &conducts, &known, err))
        return false;
    if (conducts || !known)
        return true;
    run->worth_retry = true;
    run->request = REQUEST_RESEAT;
    return error_set(err, ERROR_STATION,
                     "the socket is empty, or the unit is not seated: nothing draws any current");
}

static bool check_logic_rail(struct run *run, struct error *err)
{
    struct metered logic;
    if (!run->jig->meters[RAIL_LOGIC])
        return run_not_done(run, CHECK_SHORT, "the jig has no meter on the logic rail");
    if (!metering_watch(run, &logic, err)) {
        if (run->halted)
            run_measured(run, CHECK_SHORT);
        return false;
    }
    if (logic.volts < LIVE_RAIL_SHARE * run->vdd_v)
        return error_set(err, ERROR_STATION,
                         "the logic rail is at %.2f V, not %.2f V, and no short explains it: check "
                         "%s and its wiring",
                         logic.volts, run->vdd_v, run->jig->supplies[RAIL_LOGIC]->name);
    if (!check_presence(run, &logic, err))
        return false;
    run_measured(run, CHECK_SHORT);
    return true;
}

bool step_power_up(struct run *run, struct error *err)
{
    if (!power_set_logic(&run->power, run->vdd_v, err) || !run_wait(run, INRUSH_NS, err) ||
        !check_logic_rail(run, err))
        return false;
    const struct spec *vlcd = module_spec(run->module, "vlcd_v");
    bool has_v0 = vlcd && run_needs(run, CHECK_CONTRAST_VOLTAGE);
    return !has_v0 || !power_sets_vlcd(&run->power) ||
           power_set_vlcd_near(&run->power, run->vlcd_v > 0 ? run->vlcd_v : vlcd->typ, err);
}
