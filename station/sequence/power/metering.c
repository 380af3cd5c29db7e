#include "station/sequence/power/metering.h"

#include "base/text/text.h"

/* The usual 4:1 between a tolerance and the instrument's error, and 10:1 for a lone bound. */
#define ERROR_PER_TOLERANCE 0.25
#define ERROR_PER_BOUND 0.1
#define STRONGEST_PULL_UP_MA 0.25 /* the HD44780U's maximum */

bool metering_read(struct run *run, enum rail rail, struct metered *metered, struct error *err)
{
    struct meter *meter = run->jig->meters[rail];
    struct meter_reading reading;
    if (!meter_read(meter, &reading, err))
        return false;
    if (!isfinite(reading.current_ma))
        return error_set(err, ERROR_STATION, "%s gave no number: check its connection",
                         meter->name);
    *metered = (struct metered){
        .volts = reading.volts,
        .volts_error = accuracy_at(meter->volts, reading.volts),
        .current_ma = reading.current_ma,
        .current_error_ma = accuracy_at(meter->current_ma, reading.current_ma),
        .over_range = reading.over_range,
    };
    if (run->setup->calibration) {
        const struct meter_zero *zero = &run->setup->calibration->zero[rail];
        double volts = isnan(reading.volts) ? run->power.volts[rail] : reading.volts;
        metered->current_ma -= zero->offset_ma + zero->leak_ma_per_v * volts;
    }
    return true;
}

bool metering_watch(struct run *run, struct metered *metered, struct error *err)
{
    if (!run->jig->meters[RAIL_LOGIC])
        return true;
    if (!metering_read(run, RAIL_LOGIC, metered, err))
        return false;
    /* Beyond the meter's range or the wiring's limit, the current could be anything. */
    const struct supply *supply = run->jig->supplies[RAIL_LOGIC];
    double trip_ma = module_spec(run->module, "trip_ma")->max;
    bool limited = !supply->sets_current && supply->fixed_limit_ma > 0 &&
                   metered->current_ma >= 0.9 * supply->fixed_limit_ma;
    struct pull_ups pull_ups = display_pull_ups(run->display);
    double most_ma = module_spec(run->module, "idd_ma")->max +
                     (pull_ups.driven + pull_ups.grounded) * STRONGEST_PULL_UP_MA;
    bool unbounded = (metered->over_range || limited) && metered->current_ma > most_ma;
    if (metered->current_ma < trip_ma && !unbounded)
        return true;
    findings_add(&run->record->findings, FINDING_SHORT_CIRCUIT,
                 "the supply draws %.3g mA or more, so the power was cut", metered->current_ma);
    return run_halt(run);
}

double metering_error_at_limit(const struct meter *meter, const struct spec *spec)
{
    return accuracy_at(text_equal(spec->unit, "mA") ? meter->current_ma : meter->volts,
                       fmax(spec->min, spec->max));
}

bool metering_suffices(const struct meter *meter, const struct spec *spec, char *why, size_t size)
{
    bool of_current = text_equal(spec->unit, "mA");
    double largest = fmax(spec->min, spec->max);
    if (!meter) {
        text_format(why, size, "the jig has no meter for the %s", spec->label);
        return false;
    }
    if (of_current && largest > meter->range_ma) {
        text_format(why, size, "%s reads up to %g mA, and the %s may be %g mA: use a smaller shunt",
                    meter->name, meter->range_ma, spec->label, largest);
        return false;
    }
    double error = metering_error_at_limit(meter, spec);
    double needed = fmin((spec->max - spec->min) * ERROR_PER_TOLERANCE, largest * ERROR_PER_BOUND);
    if (!(error > needed))
        return true;
    text_format(why, size, "%s is good to %.2g %s, and the %s needs %.2g %s: use a %s", meter->name,
                error, spec->unit, spec->label, needed, spec->unit,
                of_current ? "larger shunt" : "finer meter");
    return false;
}

struct measurement *metering_record(struct run *run, enum rail rail, const struct spec *spec,
                                    const struct metered *metered)
{
    bool of_current = text_equal(spec->unit, "mA");
    double value = of_current ? metered->current_ma : metered->volts;
    double error = of_current ? metered->current_error_ma : metered->volts_error;
    bool at_least = of_current && metered->over_range;
    bool plainly_out = value - error > spec->max || (!at_least && value + error < spec->min);
    char why[256];
    bool good = metering_suffices(run->jig->meters[rail], spec, why, sizeof why);
    if (good && (at_least || isnan(value))) {
        TEXT_FORMAT(why, "%s cannot read the %s", run->jig->meters[rail]->name, spec->label);
        good = false;
    }
    if (!good && !plainly_out) {
        if (spec_is_bounded(spec))
            record_set_check(run->record, spec->check, CHECK_NOT_DONE, "%s", why);
        return NULL;
    }
    struct measurement *measurement = record_measure(run->record, spec, value, error);
    measurement->at_least = at_least;
    return measurement;
}
