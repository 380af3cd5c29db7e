/* The supply current at the datasheet's condition, with half of the dots driven. */
#include "station/sequence/metering.h"
#include "station/sequence/steps.h"

bool step_supply_current(struct run *run, struct error *err)
{
    run_measured(run, CHECK_SUPPLY_CURRENT);
    if (!metering_supply_currents(run, CHECK_SUPPLY_CURRENT, err))
        return false;
    return run->power.volts[RAIL_LOGIC] == run->vdd_v || run_start_at(run, run->vdd_v, err);
}
