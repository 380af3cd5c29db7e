#include "station/sequence/run.h"

#include <string.h>

#include "limits/judge/judge.h"
#include "station/sequence/power/interrupt.h"

/* How soon an open lid or a signal cuts the power. */
#define WATCH_EVERY_NS (20 * NS_PER_MS)
/* Response times run from 10 to 90 %; half as long again leaves about 3 % of the last picture. */
#define SETTLE_PER_RESPONSE 1.5

bool run_open(struct run *run, const struct jig_setup *setup, struct record *record,
              struct run_options options, struct error *err)
{
    const struct module *module = setup->module;
    *run = (struct run){
        .setup = setup, .module = module, .jig = setup->jig, .record = record, .options = options};
    if (!jig_setup_suits_module(setup, err) ||
        !(run->display = display_open(module, run->jig, err)))
        return false;
    run->power = (struct power){.module = module, .jig = run->jig, .display = run->display};

    /* The supply current's condition where the jig can give it, to save a restart. */
    struct span span = power_logic_span(module, run->jig);
    double wanted = module_spec(module, "idd_ma")->at_v;
    if (wanted < span.min || wanted > span.max)
        wanted = module_spec(module, "vdd_v")->typ;
    run->vdd_v = fmin(fmax(wanted, span.min), span.max);

    double response_ms =
        fmax(module_spec(module, "rise_ms")->max, module_spec(module, "fall_ms")->max);
    run->settle_ns = llround(response_ms * SETTLE_PER_RESPONSE * NS_PER_MS);
    return true;
}

void run_close(struct run *run)
{
    grader_close(run->grader);
    flip_probe_free(run->probe);
    image_free(run->image);
    display_close(run->display);
}

bool run_halt(struct run *run)
{
    run->halted = true;
    return false;
}

bool run_halt_for_contact(struct run *run)
{
    run->worth_retry = true;
    run->request = REQUEST_RESEAT;
    return run_halt(run);
}

bool run_is_wanted(struct run *run, struct error *err)
{
    struct operator_ui *ui = run->options.ui;
    if (interrupt_signal())
        return error_set(err, ERROR_ABORTED, "the test was stopped by a signal (%s)",
                         strsignal(interrupt_signal()));
    if (ui && ui->wants_abort && ui->wants_abort(ui))
        return error_set(err, ERROR_ABORTED, "the operator aborted the test");
    return true;
}

bool run_may_go_on(struct run *run, struct error *err)
{
    bool closed = true;
    if (!run_is_wanted(run, err) ||
        (controls_has(run->jig->controls, CONTROL_LID_CLOSED) &&
         !controls_get(run->jig->controls, CONTROL_LID_CLOSED, &closed, err)))
        return false;
    return closed || error_set(err, ERROR_ABORTED, "the lid is open: close it and test again");
}

bool run_wait_until(struct run *run, int64_t deadline_ns, struct error *err)
{
    while (run_may_go_on(run, err)) {
        int64_t left_ns = deadline_ns - run_now_ns(run);
        if (left_ns <= 0)
            return true;
        clock_sleep_ns(run->jig->clock, left_ns < WATCH_EVERY_NS ? left_ns : WATCH_EVERY_NS);
    }
    return false;
}

bool run_wait(struct run *run, int64_t duration_ns, struct error *err)
{
    return run_wait_until(run, run_now_ns(run) + duration_ns, err);
}

bool run_start_at(struct run *run, double vdd_v, struct error *err)
{
    run->showing = false;
    if (!run_may_go_on(run, err))
        return false;
    /* A booster must not be on as the rail rises, nor a line high as it falls. */
    if (vdd_v != run->power.volts[RAIL_LOGIC] && !display_stop(run->display, err) &&
        (err->kind != ERROR_NO_ANSWER || !display_release(run->display, err)))
        return false;
    return power_set_logic(&run->power, vdd_v, err) && display_start(run->display, vdd_v, err);
}

void run_allow_for_vlcd(const struct run *run, struct measurement *measurement)
{
    enum check check = module_spec(run->module, measurement->name)->check;
    if (measurement->verdict == VERDICT_FAIL &&
        (check == CHECK_CONTRAST || check == CHECK_RESPONSE) &&
        (run->vlcd_at_edge || run->record->checks[CHECK_CONTRAST_VOLTAGE].status == CHECK_NOT_DONE))
        measurement_cite(measurement, "house: the best LCD voltage was not found");
}
