/* Finds the VDD-V0 that gives the most contrast, has it judged, and leaves the unit there. */
#include "station/sequence/staging.h"
#include "station/sequence/steps.h"

/* The first stride, and how far either way the search may go, as shares of the typical voltage. */
#define STRIDE_SHARE 0.05
#define REACH_SHARE 0.45
/* Of the stride: how far a parabola through three points may miss a peak that is not one. */
#define ERROR_PER_STRIDE 0.4
#define MAX_HALVINGS 2

struct point {
    double volts;
    double contrast;
};

struct sweep {
    struct run *run;
    const struct spec *spec;
    struct span span;
    double stride_v;
    struct point best;
    double peak_v;
    bool at_edge; /* the contrast was still rising where the span ends */
};

static bool set_vlcd(struct run *run, double volts, struct error *err)
{
    if (volts == run->power.vlcd_v)
        return true;
    bool ok = power_set_vlcd(&run->power, volts, err);
    run->changed_ns = run_now_ns(run);
    return ok;
}

static bool within(const struct sweep *sweep, double volts)
{
    return volts >= sweep->span.min && volts <= sweep->span.max;
}

/* A unit far from typical may be blank or black there, so look outward until anything shows. */
static bool find_picture(struct sweep *sweep, double start_v, struct error *err)
{
    static const int strides[] = {0, 4, -4, 8, -8};
    for (size_t i = 0; i < COUNT_OF(strides) && !sweep->run->probe; i++) {
        sweep->best.volts = start_v + strides[i] * sweep->stride_v;
        if (within(sweep, sweep->best.volts) &&
            (!set_vlcd(sweep->run, sweep->best.volts, err) || !stage_find_probe(sweep->run, err)))
            return false;
    }
    sweep->best.contrast = sweep->run->probe_contrast;
    return true;
}

/* Outside the span the contrast stays unknown. */
static bool look_at(struct sweep *sweep, double volts, struct point *point, struct error *err)
{
    *point = (struct point){volts, NAN};
    return !within(sweep, volts) || (set_vlcd(sweep->run, volts, err) &&
                                     stage_probe_contrast(sweep->run, &point->contrast, err));
}

/* Strides uphill until the best point has a lower one on each side, then fits a parabola. */
static bool climb(struct sweep *sweep, struct error *err)
{
    struct point ahead, behind;
    double stride = sweep->stride_v;
    if (!look_at(sweep, sweep->best.volts + stride, &behind, err))
        return false;
    if (behind.contrast > sweep->best.contrast) {
        struct point start = sweep->best;
        sweep->best = behind;
        behind = start;
    } else {
        stride = -stride;
    }
    for (;;) {
        if (!look_at(sweep, sweep->best.volts + stride, &ahead, err))
            return false;
        if (!(ahead.contrast > sweep->best.contrast))
            break;
        behind = sweep->best;
        sweep->best = ahead;
    }
    double bend = behind.contrast - 2 * sweep->best.contrast + ahead.contrast;
    sweep->at_edge = isnan(bend);
    sweep->peak_v = sweep->best.volts;
    if (bend < 0)
        sweep->peak_v += stride * (behind.contrast - ahead.contrast) / (2 * bend);
    return true;
}

static bool is_in_doubt(const struct sweep *sweep)
{
    double error_v = ERROR_PER_STRIDE * sweep->stride_v;
    return sweep->at_edge || fabs(sweep->peak_v - sweep->spec->min) < error_v ||
           fabs(sweep->peak_v - sweep->spec->max) < error_v;
}

static void report(struct sweep *sweep)
{
    struct run *run = sweep->run;
    const struct spec *spec = sweep->spec;
    if (sweep->at_edge && !(sweep->peak_v < spec->min || sweep->peak_v > spec->max)) {
        record_set_check(run->record, CHECK_CONTRAST_VOLTAGE, CHECK_NOT_DONE,
                         "the contrast still rises at a VDD-V0 of %.2f V, where %s ends",
                         sweep->peak_v, run->jig->supplies[RAIL_CONTRAST]->name);
        return;
    }
    record_measure(run->record, spec, round(sweep->peak_v * 100) / 100,
                   ERROR_PER_STRIDE * sweep->stride_v)
        ->at_least = sweep->at_edge && sweep->peak_v > spec->max;
    run_measured(run, CHECK_CONTRAST_VOLTAGE);
}

bool step_contrast_voltage(struct run *run, struct error *err)
{
    const struct spec *spec = module_spec(run->module, "vlcd_v");
    const struct supply *supply = run->jig->supplies[RAIL_CONTRAST];
    if (!spec || !supply || supply->min_v == supply->max_v)
        return run_not_done(run, CHECK_CONTRAST_VOLTAGE, "the jig cannot adjust V0");
    if (!run->jig->camera)
        return run_not_done(run, CHECK_CONTRAST_VOLTAGE, "the jig has no camera");
    struct sweep sweep = {.run = run,
                          .spec = spec,
                          .span = power_vlcd_span(&run->power),
                          .stride_v = STRIDE_SHARE * spec->typ};
    double start_v = fmin(fmax(spec->typ, sweep.span.min), sweep.span.max);
    sweep.span.min = fmax(sweep.span.min, spec->typ * (1 - REACH_SHARE));
    sweep.span.max = fmin(sweep.span.max, spec->typ * (1 + REACH_SHARE));
    if (!find_picture(&sweep, start_v, err))
        return false;
    if (!run->probe)
        return set_vlcd(run, start_v, err) &&
               run_not_done(run, CHECK_CONTRAST_VOLTAGE,
                            "no picture shows at any contrast voltage");
    for (int halvings = 0;; halvings++) {
        if (!climb(&sweep, err))
            return false;
        if (halvings == MAX_HALVINGS || !is_in_doubt(&sweep))
            break;
        sweep.stride_v /= 2;
    }
    report(&sweep);
    run->probe_contrast = sweep.best.contrast;
    return set_vlcd(run, sweep.peak_v, err);
}
