/*
 * Finds the LCD voltage that gives the most contrast, has it judged, and leaves the unit there. The
 * crystal answers to ratios of voltage, so the strides and the fit are in its logarithm.
 */
#include "station/sequence/staging.h"
#include "station/sequence/steps/steps.h"

/* The first stride; how far from the typical voltage the search goes; and how far past a limit. */
#define FIRST_STRIDE 0.05
#define REACH_SHARE 0.45
#define PAST_LIMIT_SHARE 0.15
/* Of the stride: how far a parabola through three points may miss a peak that is not one. */
#define ERROR_PER_STRIDE 0.4
#define MAX_HALVINGS 2
/* As flip_probe_contrast has it. The tint of dots that are hardly driven can give half of this. */
#define CLEAR_PICTURE 0.15
/* Near a limit, a parabola is fitted to five more points this far apart. Glare sets its error. */
#define FINE_STRIDE 0.02
#define FINE_ERROR 0.007

struct point {
    double volts;
    double contrast;
};

struct sweep {
    struct run *run;
    const struct spec *spec;
    struct span span;
    double stride;
    struct point best;
    double peak_v;
    double error; /* as a share of that */
    bool at_edge; /* the contrast was still rising where the span ends */
};

static bool set_vlcd(struct run *run, double volts, struct error *err)
{
    if (volts == run->power.vlcd_v)
        return true;
    bool ok = power_set_vlcd_near(&run->power, volts, err);
    run->changed_ns = run_now_ns(run);
    return ok;
}

/*
 * A unit far from typical may be blank or black there, so look outward until a clear picture shows.
 * Failing that, the least faint one is taken.
 */
static bool find_picture(struct sweep *sweep, double start_v, struct error *err)
{
    static const int strides[] = {0, 4, -4, 8, -8, 12, -12, -16};
    struct run *run = sweep->run;
    struct flip_probe *best = NULL;
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT_OF(strides) && sweep->best.contrast < CLEAR_PICTURE; i++) {
        double wanted = start_v * exp(strides[i] * sweep->stride);
        double volts = fmin(fmax(wanted, sweep->span.min), sweep->span.max);
        if (fabs(log(volts / wanted)) > 3 * sweep->stride)
            continue;
        ok = set_vlcd(run, volts, err) && stage_find_probe(run, err);
        if (ok && run->probe && run->probe_contrast > sweep->best.contrast) {
            sweep->best = (struct point){run->power.actual_vlcd_v, run->probe_contrast};
            flip_probe_free(best);
            best = run->probe;
        } else {
            flip_probe_free(run->probe);
        }
        run->probe = NULL;
    }
    run->probe = best;
    return ok;
}

/* A stride from the best point, or less where the span ends. With no room, the contrast is NaN. */
static bool look_aside(struct sweep *sweep, double stride, struct point *point, struct error *err)
{
    double volts = fmin(fmax(sweep->best.volts * exp(stride), sweep->span.min), sweep->span.max);
    *point = (struct point){volts, NAN};
    if (fabs(log(volts / sweep->best.volts)) < fabs(stride) / 2)
        return true;
    if (!set_vlcd(sweep->run, volts, err))
        return false;
    point->volts = sweep->run->power.actual_vlcd_v;
    return stage_probe_contrast(sweep->run, &point->contrast, err);
}

/* The middle point is the highest of the three. */
static double peak_of_parabola(struct point a, struct point middle, struct point b)
{
    double to_a = log(a.volts / middle.volts), drop_a = middle.contrast - a.contrast;
    double to_b = log(b.volts / middle.volts), drop_b = middle.contrast - b.contrast;
    double shift =
        (to_a * to_a * drop_b - to_b * to_b * drop_a) / (to_a * drop_b - to_b * drop_a) / 2;
    return middle.volts * (isfinite(shift) ? exp(shift) : 1);
}

/* Strides uphill until the best point has a lower one on each side. */
static bool climb(struct sweep *sweep, struct error *err)
{
    struct point ahead, behind;
    double stride = sweep->stride;
    if (!look_aside(sweep, stride, &behind, err))
        return false;
    if (behind.contrast > sweep->best.contrast) {
        struct point start = sweep->best;
        sweep->best = behind;
        behind = start;
    } else {
        stride = -stride;
    }
    for (;;) {
        if (!look_aside(sweep, stride, &ahead, err))
            return false;
        if (!(ahead.contrast > sweep->best.contrast))
            break;
        behind = sweep->best;
        sweep->best = ahead;
    }
    sweep->at_edge = isnan(behind.contrast + ahead.contrast);
    sweep->error = ERROR_PER_STRIDE * sweep->stride;
    sweep->peak_v = peak_of_parabola(behind, sweep->best, ahead);
    return true;
}

