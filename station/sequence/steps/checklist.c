/* The operator's items, and whatever the jig file hands to them or waives. */
#include "base/text/text.h"
#include "station/sequence/staging.h"
#include "station/sequence/steps/steps.h"

struct waiting {
    struct run *run;
    struct error *err;
    bool failed;
};

/* The operator may well open the lid to look at the unit. That cuts the power, and is no fault. */
static bool keep_waiting(void *context)
{
    struct waiting *waiting = context;
    struct run *run = waiting->run;
    bool ok = run_is_wanted(run, waiting->err);
    if (ok && run->power.on[RAIL_LOGIC] && !run_may_go_on(run, waiting->err))
        ok = waiting->err->kind == ERROR_ABORTED && power_down(&run->power, false, waiting->err);
    waiting->failed |= !ok;
    return !waiting->failed;
}

static void apply_fallbacks(struct run *run)
{
    record_conclude(run->record, run->module);
    for (enum check check = 0; check < CHECK_COUNT; check++) {
        const struct fallback *fallback = &run->jig->fallbacks[check];
        struct check_result *result = &run->record->checks[check];
        if (result->status != CHECK_NOT_DONE)
            continue;
        if (fallback->status == CHECK_WAIVED)
            record_set_check(run->record, check, CHECK_WAIVED, "%s", fallback->reason);
        else if (fallback->status == CHECK_BY_OPERATOR || check == CHECK_VISUAL)
            result->status = CHECK_BY_OPERATOR;
    }
}

static void take_back_unanswered(struct record *record)
{
    for (enum check check = 0; check < CHECK_COUNT; check++) {
        struct check_result *result = &record->checks[check];
        if (result->status != CHECK_BY_OPERATOR)
            continue;
        result->status = CHECK_NOT_DONE;
        TEXT_APPEND(result->reason, "%sthe operator gave no answer",
                    *result->reason ? ", and " : "");
    }
}

bool step_checklist(struct run *run, struct error *err)
{
    struct operator_ui *ui = run->options.ui;
    if (!stage_light(run, LIGHT_BACK, err) || !stage_show(run, SHOW_TEXT, err))
        return false;
    apply_fallbacks(run);
    struct waiting waiting = {run, err, false};
    struct findings found = {0};
    if (!ui || !ui->checklist ||
        !ui->checklist(ui, run->module, run->record, &found,
                       (struct wait_condition){keep_waiting, &waiting}))
        take_back_unanswered(run->record);
    for (size_t i = 0; i < found.count; i++) {
        found.items[i].by_operator = true;
        *LIST_APPEND(&run->record->findings) = found.items[i];
    }
    findings_clear(&found);
    return !waiting.failed;
}
