#include "station/qualify/soak.h"

#include "station/sequence/power/metering.h"
#include "station/sequence/staging.h"
#include "station/sequence/steps/steps.h"

#define NS_PER_HOUR ((double)S_PER_HOUR * NS_PER_S)
#define PATTERN_NS (10 * NS_PER_S)
/* An overcurrent is cut this soon. */
#define WATCH_NS (500 * NS_PER_MS)
#define STEPS_PER_HOUR 1e6

struct soak {
    struct db *db;
    const struct study *study;
    struct soak_watcher watcher;
    struct run run;
    double hours_before; /* this sitting */
    int64_t start_ns;
    size_t shown;
};

bool soak_admit(struct db *db, const struct study *study, bool is_virtual, struct error *err)
{
    json_t *result = study_admit(db, study, is_virtual, err) ? study_assess(db, study, err) : NULL;
    bool ok = result && (!json_is_true(json_object_get(result, "ended")) ||
                         error_set(err, ERROR_INPUT, "soak %s has ended: %s", study->name,
                                   json_get_text(result, "summary")));
    json_decref(result);
    return ok && db_check_room(db, err);
}

static double hours_done(const struct soak *soak)
{
    double hours =
        soak->hours_before + (double)(run_now_ns(&soak->run) - soak->start_ns) / NS_PER_HOUR;
    return ceil(hours * STEPS_PER_HOUR) / STEPS_PER_HOUR;
}

static bool read_supply(struct run *run, double *idd_ma, struct error *err)
{
    run->record->measurements.count = 0;
    if (!step_supply_currents_of(run, CHECK_SUPPLY_CURRENT, err))
        return false;
    const struct measurement *idd = record_measurement(run->record, "idd_ma");
    if (!idd)
        return error_set(err, ERROR_STATION, "a soak needs the supply current, and %s",
                         run->record->checks[CHECK_SUPPLY_CURRENT].reason);
    *idd_ma = idd->value;
    return true;
}

/* Of all channels together; NaN without a meter. */
static bool read_backlight(struct run *run, double *led_ma, struct error *err)
{
    *led_ma = NAN;
    for (size_t i = 0; i < run->module->led_count; i++) {
        struct metered metered;
        if (!run->jig->meters[led_rail(i)])
            continue;
        if (!metering_read(run, led_rail(i), &metered, err))
            return false;
        *led_ma = (isnan(*led_ma) ? 0 : *led_ma) + metered.current_ma;
    }
    return true;
}

/* The mean linear level of a frame of the brightest picture; NaN without a camera. */
static bool read_light(struct run *run, double *light, struct error *err)
{
    *light = NAN;
    if (!run->jig->camera)
        return true;
    enum show bright = run->module->geometry.negative ? SHOW_DRIVEN : SHOW_UNDRIVEN;
    struct image *frame = stage_show(run, bright, err) ? stage_glance(run, err) : NULL;
    if (!frame)
        return false;
    const float *linear = srgb_to_linear_table();
    int across = frame->width * frame->channels;
    double sum = 0;
    for (int y = 0; y < frame->height; y++)
        for (int x = 0; x < across; x++)
            sum += linear[image_row(frame, y)[x]];
    *light = sum / across / frame->height;
    image_free(frame);
    return true;
}

static bool take_sample(struct soak *soak, struct error *err)
{
    double idd_ma, led_ma, light, hours = hours_done(soak);
    struct metered metered;
    if (!metering_watch(&soak->run, &metered, err) || !read_supply(&soak->run, &idd_ma, err) ||
        !read_backlight(&soak->run, &led_ma, err) || !read_light(&soak->run, &light, err))
        return false;
    json_t *sample = json_pack("{sfsfsoso}", "hours", hours, "idd_ma", idd_ma, "led_ma",
                               json_rounded(led_ma, 3), "light", json_rounded(light, 7));
    bool ok = study_add_event(soak->db, soak->study, "sample", json_incref(sample), err);
    if (ok && soak->watcher.sample)
        soak->watcher.sample(sample);
    json_decref(sample);
    return ok;
}

