/* Starts the controller, and tests every line of its bus. */
#include "station/sequence/steps/steps.h"

/* An ST7032's weak acknowledge is lost against strong pull-ups, and every unit then looks dead. */
static bool blame_jig(struct run *run, size_t findings_before, struct error *err)
{
    struct findings *findings = &run->record->findings;
    error_format(err, ERROR_STATION,
                 "%s. This jig has not passed a unit on this bus yet, so check its pull-ups (10 kΩ "
                 "in all is safe), and test a known-good unit",
                 findings->items[findings_before].detail);
    findings->count = findings_before;
    run->worth_retry = true;
    run->request = REQUEST_RESEAT;
    return false;
}

bool step_interface(struct run *run, struct error *err)
{
    /* A unit that does not answer may yet show which line is at fault. */
    if (!run_start_at(run, run->vdd_v, err) && err->kind != ERROR_NO_ANSWER)
        return false;
    struct findings *findings = &run->record->findings;
    size_t before = findings->count;
    if (!display_test_interface(run->display, &run->interface, findings, err))
        return false;
    if (run->jig->bus == BUS_I2C && !run->interface.answered && findings->count > before &&
        !run->options.bus_proven)
        return blame_jig(run, before, err);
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
