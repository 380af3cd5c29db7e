/* Each LED channel by itself: the current at a stated voltage, the voltage at a stated current. */
#include "base/text/text.h"
#include "station/sequence/power/metering.h"
#include "station/sequence/steps/steps.h"

/* An LED's current is steep in its voltage, so the shunt's drop is trimmed out to this. */
#define TRIM_WITHIN_V 0.004
#define MAX_TRIMS 6
#define HELD_CURRENT_SHARE 0.05
/* Of the current limit: less than this is an open circuit. */
#define OPEN_SHARE 0.005
/* Of the voltage limit: current that flows at less than this bypasses the LEDs. */
#define SHORT_SHARE 0.2

enum outcome {
    GO_ON,
    FAILED, /* by a limit that binds the supplier; a house limit alone does not end the test */
    OPEN,
};

struct channel {
    struct run *run;
    size_t index;
    const struct led *led;
    enum rail rail;
    enum outcome outcome;
    bool was_held_back; /* from its full current, since a string may be open */
};

static bool drive_and_read(struct channel *channel, double volts, double limit_ma,
                           struct metered *metered, struct error *err)
{
    struct run *run = channel->run;
    return power_set_led_near(&run->power, channel->index, volts, limit_ma, err) &&
           run_wait(run, LED_SETTLES_NS, err) && metering_read(run, channel->rail, metered, err);
}

static bool is_limited(const struct channel *channel, const struct metered *metered)
{
    const struct supply *supply = channel->run->jig->supplies[channel->rail];
    double limit_ma =
        supply->sets_current ? channel->run->power.limit_ma[channel->rail] : supply->fixed_limit_ma;
    return limit_ma > 0 && metered->current_ma >= (1 - HELD_CURRENT_SHARE) * limit_ma;
}

static bool is_shorted(struct channel *channel, const struct metered *metered)
{
    if (!is_limited(channel, metered) || !(metered->volts < SHORT_SHARE * channel->led->limit_v))
        return false;
    findings_add(&channel->run->record->findings, FINDING_SHORT_CIRCUIT,
                 "the %s backlight takes %.3g mA at only %.2f V", channel->led->color,
                 metered->current_ma, metered->volts);
    channel->outcome = FAILED;
    return true;
}

/* No current although the voltage is there. With no voltage either, the supply is off. */
static bool check_conducts(struct channel *channel, const struct metered *metered,
                           struct error *err)
{
    struct run *run = channel->run;
    if (metered->current_ma > metered->current_error_ma + OPEN_SHARE * channel->led->limit_ma)
        return true;
    if (metered->volts < run->power.volts[channel->rail] / 2)
        return error_set(err, ERROR_STATION, "%s gives no voltage: check it and its wiring",
                         run->jig->supplies[channel->rail]->name);
    findings_add(&run->record->findings, FINDING_NO_BACKLIGHT,
                 "the %s backlight draws no current at %.1f V", channel->led->color,
                 run->power.volts[channel->rail]);
    channel->outcome = OPEN;
    return true;
}

static void keep(struct channel *channel, const struct spec *spec, const struct metered *metered,
                 bool at_least)
{
    struct measurement *kept = metering_record(channel->run, channel->rail, spec, metered);
    if (kept)
        kept->at_least |= at_least;
    if (kept && kept->binds && channel->outcome == GO_ON)
        channel->outcome = FAILED;
}

/* A spec that is only recorded is left out without a word. */
static bool cannot(struct channel *channel, const struct spec *spec, const char *why)
{
    return !spec_is_bounded(spec) || run_not_done(channel->run, CHECK_BACKLIGHT, "%s", why);
}

static bool measure_current(struct channel *channel, const struct spec *spec, struct error *err)
{
    struct metered metered;
    double volts = spec->at_v;
    for (int trims = 0; trims <= MAX_TRIMS; trims++) {
        if (!drive_and_read(channel, volts, channel->led->limit_ma, &metered, err))
            return false;
        double short_by = spec->at_v - metered.volts;
        if (!(fabs(short_by) > TRIM_WITHIN_V) || is_limited(channel, &metered) ||
            fabs(short_by) > spec->at_v / 4)
            break;
        volts += short_by;
    }
    if (!channel->led->by_current && !check_conducts(channel, &metered, err))
        return false;
    if (is_shorted(channel, &metered))
        return true;
    bool over = is_limited(channel, &metered) && metered.current_ma > spec->max;
    if (!over && fabs(metered.volts / spec->at_v - 1) > CONDITION_SHARE)
        return cannot(channel, spec,
                      "the stated voltage does not reach the backlight: check the supply and the "
                      "shunt's drop");
    keep(channel, spec, &metered, over);
    return true;
}

