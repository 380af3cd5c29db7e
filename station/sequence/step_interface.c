/* Starts the controller, and tests every line of its bus. */
#include "station/sequence/steps.h"

bool step_interface(struct run *run, struct error *err)
{
    /* A unit that does not answer may yet show which line is at fault. */
    if (!run_start_at(run, run->vdd_v, err) && err->kind != ERROR_NO_ANSWER)
        return false;
    struct findings *findings = &run->record->findings;
    size_t before = findings->count;
    if (!display_test_interface(run->display, &run->interface, findings, err))
        return false;
    if (*run->interface.controller_id)
        json_put_text(run->record->context, "controller_id", run->interface.controller_id);
    if (run->interface.can_answer || findings->count > before)
        run_measured(run, CHECK_INTERFACE);
    else
        record_set_check(
            run->record, CHECK_INTERFACE, CHECK_NOT_DONE,
            "nothing can be read back on this bus, so it takes the camera to prove it");

    for (size_t i = before; i < findings->count; i++)
        if (findings->items[i].kind == FINDING_NO_RESPONSE ||
            findings->items[i].kind == FINDING_BUS_LINE)
            return run_halt_for_contact(run);
    return findings->count == before || run_halt(run);
}
