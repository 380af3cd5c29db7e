/* The unit must still answer and show its picture at the lowest and the highest supply. */
#include "station/sequence/power/metering.h"
#include "station/sequence/staging.h"
#include "station/sequence/steps/steps.h"

/* Of the contrast at the usual supply: less is no picture. */
#define PICTURE_SHARE 0.25
/* Of the best LCD voltage: with less, a faint picture is no fault of the unit's. */
#define NEEDED_VLCD_SHARE 0.93

/* It is a fault only if that end of the supply's range is right. */
static void add_malfunction(struct run *run, double volts, const char *what)
{
    const struct spec *vdd = module_spec(run->module, "vdd_v");
    finding_set_premise(findings_add(&run->record->findings, FINDING_MALFUNCTION,
                                     "at a supply of %.2f V, %s", volts, what),
                        vdd->name, volts < vdd->typ ? vdd->min_source : vdd->source);
}

static bool reaches_vlcd(const struct power *power)
{
    return power->vlcd_v == 0 || power_vlcd_span(power).max >= NEEDED_VLCD_SHARE * power->vlcd_v;
}

static bool test_bus(struct run *run, double volts, bool *works, struct error *err)
{
    struct interface_report report;
    struct findings found = {0};
    if (!run_start_at(run, volts, err) && err->kind != ERROR_NO_ANSWER)
        return false;
    bool ok = display_test_interface(run->display, &report, &found, err);
    *works = found.count == 0;
    if (ok && found.count)
        add_malfunction(run, volts, found.items[0].detail);
    findings_clear(&found);
    return ok;
}

static bool test_at(struct run *run, double volts, struct error *err)
{
    bool works = false;
    struct metered metered;
    if (!test_bus(run, volts, &works, err) || !metering_watch(run, &metered, err))
        return false;
    if (!works || !run->probe)
        return true;
    if (!reaches_vlcd(&run->power))
        return run->interface.can_answer ||
               run_not_done(run, CHECK_SUPPLY_RANGE,
                            "nothing can be read back, and a supply of %.2f V cannot give the LCD "
                            "the voltage that a picture needs",
                            volts);
    double contrast;
    if (!stage_probe_contrast(run, &contrast, err))
        return false;
    if (contrast < PICTURE_SHARE * run->probe_contrast)
        add_malfunction(run, volts, "the picture is gone");
    return true;
}

bool step_supply_range(struct run *run, struct error *err)
{
    char why[256];
    if (!power_spans_supply_range(run->module, run->jig, why, sizeof why))
        return run_not_done(run, CHECK_SUPPLY_RANGE, "%s", why);
    if (!run->probe && run->jig->camera && !stage_find_probe(run, err))
        return false;
    if (!run->probe && !run->interface.can_answer)
        return run_not_done(run, CHECK_SUPPLY_RANGE,
                            "nothing can be read back, and no camera sees a picture");
    run_measured(run, CHECK_SUPPLY_RANGE);
    size_t before = run->record->findings.count;
    struct span span = power_logic_span(run->module, run->jig);
    if (!test_at(run, span.min, err) || !test_at(run, span.max, err))
        return false;
    if (run->record->findings.count == before &&
        !step_supply_currents_of(run, CHECK_SUPPLY_RANGE, err))
        return false;
    return run_start_at(run, run->vdd_v, err);
}