/* Near enough to a limit that a finer look could change the verdict, or whom it binds. */
static bool is_near_limit(const struct sweep *sweep)
{
    return fabs(sweep->spec->min / sweep->peak_v - 1) < 2 * sweep->error ||
           fabs(sweep->spec->max / sweep->peak_v - 1) < 2 * sweep->error;
}

/* The peak is so flat that closer points would differ by noise alone, so it takes more of them. */
static bool refine(struct sweep *sweep, struct error *err)
{
    if (sweep->peak_v * exp(-2 * FINE_STRIDE) < sweep->span.min ||
        sweep->peak_v * exp(2 * FINE_STRIDE) > sweep->span.max)
        return true;
    double slope = 0, bend = 0, mean_shift = 0;
    for (int i = -2; i <= 2; i++) {
        double volts = sweep->peak_v * exp(i * FINE_STRIDE), contrast;
        if (!set_vlcd(sweep->run, volts, err) || !stage_probe_contrast(sweep->run, &contrast, err))
            return false;
        /* The weights of least squares, for five evenly spaced points. */
        slope += contrast * i / 10;
        bend += contrast * (i * i - 2) / 7;
        mean_shift += log(sweep->run->power.actual_vlcd_v / volts) / 5;
    }
    if (bend < 0 && fabs(slope / bend) < 2) {
        sweep->peak_v *= exp(mean_shift - FINE_STRIDE * slope / bend);
        sweep->error = FINE_ERROR;
    }
    return true;
}

static void report(struct sweep *sweep)
{
    struct run *run = sweep->run;
    const struct spec *spec = sweep->spec;
    if (sweep->at_edge && !(sweep->peak_v < spec->min || sweep->peak_v > spec->max)) {
        record_set_check(run->record, CHECK_CONTRAST_VOLTAGE, CHECK_NOT_DONE,
                         "the contrast still rises at an LCD voltage of %.2f V, which is as far as "
                         "%s goes",
                         sweep->peak_v,
                         display_makes_vlcd(run->module) ? "the controller"
                                                         : run->jig->supplies[RAIL_CONTRAST]->name);
        return;
    }
    record_measure(run->record, spec, round(sweep->peak_v * 1000) / 1000,
                   sweep->error * sweep->peak_v)
        ->at_least = sweep->at_edge && sweep->peak_v > spec->max;
    run_measured(run, CHECK_CONTRAST_VOLTAGE);
}

static struct span span_to_search(const struct spec *spec, struct span reachable)
{
    double lowest = fmin(spec->typ * (1 - REACH_SHARE), spec->min * (1 - PAST_LIMIT_SHARE));
    double highest = fmax(spec->typ * (1 + REACH_SHARE), spec->max * (1 + PAST_LIMIT_SHARE));
    return (struct span){fmax(reachable.min, lowest), fmin(reachable.max, highest)};
}

bool step_contrast_voltage(struct run *run, struct error *err)
{
    const struct spec *spec = module_spec(run->module, "vlcd_v");
    struct span reachable =
        power_sets_vlcd(&run->power) ? power_vlcd_span(&run->power) : (struct span){0};
    if (!spec || reachable.min >= reachable.max)
        return run_not_done(run, CHECK_CONTRAST_VOLTAGE, "the jig cannot adjust V0");
    if (!run->jig->camera)
        return run_not_done(run, CHECK_CONTRAST_VOLTAGE, "the jig has no camera");
    struct sweep sweep = {
        .run = run, .spec = spec, .span = span_to_search(spec, reachable), .stride = FIRST_STRIDE};
    double start_v = fmin(fmax(spec->typ, reachable.min), reachable.max);
    /* The controller has started since the voltage was set, and may make a slightly different one.
     */
    if (!power_set_vlcd_near(&run->power, start_v, err) || !find_picture(&sweep, start_v, err))
        return false;
    if (!run->probe)
        return set_vlcd(run, start_v, err) &&
               run_not_done(run, CHECK_CONTRAST_VOLTAGE,
                            "no picture shows at any contrast voltage");
    for (int halvings = 0;; halvings++) {
        if (!climb(&sweep, err))
            return false;
        if (halvings == MAX_HALVINGS || !sweep.at_edge)
            break;
        sweep.stride /= 2;
    }
    if (!sweep.at_edge && is_near_limit(&sweep) && !refine(&sweep, err))
        return false;
    report(&sweep);
    if (sweep.at_edge && sweep.best.contrast < CLEAR_PICTURE)
        run->unfit_to_grade = "the picture is too faint at every LCD voltage that can be reached";
    run->probe_contrast = sweep.best.contrast;
    run->vlcd_v = sweep.peak_v;
    run->vlcd_at_edge = sweep.at_edge;
    return set_vlcd(run, sweep.peak_v, err);
}
