#include "station/sequence/operator_ui.h"

const char *const step_state_names[STEP_STATE_COUNT] = {"running", "ok", "failed", "not_done",
                                                        "error"};

bool checklist_asks(const struct record *record, const struct inspection_line *line)
{
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (line->checks[check] && record->checks[check].status == CHECK_BY_OPERATOR)
            return true;
    return false;
}

bool checklist_all_in_order(struct operator_ui *ui, const struct module *module,
                            const struct record *record, struct findings *found,
                            struct wait_condition waiting)
{
    (void)ui, (void)module, (void)record, (void)found, (void)waiting;
    return true;
}
