#include "station/sequence/runner.h"

#include "base/text.h"
#include "limits/record_json.h"
#include "station/picture/annotate.h"
#include "station/sequence/step_report.h"
#include "station/sequence/steps.h"

static bool step_power_down(struct run *run, struct error *err)
{
    return power_down(&run->power, true, err);
}

/* The grader works on its frames during the two steps between patterns and grading. */
static const struct step plan[] = {
    {"power-up", "Power-up and short check", step_power_up, CHECK_SHORT, CHECK_SHORT, true},
    {"interface", "Interface", step_interface, CHECK_INTERFACE, CHECK_INTERFACE, true},
    {"supply-current", "Supply current", step_supply_current, CHECK_SUPPLY_CURRENT,
     CHECK_SUPPLY_CURRENT, false},
    {"backlight", "Backlight", step_backlight, CHECK_BACKLIGHT, CHECK_BACKLIGHT, false},
    {"contrast-voltage", "Contrast voltage", step_contrast_voltage, CHECK_CONTRAST_VOLTAGE,
     CHECK_CONTRAST_VOLTAGE, false},
    {"response", "Response time", step_response, CHECK_RESPONSE, CHECK_RESPONSE, false},
    {"patterns", "Patterns", step_patterns, CHECK_COUNT, CHECK_SHORT, true},
    {"flicker", "Flicker", step_flicker, CHECK_FLICKER, CHECK_FLICKER, false},
    {"supply-range", "Lowest and highest supply", step_supply_range, CHECK_SUPPLY_RANGE,
     CHECK_SUPPLY_RANGE, false},
    {"grading", "Camera grading", step_grading, CHECK_PICTURE, CHECK_COLOR, true},
    {"checklist", "Operator's checklist", step_checklist, CHECK_VISUAL, CHECK_VISUAL, true},
    {"power-down", "Power-down", step_power_down, CHECK_COUNT, CHECK_SHORT, true},
};

static bool is_planned(const struct run *run, const struct step *step)
{
    return step->always || run_needs(run, step->first_check);
}

static void tell(const struct run *run, const struct step_report *report)
{
    struct attendant *attendant = run->options.attendant;
    if (attendant && attendant->step)
        attendant->step(attendant, report);
}

/* Cuts the power first, then finds out whose fault it was. */
static void stop(struct run *run, const struct step *step, const struct error *cause)
{
    struct record *record = run->record;
    struct error err;
    bool off = power_down(&run->power, false, &err);
    if (!run->halted && cause->kind == ERROR_NO_ANSWER) {
        findings_add(&record->findings, FINDING_NO_RESPONSE, "%s", cause->message);
        run_halt_for_contact(run);
    }
    if (!run->halted) {
        TEXT_COPY(record->error, cause->message);
        for (enum check check = step->first_check; check <= step->last_check; check++)
            if (run_needs(run, check))
                record->checks[check] = (struct check_result){.status = CHECK_NOT_DONE};
    }
    if (!off)
        TEXT_APPEND(record->error, "%sthe power may still be on: %s", *record->error ? "; " : "",
                    err.message);
}

static void explain_undone(struct record *record, const char *stopped_at)
{
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (record->checks[check].status == CHECK_NOT_DONE && !*record->checks[check].reason)
            record_set_check(record, check, CHECK_NOT_DONE, "the test ended at: %s", stopped_at);
}

/* A wipe is asked for before the operator is troubled with a checklist that would not count. */
static bool is_cut_short(const struct run *run, const struct step *step, bool may_retry)
{
    return may_retry && run->worth_retry && step->run == step_checklist;
}

static void run_steps(struct run *run, bool may_retry)
{
    struct step_report report = {0};
    for (size_t i = 0; i < COUNT_OF(plan); i++)
        report.count += is_planned(run, &plan[i]);
    const char *stopped_at = NULL;
    json_t *steps = json_array();
    for (const struct step *step = plan; step < plan + COUNT_OF(plan); step++) {
        if (!is_planned(run, step))
            continue;
        struct step_mark mark = step_begin(run, step, &report);
        bool skipped =
            stopped_at ? step->run != step_power_down : is_cut_short(run, step, may_retry);
        struct error err = {0};
        if (!skipped) {
            tell(run, &report);
            bool goes_on = step->run == step_power_down || run_may_go_on(run, &err);
            if (!goes_on || !step->run(run, &err)) {
                stop(run, step, &err);
                stopped_at = stopped_at ? stopped_at : step->label;
            }
        }
        step_end(run, step, mark, skipped, &report);
        json_array_append_new(steps, step_report_to_json(&report));
        tell(run, &report);
        report.index++;
    }
    json_put(run->record->context, "steps", steps);
    explain_undone(run->record, stopped_at ? stopped_at : "Camera grading");
}

static void attach_picture(const struct run *run)
{
    struct record *record = run->record;
    bool graded = record->checks[CHECK_PICTURE].status == CHECK_MEASURED ||
                  record->checks[CHECK_SPOTS].status == CHECK_MEASURED;
    const struct annotation annotation = {
        .grader = graded ? run->grader : NULL,
        .geometry = &run->module->geometry,
        .findings = &record->findings,
        .module = record->module,
        .serial = record->serial,
        .reason = record->reason,
        .verdict = record->verdict,
        .is_virtual = record->is_virtual,
    };
    struct error err;
    if (!annotate_encode(&annotation, &record->picture, &err)) {
        bytes_free(&record->picture);
        notice("the record is kept without a picture: %s", err.message);
    }
}

static bool is_still_wanted(void *run)
{
    struct error err;
    return run_is_wanted(run, &err);
}

/* An abort at the question leaves the failure unconfirmed too: the second try then ends at once. */
static bool is_put_in_doubt(struct run *run)
{
    struct attendant *attendant = run->options.attendant;
    return attendant->request(attendant, run->request, run->record->reason,
                              (struct patience){is_still_wanted, run}) ||
           !is_still_wanted(run);
}

struct first_try {
    json_t *record;
    struct findings findings;
    bool wiped;
};

/* NULL where the operator has been asked to put something right, and `first` holds this try. */
static struct record *try_unit(const struct rig *rig, const char *serial,
                               struct run_options options, struct first_try *first)
{
    struct attendant *attendant = options.attendant;
    options.before_wipe = first->wiped ? &first->findings : NULL;
    bool may_retry = !first->record && attendant && attendant->request;
    struct record *record = record_new(rig->module, serial);
    record->is_virtual = rig->is_virtual;
    rig_describe(rig, record->context);

    struct run run;
    struct error err;
    if (run_open(&run, rig, record, options, &err)) {
        int64_t start_ns = run_now_ns(&run);
        run_steps(&run, may_retry);
        record->duration_s = (double)(run_now_ns(&run) - start_ns) / NS_PER_S;
    } else {
        TEXT_COPY(record->error, err.message);
        explain_undone(record, "opening the jig");
    }
    record_conclude(record, rig->module);
    if (may_retry && run.worth_retry && is_put_in_doubt(&run)) {
        *first = (struct first_try){record_to_json(record), record->findings,
                                    run.request == REQUEST_WIPE};
        record->findings = (struct findings){0};
        record_free(record);
        record = NULL;
    } else if (record->verdict == VERDICT_FAIL) {
        attach_picture(&run);
    }
    run_close(&run);
    return record;
}

struct record *runner_test(const struct rig *rig, const char *serial, struct run_options options)
{
    struct first_try first = {0};
    struct record *record;
    while (!(record = try_unit(rig, serial, options, &first)))
        continue;
    if (first.record)
        json_put(record->context, "first_try", first.record);
    findings_clear(&first.findings);
    return record;
}
