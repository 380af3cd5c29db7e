/* Takes the grader's results into the record. */
#include "limits/judge.h"
#include "station/sequence/optical.h"
#include "station/sequence/steps.h"

static bool none_done(struct run *run, const char *why)
{
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (optical_makes_check(check) && run_needs(run, check))
            record_set_check(run->record, check, CHECK_NOT_DONE, "%s", why);
    return true;
}

/* What a folder of frames may leave unjudged, a unit on the jig may not. */
static void demand_checks(struct run *run)
{
    for (enum check check = 0; check < CHECK_COUNT; check++) {
        struct check_result *result = &run->record->checks[check];
        if (!optical_makes_check(check) || !run_needs(run, check))
            continue;
        if (result->status == CHECK_NOT_APPLICABLE)
            result->status = CHECK_NOT_DONE;
        if (result->status == CHECK_NOT_DONE && *run->rig->uncalibrated &&
            (check == CHECK_LUMINANCE || check == CHECK_COLOR))
            record_set_check(run->record, check, CHECK_NOT_DONE, "%s", run->rig->uncalibrated);
    }
}

static void consider_retry(struct run *run, const struct grading *grading)
{
    bool wipe = grading->needs_wipe || judge_needs_wipe(run->module, &run->record->findings);
    if (!findings_have(&grading->findings, FINDING_NO_DISPLAY) && !wipe)
        return;
    /* Where nothing is read back, an open contact shows only as a blank display. */
    run->worth_retry = wipe || !run->interface.answered;
    run->request = wipe ? REQUEST_WIPE : REQUEST_RESEAT;
}

bool step_grading(struct run *run, struct error *err)
{
    if (!run->grader)
        return none_done(run, "the jig has no camera");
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
    optical_record(run->record, run->module, grading);
    demand_checks(run);
    consider_retry(run, grading);
    if (!run->interface.can_answer && run->record->checks[CHECK_PICTURE].status == CHECK_MEASURED)
        run_measured(run, CHECK_INTERFACE);
    return true;
}
