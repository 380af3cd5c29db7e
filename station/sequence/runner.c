#include "station/sequence/runner.h"

#include <string.h>

#include "base/text/text.h"
#include "station/picture/annotate.h"
#include "station/sequence/retry.h"
#include "station/sequence/steps/steps.h"

#define STILL_ON "the power may still be on"

static bool step_power_down(struct run *run, struct error *err)
{
    return power_down(&run->power, true, err);
}

/* The grader works on its frames during the two steps between patterns and grading. */
static const struct step plan[] = {
    {"power-up", "Power-up and short check", step_power_up, CHECK_BIT(CHECK_SHORT), true},
    {"interface", "Interface", step_interface, CHECK_BIT(CHECK_INTERFACE), true},
    {"supply-current", "Supply current", step_supply_current, CHECK_BIT(CHECK_SUPPLY_CURRENT),
     false},
    {"backlight", "Backlight", step_backlight, CHECK_BIT(CHECK_BACKLIGHT), false},
    {"contrast-voltage", "Contrast voltage", step_contrast_voltage,
     CHECK_BIT(CHECK_CONTRAST_VOLTAGE), false},
    {"response", "Response time", step_response, CHECK_BIT(CHECK_RESPONSE), false},
    {"patterns", "Patterns", step_patterns, 0, true},
    {"flicker", "Flicker", step_flicker, CHECK_BIT(CHECK_FLICKER), false},
    {"supply-range", "Lowest and highest supply", step_supply_range, CHECK_BIT(CHECK_SUPPLY_RANGE),
     false},
    {"grading", "Camera grading", step_grading, CHECKS_BY_CAMERA, true},
    {"checklist", "Operator's checklist", step_checklist, CHECK_BIT(CHECK_VISUAL), true},
    {"power-down", "Power-down", step_power_down, 0, true},
};

static bool is_planned(const struct run *run, const struct step *step)
{
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (check_is_in(check, step->checks) && run_needs(run, check))
            return true;
    return step->essential;
}

static void tell(const struct run *run, const struct step_report *report)
{
    struct operator_ui *ui = run->options.ui;
    if (ui && ui->step)
        ui->step(ui, report);
}

