/* Takes the grader's results into the record. */
#include <string.h>

#include "limits/judge/judge.h"
#include "station/sequence/optical.h"
#include "station/sequence/steps/steps.h"

static bool none_done(struct run *run, const char *why)
{
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (check_is_in(check, CHECKS_BY_CAMERA) && run_needs(run, check))
            record_set_check(run->record, check, CHECK_NOT_DONE, "%s", why);
    return true;
}

/* What a folder of frames may leave unjudged, a unit on the jig may not. */
static void demand_checks(struct run *run)
{
    for (enum check check = 0; check < CHECK_COUNT; check++) {
        struct check_result *result = &run->record->checks[check];
        if (!check_is_in(check, CHECKS_BY_CAMERA) || !run_needs(run, check))
            continue;
        if (result->status == CHECK_NOT_APPLICABLE)
            result->status = CHECK_NOT_DONE;
        if (result->status == CHECK_NOT_DONE && *run->setup->uncalibrated &&
            (check == CHECK_LUMINANCE || check == CHECK_COLOR))
            record_set_check(run->record, check, CHECK_NOT_DONE, "%s", run->setup->uncalibrated);
    }
}

/* The light that the figure is of, over what the stated current would give; 1 if they agree. */
static double current_share(const struct run *run, const char *figure)
{
    double lit_ma = 0, stated_ma = 0;
    bool is_of_one = false;
    for (size_t i = 0; i < run->module->led_count; i++)
        is_of_one |= strstr(figure, run->module->leds[i].suffix) != NULL;
    for (size_t i = 0; i < run->module->led_count; i++)
        if (!is_of_one || strstr(figure, run->module->leds[i].suffix)) {
            lit_ma += run->lit_ma[i];
            stated_ma += run->module->leds[i].stated_ma;
        }
    return lit_ma > 0 && fabs(lit_ma / stated_ma - 1) > CONDITION_SHARE ? lit_ma / stated_ma : 1;
}

/* A figure taken under another condition than the datasheet's cannot bind the supplier. */
static void allow_for_conditions(struct run *run, size_t first)
{
    struct measurements *measurements = &run->record->measurements;
    for (size_t i = first; i < measurements->count; i++) {
        struct measurement *m = &measurements->items[i];
        const struct spec *spec = module_spec(run->module, m->name);
        double share = spec->check == CHECK_LUMINANCE ? current_share(run, m->name) : 1;
        if (share != 1)
            *m = judge_measurement(spec, m->value / share, m->error / share);
        if (m->verdict == VERDICT_FAIL && share != 1)
            measurement_cite(m, "house: worked out from the light at another current");
        run_allow_for_vlcd(run, m);
    }
}

static void consider_retry(struct run *run, const struct grading *grading)
{
    /* Where nothing is read back, an open contact shows only as a blank display. */
    bool reseat = findings_have(&grading->findings, FINDING_NO_DISPLAY) && !run->interface.answered;
    run->worth_retry =
        reseat || grading->needs_wipe || judge_needs_wipe(run->module, &run->record->findings);
    run->request = reseat ? REQUEST_RESEAT : REQUEST_WIPE;
}

bool step_grading(struct run *run, struct error *err)
{
    if (!run->grader)
        return none_done(run, run->jig->camera ? run->unfit_to_grade : "the jig has no camera");
    if (!grader_finish(run->grader, err)) {
        err->kind = ERROR_STATION; /* a frame that will not decode is the camera's doing */
        return false;
    }
    const struct grading *grading = grader_result(run->grader);
    bool blank = findings_have(&grading->findings, FINDING_NO_DISPLAY);
    if (blank && run->interface.answered && run->module->registers_are_default &&
        !run->options.registers_proven)
        return none_done(run, "the panel answers but stays blank, and this jig has never passed a "
                              "unit on the default register table: put the maker's in "
                              "registers.csv, or test a known-good unit");
    if (grading->dark && !blank)
        return error_set(err, ERROR_STATION,
                         "%s sees no light, though no fault was found in the backlight: check the "
                         "lens cap, the exposure and the backlight's wiring",
                         run->jig->camera->name);
    size_t first_figure = run->record->measurements.count;
    optical_record(run->record, run->module, grading);
    allow_for_conditions(run, first_figure);
    demand_checks(run);
    consider_retry(run, grading);
    if (!run->interface.can_answer && run->record->checks[CHECK_PICTURE].status == CHECK_MEASURED)
        run_measured(run, CHECK_INTERFACE);
    return true;
}
