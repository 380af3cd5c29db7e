#include "station/sequence/setup/survey.h"

#include "limits/judge/judge.h"
#include "station/sequence/power/metering.h"
#include "station/sequence/steps/steps.h"

#define ZERO_READINGS 8
#define RAIL_SETTLES_NS (20 * NS_PER_MS)
/* A meter's own input draws microamperes, and the most frugal module some tens of them. */
#define LARGEST_LEAK_MA 0.03

static bool blame_unit(const char *reason, struct error *err)
{
    return error_set(err, ERROR_INPUT, "the unit in the socket is not a good one: %s", reason);
}

/* Calls `work` within a run whose record nobody keeps. */
static bool in_run(const struct jig_setup *setup,
                   bool (*work)(struct run *, void *, struct error *), void *result,
                   struct error *err)
{
    struct jig_setup uncalibrated = *setup;
    uncalibrated.calibration = NULL;
    struct record *record = record_new(setup->module, "survey");
    struct run run;
    bool ok = run_open(&run, &uncalibrated, record, (struct run_options){0}, err);
    if (ok) {
        struct error later;
        ok = run_may_go_on(&run, err) && work(&run, result, err);
        ok &= power_down(&run.power, ok, ok ? err : &later);
        record_conclude(record, setup->module);
        if (run.halted)
            blame_unit(record->reason, err);
        else if (!ok && run.worth_retry)
            err->kind = ERROR_INPUT;
    }
    run_close(&run);
    record_free(record);
    return ok;
}

struct photographs {
    enum survey_depth depth;
    struct grader *grader;
};

static bool photograph(struct run *run, void *result, struct error *err)
{
    struct photographs *photographs = result;
    if (!run->jig->camera)
        return error_set(err, ERROR_INPUT, "the jig has no camera");
    if (!step_power_up(run, err) || !step_interface(run, err))
        return false;
    if (photographs->depth == SURVEY_GLANCE) {
        if (!step_led_strings(run, err) || !step_patterns_at_a_glance(run, err))
            return false;
    } else if (!step_backlight(run, err) ||
               (run_needs(run, CHECK_CONTRAST_VOLTAGE) && !step_contrast_voltage(run, err)) ||
               !step_patterns(run, err)) {
        return false;
    }
    photographs->grader = run->grader;
    run->grader = NULL;
    return true;
}

/* Minor marks pass here: they may be the dust on the lens that a calibration is to learn. */
static bool check_works(const struct module *module, struct grader *grader, struct error *err)
{
    struct findings *findings = &grader_result(grader)->findings;
    judge_findings(module, findings);
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].class == CLASS_MAJOR)
            return blame_unit(findings->items[i].reason, err);
    return true;
}

struct grader *survey_unit(const struct jig_setup *setup, enum survey_depth depth,
                           struct error *err)
{
    struct photographs photographs = {depth, NULL};
    if (in_run(setup, photograph, &photographs, err) && grader_finish(photographs.grader, err) &&
        check_works(setup->module, photographs.grader, err))
        return photographs.grader;
    grader_close(photographs.grader);
    return NULL;
}

static bool mean_current(struct run *run, enum rail rail, struct metered *mean, struct error *err)
{
    double sum_ma = 0;
    if (!run_wait(run, RAIL_SETTLES_NS, err))
        return false;
    for (int i = 0; i < ZERO_READINGS; i++) {
        if (!metering_read(run, rail, mean, err))
            return false;
        sum_ma += mean->current_ma;
    }
    mean->current_ma = sum_ma / ZERO_READINGS;
    return true;
}

static bool switch_on(struct run *run, enum rail rail, struct error *err)
{
    if (rail == RAIL_LOGIC)
        return power_set_logic(&run->power, run->vdd_v, err);
    const struct led *led = &run->module->leds[rail - RAIL_LED1];
    return power_set_led_near(&run->power, rail - RAIL_LED1, led->drive_v, led->drive_ma / 4, err);
}

static bool zero_meter(struct run *run, enum rail rail, struct meter_zero *zero, struct error *err)
{
    struct metered off, on;
    if (!mean_current(run, rail, &off, err) || !switch_on(run, rail, err) ||
        !mean_current(run, rail, &on, err))
        return false;
    double volts = isnan(on.volts) ? run->power.volts[rail] : on.volts;
    double leak_ma = on.current_ma - off.current_ma;
    if (leak_ma > LARGEST_LEAK_MA + on.current_error_ma)
        return error_set(err, ERROR_INPUT, "the %s rail draws %.3g mA: take the unit out first",
                         rail_names[rail], leak_ma);
    *zero = (struct meter_zero){off.current_ma, volts > 0 ? leak_ma / volts : 0};
    return true;
}

static bool zero_meters(struct run *run, void *result, struct error *err)
{
    struct meter_zero *zero = result;
    for (enum rail rail = 0; rail < led_rail(run->module->led_count); rail++)
        if (rail != RAIL_CONTRAST && run->jig->meters[rail] && run->jig->supplies[rail] &&
            !zero_meter(run, rail, &zero[rail], err))
            return false;
    return true;
}

bool survey_meter_zeros(const struct jig_setup *setup, struct meter_zero zero[RAIL_COUNT],
                        struct error *err)
{
    return in_run(setup, zero_meters, zero, err);
}

struct image *survey_dark_frame(const struct jig_setup *setup, struct error *err)
{
    struct camera *camera = setup->jig->camera;
    struct shot shot = {clock_now_ns(setup->jig->clock) + RAIL_SETTLES_NS, 1, 1};
    struct capture capture = {0};
    return camera_capture(camera, &shot, &capture, err) ? capture_decode(camera, &capture, err)
                                                        : NULL;
}
