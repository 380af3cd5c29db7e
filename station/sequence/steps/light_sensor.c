/* What the light sensor measures: response time and flicker. */
#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "station/sequence/power/metering.h"
#include "station/sequence/staging.h"
#include "station/sequence/steps/steps.h"
#include "station/vision/light/waveform.h"

/* A recording lasts this many of the longest response allowed, so that its end is steady. */
#define RECORDING_PER_RESPONSE 2.5
#define SLOW_UNIT_FACTOR 5
#define LEAD_IN_SHARE 0.08
#define SETTLE_PER_MEASURED 1.8
#define FLICKER_NS (250 * NS_PER_MS)

typedef struct waveform_reading analysis(const struct waveform *waveform);

/* Records the light for so long, changing from one picture to the other near the start. */
static bool record_light(struct run *run, enum show from, enum show to, int64_t duration_ns,
                         analysis *analyse, struct waveform_reading *reading, struct error *err)
{
    struct light_sensor *sensor = run->jig->light;
    size_t count = (size_t)ceil(sensor->rate_hz * (double)duration_ns / NS_PER_S);
    struct metered supply;
    if (!stage_light(run, LIGHT_BACK, err) || !stage_show(run, from, err) ||
        !metering_watch(run, &supply, err) || !run_wait_until(run, stage_settled_ns(run), err) ||
        !light_sensor_start(sensor, err))
        return false;
    int64_t end_ns = run_now_ns(run) + duration_ns;
    double *samples = xcalloc(count, sizeof *samples);
    bool ok = run_wait(run, llround(LEAD_IN_SHARE * (double)duration_ns), err) &&
              stage_show(run, to, err) && run_wait_until(run, end_ns, err) &&
              light_sensor_collect(sensor, samples, count, err);
    if (ok)
        *reading = analyse(&(struct waveform){samples, count, sensor->rate_hz});
    free(samples);
    return ok;
}

static void keep(struct run *run, const struct spec *spec, const struct waveform_reading *reading)
{
    if (isnan(reading->value))
        record_set_check(run->record, spec->check, CHECK_NOT_DONE, "%s", reading->reason);
    else
        run_allow_for_vlcd(run, record_measure(run->record, spec, reading->value, reading->error));
}

static bool time_change(struct run *run, const char *name, enum show from, enum show to,
                        struct waveform_reading *time_ms, struct error *err)
{
    const struct spec *spec = module_spec(run->module, name);
    int64_t duration_ns = llround(spec->max * RECORDING_PER_RESPONSE * NS_PER_MS);
    struct waveform_reading reading;
    if (!record_light(run, from, to, duration_ns, waveform_transition_ms, &reading, err))
        return false;
    /* A slow unit had not come to rest, either before the change or after it. */
    if (!(reading.value <= spec->max)) {
        int64_t usual_ns = run->settle_ns;
        run->settle_ns *= SLOW_UNIT_FACTOR;
        bool ok = record_light(run, from, to, duration_ns * SLOW_UNIT_FACTOR,
                               waveform_transition_ms, &reading, err);
        run->settle_ns = usual_ns;
        if (!ok)
            return false;
    }
    if (spec->per_unit)
        keep(run, spec, &reading);
    *time_ms = reading;
    return true;
}

/* The LCD voltage was sought before the glass was known to need a longer wait. */
static void doubt_vlcd(struct record *record)
{
    for (size_t i = 0; i < record->measurements.count; i++) {
        struct measurement *m = &record->measurements.items[i];
        if (m->binds && text_equal(m->name, "vlcd_v"))
            measurement_cite(m, "house: it was measured on pictures that had not settled");
    }
}

bool step_response(struct run *run, struct error *err)
{
    if (!run->jig->light)
        return run_not_done(run, CHECK_RESPONSE, "the jig has no light sensor");
    run_measured(run, CHECK_RESPONSE);
    struct waveform_reading rise, fall;
    if (!time_change(run, "rise_ms", SHOW_UNDRIVEN, SHOW_DRIVEN, &rise, err) ||
        !time_change(run, "fall_ms", SHOW_DRIVEN, SHOW_UNDRIVEN, &fall, err))
        return false;
    if (rise.unsettled || fall.unsettled)
        run->unfit_to_grade = "the glass is too slow for a picture to settle";
    if (rise.unsettled || fall.unsettled ||
        fmax(rise.value, fall.value) * NS_PER_MS > (double)run->settle_ns)
        doubt_vlcd(run->record);
    if (isnan(rise.value + fall.value))
        return true;
    const struct spec *both = module_spec(run->module, "response_ms");
    if (both && both->per_unit)
        keep(run, both,
             &(struct waveform_reading){.value = rise.value + fall.value,
                                        .error = rise.error + fall.error});
    /* The camera waits for this unit, so that a slow one is not also taken for a weak one. */
    run->settle_ns = llround(fmax(rise.value, fall.value) * SETTLE_PER_MEASURED * NS_PER_MS);
    return true;
}

static bool measure_flicker(struct run *run, const char *name, enum show show,
                            double *backlight_pct, struct error *err)
{
    const struct spec *spec = module_spec(run->module, name);
    struct waveform_reading reading;
    if (!spec || !spec->per_unit)
        return true;
    if (!record_light(run, show, show, FLICKER_NS, waveform_flicker_pct, &reading, err))
        return false;
    if (reading.value > *backlight_pct)
        reading.value -= *backlight_pct;
    else if (!isnan(reading.value) && *backlight_pct > 0)
        reading.value = 0;
    keep(run, spec, &reading);
    *backlight_pct = fmax(reading.value, 0);
    return true;
}

/* A fully open crystal passes the backlight's flicker alone; what gray adds is the picture's. */
bool step_flicker(struct run *run, struct error *err)
{
    if (!run->jig->light)
        return run_not_done(run, CHECK_FLICKER, "the jig has no light sensor");
    run_measured(run, CHECK_FLICKER);
    enum show bright = run->module->geometry.negative ? SHOW_DRIVEN : SHOW_UNDRIVEN;
    double backlight_pct = 0;
    return measure_flicker(run, "backlight_flicker_pct", bright, &backlight_pct, err) &&
           measure_flicker(run, "flicker_pct", SHOW_GRAY, &backlight_pct, err);
}
