/* One pass over one unit: what the steps share, and what they may ask of the runner. */
#pragma once

#include "station/sequence/operator_ui.h"
#include "station/sequence/power/power.h"
#include "station/sequence/setup/jig_setup.h"
#include "station/vision/grader.h"
#include "station/vision/light/flip_probe.h"

struct run_options {
    struct operator_ui *ui;    /* or NULL */
    const char *frames_folder; /* where to save every frame; or NULL */
    bool registers_proven;     /* this jig has shown a picture under the module's register table */
    bool bus_proven;           /* it has passed a unit on its bus */
};

struct run {
    const struct jig_setup *setup;
    const struct module *module;
    struct jig *jig;
    struct record *record;
    struct run_options options;
    struct display *display;
    struct power power;

    double vdd_v;        /* at which the unit is looked at */
    double vlcd_v;       /* its best LCD voltage; 0 until that is found */
    bool vlcd_at_edge;   /* the best one lies beyond what the sweep could reach */
    int64_t settle_ns;   /* the liquid crystal's, from one picture to the next */
    int64_t changed_ns;  /* when the picture, or its contrast voltage, last changed */
    int64_t lit_ns;      /* when the lighting last changed */
    struct page page;    /* on show, if `showing` and the module has characters */
    struct image *image; /* on show, if `showing` and it is a TFT */
    bool showing;

    struct interface_report interface;
    struct flip_probe *probe;   /* NULL until the display has been seen to work */
    double probe_contrast;      /* under the usual supply */
    const char *unfit_to_grade; /* why no picture of this unit can be trusted; or NULL */
    struct grader *grader;
    double lit_ma[MODULE_MAX_LEDS];     /* in the grader's frames; NaN where it is not known */
    const struct findings *before_wipe; /* the first try's, once the operator has wiped the glass */

    bool halted; /* by a fault of the unit's, after which it must not or cannot be driven */
    bool worth_retry;
    enum request request; /* what might then cure it */
};

/* On failure the run is still to be closed. */
MUST_CHECK bool run_open(struct run *run, const struct jig_setup *setup, struct record *record,
                         struct run_options options, struct error *err);

/* With the rails already off. */
void run_close(struct run *run);

/* Ends the run for a fault that has been recorded. False, for a step to return. */
bool run_halt(struct run *run);

/* The same, where a bad contact in the socket would look no different. */
bool run_halt_for_contact(struct run *run);

/* Fails on a signal or the operator's abort. */
MUST_CHECK bool run_is_wanted(struct run *run, struct error *err);

/* That, and on an open lid. */
MUST_CHECK bool run_may_go_on(struct run *run, struct error *err);

/* Waits, failing as run_may_go_on does. */
MUST_CHECK bool run_wait_until(struct run *run, int64_t deadline_ns, struct error *err);
MUST_CHECK bool run_wait(struct run *run, int64_t duration_ns, struct error *err);

/* Sets the logic rail and starts the controller afresh. */
MUST_CHECK bool run_start_at(struct run *run, double vdd_v, struct error *err);

/* A contrast or a response time that fails binds nobody if the best LCD voltage was not found. */
void run_allow_for_vlcd(const struct run *run, struct measurement *measurement);

static inline int64_t run_now_ns(const struct run *run)
{
    return clock_now_ns(run->jig->clock);
}

static inline bool run_needs(const struct run *run, enum check check)
{
    return module_needs_check(run->module, check);
}

static inline void run_measured(struct run *run, enum check check)
{
    run->record->checks[check] = (struct check_result){.status = CHECK_MEASURED};
}

/* Records why the check cannot be made. True, since the run goes on. */
#define run_not_done(run, check, ...)                                                              \
    (record_set_check((run)->record, check, CHECK_NOT_DONE, __VA_ARGS__), run_goes_on())

static inline bool run_goes_on(void)
{
    return true;
}