/* Cuts the power first, then finds out whose fault it was. */
static void stop(struct run *run, const struct step *step, const struct error *cause)
{
    struct record *record = run->record;
    struct error err;
    bool off = power_down(&run->power, false, &err);
    bool is_power_down = step->run == step_power_down;
    if (!run->halted && !is_power_down && cause->kind == ERROR_NO_ANSWER) {
        findings_add(&record->findings, FINDING_NO_RESPONSE, "%s", cause->message);
        run_halt_for_contact(run);
    }
    if (!run->halted || is_power_down) {
        if (!*record->error) /* the first cause is the one to mend */
            TEXT_COPY(record->error, cause->message);
        for (enum check check = 0; check < CHECK_COUNT; check++)
            if (check_is_in(check, step->checks) && run_needs(run, check))
                record->checks[check] = (struct check_result){.status = CHECK_NOT_DONE};
    }
    if (!off && !strstr(record->error, STILL_ON))
        TEXT_APPEND(record->error, "%s" STILL_ON ": %s", *record->error ? "; " : "", err.message);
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

/* A wipe changes only what the camera sees. The other steps here are what it takes to look again.
 */
static bool is_repeated_after_wipe(const struct step *step)
{
    return step->essential;
}

static void repeat_report(const struct first_try *first, struct step_report *report)
{
    const json_t *earlier =
        json_array_get(json_object_get(first->record->context, "steps"), report->index);
    report->state = (enum step_state)text_index(json_get_text(earlier, "state"), step_state_names,
                                                STEP_STATE_COUNT);
    TEXT_COPY(report->summary, json_get_text(earlier, "summary"));
}

/* False if the step ended the run. */
static bool take_step(struct run *run, const struct step *step, struct step_report *report)
{
    struct error err = {0};
    tell(run, report);
    if ((step->run == step_power_down || run_may_go_on(run, &err)) && step->run(run, &err))
        return true;
    stop(run, step, &err);
    return false;
}

/* Gives how much the record held before the grading. */
static struct step_mark run_steps(struct run *run, const struct first_try *first, bool may_retry)
{
    struct step_report report = {0};
    for (size_t i = 0; i < COUNT_OF(plan); i++)
        report.count += is_planned(run, &plan[i]);
    const char *stopped_at = NULL;
    struct step_mark before_grading = {0};
    json_t *steps = json_array();
    for (const struct step *step = plan; step < plan + COUNT_OF(plan); step++) {
        if (!is_planned(run, step))
            continue;
        struct step_mark mark = step_begin(run, step, &report);
        if (step->run == step_grading)
            before_grading = mark;
        if (run->before_wipe && !is_repeated_after_wipe(step)) {
            repeat_report(first, &report);
        } else {
            bool skipped =
                stopped_at ? step->run != step_power_down : is_cut_short(run, step, may_retry);
            if (!skipped && !take_step(run, step, &report) && !stopped_at)
                stopped_at = step->label;
            step_end(run, step, mark, skipped, &report);
        }
        json_array_append_new(steps, step_report_to_json(&report));
        tell(run, &report);
        report.index++;
    }
    json_put(run->record->context, "steps", steps);
    explain_undone(run->record, stopped_at ? stopped_at : "Camera grading");
    return before_grading;
}

static bool is_graded(const struct record *record)
{
    return record->checks[CHECK_PICTURE].status == CHECK_MEASURED ||
           record->checks[CHECK_SPOTS].status == CHECK_MEASURED;
}

static void attach_picture(const struct run *run)
{
    struct record *record = run->record;
    const struct annotation annotation = {
        .grader = is_graded(record) ? run->grader : NULL,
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

/* A unit that has failed for another cause must not seem to be asked about for that one. */
static const char *why_asked(const struct run *run)
{
    const struct check_result *spots = &run->record->checks[CHECK_SPOTS];
    bool is_for_dust = run->request == REQUEST_WIPE && spots->status == CHECK_NOT_DONE;
    return is_for_dust && *spots->reason ? spots->reason : run->record->reason;
}

/* After an abort at the question, the second try ends at once, and what it could cure is unproven.
 */
static bool is_to_be_retried(struct run *run)
{
    struct operator_ui *ui = run->options.ui;
    return ui->request(ui, run->request, why_asked(run),
                       (struct wait_condition){is_still_wanted, run}) ||
           !is_still_wanted(run);
}

/* Where the second try saw nothing, the first one's picture shows what stands. */
static void choose_picture(const struct run *run, const struct first_try *first)
{
    struct record *record = run->record, *earlier = first->record;
    if (earlier && run->before_wipe && !is_graded(record) && earlier->picture.size) {
        record->picture = earlier->picture;
        earlier->picture = (struct bytes){0};
    } else {
        attach_picture(run);
    }
}

/* NULL where the operator has been asked to put something right, and `first` holds this try. */
static struct record *try_unit(const struct jig_setup *setup, const char *serial,
                               struct run_options options, struct first_try *first)
{
    bool may_retry = !first->record && options.ui && options.ui->request;
    struct record *record = record_new(setup->module, serial);
    record->is_virtual = setup->is_virtual;
    jig_setup_describe(setup, record->context);

    struct run run;
    struct error err;
    struct step_mark before_grading = {0};
    bool opened = run_open(&run, setup, record, options, &err);
    if (first->record && first->request == REQUEST_WIPE)
        retry_resume(&run, first);
    if (opened) {
        int64_t start_ns = run_now_ns(&run);
        before_grading = run_steps(&run, first, may_retry);
        record->duration_s = (double)(run_now_ns(&run) - start_ns) / NS_PER_S;
    } else {
        TEXT_COPY(record->error, err.message);
        explain_undone(record, "opening the jig");
    }
    if (first->record)
        retry_merge(record, setup->module, first);
    record_conclude(record, setup->module);
    if (record->verdict == VERDICT_FAIL)
        choose_picture(&run, first);
    if (may_retry && run.worth_retry && is_to_be_retried(&run)) {
        *first = retry_keep_first(&run, before_grading);
        record = NULL;
    }
    run_close(&run);
    return record;
}

struct record *runner_test(const struct jig_setup *setup, const char *serial,
                           struct run_options options)
{
    struct first_try first = {0};
    struct record *record;
    while (!(record = try_unit(setup, serial, options, &first)))
        continue;
    record_free(first.record);
    return record;
}
