/* The supply current at the datasheet's condition, with half of the dots driven. */
#include "station/sequence/power/metering.h"
#include "station/sequence/staging.h"
#include "station/sequence/steps/steps.h"

#define CURRENT_SETTLES_NS (5 * NS_PER_MS)
#define PULL_UP_SPREAD 0.2 /* between the pins of one chip */

static bool read_with_inputs(struct run *run, bool high, struct metered *metered, struct error *err)
{
    return display_hold_inputs(run->display, high, err) && run_wait(run, CURRENT_SETTLES_NS, err) &&
           metering_watch(run, metered, err);
}

/*
 * A datasheet's figure leaves out the inputs' pull-ups, so they are held high. What one that is
 * wired to ground draws is learnt from the others, and taken off.
 */
static bool read_without_pull_ups(struct run *run, struct metered *metered, struct error *err)
{
    struct pull_ups pull_ups = display_pull_ups(run->display);
    struct metered low = {0};
    if ((pull_ups.grounded && !read_with_inputs(run, false, &low, err)) ||
        !read_with_inputs(run, true, metered, err))
        return false;
    if (pull_ups.grounded) {
        double each_ma = (low.current_ma - metered->current_ma) / pull_ups.driven;
        metered->current_ma -= pull_ups.grounded * each_ma;
        metered->current_error_ma += pull_ups.grounded * PULL_UP_SPREAD * fabs(each_ma);
    }
    return true;
}

static bool measure_supply_current(struct run *run, const struct spec *spec, struct error *err)
{
    double volts, signal_v = run->jig->signal_v;
    char why[256];
    if (!run->jig->meters[RAIL_LOGIC])
        return run_not_done(run, spec->check, "the jig has no meter on the logic rail");
    if (!power_meets_condition(run->module, run->jig, spec, &volts, why, sizeof why))
        return run_not_done(run, spec->check, "%s", why);
    if (display_pull_ups(run->display).driven && signal_v > 0 &&
        signal_v < volts * (1 - CONDITION_SHARE))
        return run_not_done(run, spec->check,
                            "signals of %g V cannot hold the inputs at the supply's %g V, so their "
                            "pull-ups would add to the %s",
                            signal_v, volts, spec->label);
    struct metered metered = {0};
    if ((volts != run->power.volts[RAIL_LOGIC] && !run_start_at(run, volts, err)) ||
        !stage_show(run, SHOW_BLOCKS, err) || !read_without_pull_ups(run, &metered, err))
        return false;
    if (fabs(metered.volts / spec->at_v - 1) > CONDITION_SHARE)
        return run_not_done(run, spec->check,
                            "the %s is given at %g V, and %.2f V reaches the module: check the "
                            "supply and the shunt's drop",
                            spec->label, spec->at_v, metered.volts);
    metering_record(run, RAIL_LOGIC, spec, &metered);
    return true;
}

bool step_supply_currents_of(struct run *run, enum check check, struct error *err)
{
    for (size_t i = 0; i < run->module->specs.count; i++) {
        const struct spec *spec = &run->module->specs.items[i];
        if (spec->table == SPEC_ELECTRICAL && spec_is_for(spec, check) &&
            !measure_supply_current(run, spec, err))
            return false;
    }
    return true;
}

bool step_supply_current(struct run *run, struct error *err)
{
    run_measured(run, CHECK_SUPPLY_CURRENT);
    if (!step_supply_currents_of(run, CHECK_SUPPLY_CURRENT, err))
        return false;
    return run->power.volts[RAIL_LOGIC] == run->vdd_v || run_start_at(run, run->vdd_v, err);
}