static bool measure_voltage(struct channel *channel, const struct spec *spec, struct error *err)
{
    struct metered metered;
    if (!drive_and_read(channel, channel->led->limit_v, spec->at_ma, &metered, err) ||
        !check_conducts(channel, &metered, err))
        return false;
    if (is_shorted(channel, &metered))
        return true;
    bool held = fabs(metered.current_ma / spec->at_ma - 1) <= HELD_CURRENT_SHARE;
    bool over = metered.current_ma < spec->at_ma && metered.volts > spec->max;
    if (!held && !over)
        return channel->outcome == OPEN ||
               cannot(channel, spec, "the backlight's supply did not hold the stated current");
    keep(channel, spec, &metered, !held);
    return true;
}

static bool measure(struct channel *channel, const struct spec *spec, struct error *err)
{
    char why[256];
    if (!power_led_meets_condition(channel->run->jig, channel->index, spec, why, sizeof why))
        return cannot(channel, spec, why);
    double wanted_ma = text_equal(spec->unit, "mA") ? channel->led->limit_ma : spec->at_ma;
    if (wanted_ma > power_led_ceiling_ma(&channel->run->power, channel->index) &&
        channel->run->jig->supplies[channel->rail]->sets_current) {
        channel->was_held_back = true;
        return true;
    }
    return text_equal(spec->unit, "mA") ? measure_current(channel, spec, err)
                                        : measure_voltage(channel, spec, err);
}

/* A backlight that is open or shorted altogether shows that at the safe current too. */
static bool finish_held_back(struct channel *channel, struct error *err)
{
    struct metered metered;
    if (!drive_and_read(channel, channel->led->limit_v, channel->led->limit_ma, &metered, err) ||
        !check_conducts(channel, &metered, err))
        return false;
    return channel->outcome == OPEN || is_shorted(channel, &metered) ||
           run_not_done(channel->run, CHECK_BACKLIGHT,
                        "a string of LEDs may be open, so the backlight was kept to %.3g mA",
                        power_led_ceiling_ma(&channel->run->power, channel->index));
}

static bool test_channel(struct channel *channel, struct error *err)
{
    struct run *run = channel->run;
    if (!run->jig->supplies[channel->rail] || !run->jig->meters[channel->rail])
        return run_not_done(run, CHECK_BACKLIGHT, "the jig has no %s for the %s backlight",
                            run->jig->supplies[channel->rail] ? "meter" : "supply",
                            channel->led->color);
    for (size_t i = 0; i < run->module->specs.count && channel->outcome == GO_ON; i++) {
        const struct spec *spec = &run->module->specs.items[i];
        if (led_has_spec(channel->led, spec) && !measure(channel, spec, err))
            return false;
    }
    if (channel->was_held_back && channel->outcome == GO_ON && !finish_held_back(channel, err))
        return false;
    if (channel->led->strings > 1 && !run->jig->supplies[channel->rail]->sets_current)
        record_set_check(run->record, CHECK_BACKLIGHT, CHECK_NOT_DONE,
                         "finding an open string of LEDs takes a supply whose current can be set");
    return power_led_off(&run->power, channel->index, err);
}

bool step_backlight(struct run *run, struct error *err)
{
    run_measured(run, CHECK_BACKLIGHT);
    if (!step_led_strings(run, err))
        return false;
    enum outcome worst = GO_ON;
    for (size_t i = 0; i < run->module->led_count; i++) {
        struct channel channel = {run, i, &run->module->leds[i], led_rail(i), GO_ON, false};
        if (!test_channel(&channel, err))
            return false;
        if (channel.outcome > worst)
            worst = channel.outcome;
    }
    if (worst == OPEN)
        return run_halt_for_contact(run);
    return worst == GO_ON || run_halt(run);
}