static bool cycle_until(struct soak *soak, double hours, struct error *err)
{
    static const enum show cycle[] = {SHOW_TEXT,   SHOW_DRIVEN,         SHOW_UNDRIVEN,
                                      SHOW_BLOCKS, SHOW_BLOCKS_FLIPPED, SHOW_GRAY};
    struct run *run = &soak->run;
    int64_t end_ns = soak->start_ns + (int64_t)ceil((hours - soak->hours_before) * NS_PER_HOUR);
    for (int64_t now_ns, change_ns = 0; (now_ns = run_now_ns(run)) < end_ns;) {
        struct metered metered;
        if (!metering_watch(run, &metered, err))
            return false;
        if (now_ns >= change_ns) {
            if (!stage_show(run, cycle[soak->shown++ % COUNT_OF(cycle)], err))
                return false;
            change_ns = now_ns + PATTERN_NS;
        }
        if (!run_wait_until(run, end_ns - now_ns < WATCH_NS ? end_ns : now_ns + WATCH_NS, err))
            return false;
    }
    return true;
}

static bool keep_running(struct soak *soak, struct error *err)
{
    struct run *run = &soak->run;
    const struct study *study = soak->study;
    soak->start_ns = run_now_ns(run);
    if (!run_may_go_on(run, err) || !step_power_up(run, err) || !step_interface(run, err) ||
        !step_backlight(run, err) || !stage_light(run, LIGHT_BACK, err))
        return false;
    json_t *start = json_pack("{sb}", "virtual", run->setup->is_virtual);
    jig_setup_describe(run->setup, start);
    soak->start_ns = run_now_ns(run);
    if (!study_add_event(soak->db, study, "start", start, err) || !take_sample(soak, err))
        return false;
    double hours = json_get_figure(study->plan, "hours");
    double step = json_get_figure(study->plan, "every_minutes") / 60;
    for (double next = soak->hours_before; next < hours;) {
        next = fmin(fmax(next + step, hours_done(soak)), hours);
        next = hours - next < step / 2 ? hours : next;
        if (!cycle_until(soak, next, err) || !take_sample(soak, err))
            return false;
    }
    return true;
}

/* A unit that stops working ends the soak, unless a bad contact at the very start may be why. */
static bool record_fault(struct soak *soak, struct error *err)
{
    struct run *run = &soak->run;
    if (run->halted) {
        record_conclude(run->record, run->module);
        error_format(err, ERROR_NO_ANSWER, "%s", run->record->reason);
    }
    if (err->kind != ERROR_NO_ANSWER)
        return false;
    if (run->worth_retry && soak->hours_before == 0)
        return error_prefix(err, "the soak did not begin, so check the unit's seating");
    return study_add_event(soak->db, soak->study, "fault",
                           json_pack("{sfsosb}", "hours", hours_done(soak), "reason",
                                     json_text(err->message), "virtual", run->setup->is_virtual),
                           err);
}

bool soak_run(struct db *db, const struct study *study, const struct jig_setup *setup,
              struct soak_watcher watcher, struct error *err)
{
    struct soak soak = {.db = db, .study = study, .watcher = watcher};
    soak.hours_before = fmax(json_get_figure(study_last_event(study, "sample"), "hours"), 0);
    struct record *record = record_new(setup->module, study->name);
    bool ok = run_open(&soak.run, setup, record, (struct run_options){.ui = watcher.ui}, err);
    if (ok) {
        struct error later;
        bool ran = keep_running(&soak, err);
        bool off = power_down(&soak.run.power, ran, &later);
        ok = ran || record_fault(&soak, err);
        if (!off)
            ok = error_set(err, ERROR_STATION, "the power may still be on: %s", later.message);
    }
    run_close(&soak.run);
    record_free(record);
    return ok;
}
