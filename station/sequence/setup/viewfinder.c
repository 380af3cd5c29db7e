#include "station/sequence/setup/viewfinder.h"

#include "station/sequence/staging.h"
#include "station/sequence/steps/steps.h"

/* In real time: the virtual camera would otherwise run flat out. */
#define PAUSE_NS (150 * NS_PER_MS)

static bool pass_frame(struct run *run, struct error *err)
{
    struct capture capture;
    if (!stage_capture(run, 1, 1, &capture, err))
        return false;
    struct image *image = capture_decode(run->jig->camera, &capture, err);
    if (!image)
        return false;
    struct operator_ui *ui = run->options.ui;
    ui->frame(ui, "text", &(struct capture){.image = image});
    image_free(image);
    return true;
}

/* Returns only once `err` says why. */
static void watch(struct run *run, struct error *err)
{
    if (!run_may_go_on(run, err) || !step_power_up(run, err) || !step_interface(run, err) ||
        !step_led_strings(run, err) || !stage_light(run, LIGHT_BACK, err) ||
        !stage_show(run, SHOW_TEXT, err))
        return;
    while (pass_frame(run, err))
        clock_sleep_ns(&CLOCK_REAL, PAUSE_NS);
}

bool viewfinder_run(const struct jig_setup *setup, struct operator_ui *ui, struct error *err)
{
    if (setup->jig && !setup->jig->camera)
        return error_set(err, ERROR_INPUT, "the jig has no camera");
    struct record *record = record_new(setup->module, "viewfinder");
    struct run run;
    bool ok = run_open(&run, setup, record, (struct run_options){.ui = ui}, err);
    if (ok) {
        watch(&run, err);
        if (run.halted) {
            record_conclude(record, setup->module);
            error_format(err, ERROR_INPUT, "put a good unit in the socket: %s", record->reason);
        }
        ok = power_down(&run.power, false, err) && ui->wants_abort(ui);
    }
    run_close(&run);
    record_free(record);
    return ok;
}
