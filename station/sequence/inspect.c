#include "station/sequence/inspect.h"

#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "db/proof.h"
#include "db/qualify_studies.h"
#include "station/qualify/shift.h"
#include "station/sequence/interrupt.h"
#include "station/sequence/runner.h"

static void stamp(struct record *record, const struct rig *rig, const struct inspection *inspection)
{
    TEXT_COPY(record->lot, inspection->lot);
    TEXT_COPY(record->operator_name, inspection->operator_name);
    record->purpose = inspection->purpose;
    record->is_virtual = rig->is_virtual;
    if (gethostname(record->station, sizeof record->station - 1) != 0)
        record->station[0] = '\0';
    if (inspection->context)
        json_object_update_missing(record->context, (json_t *)inspection->context);
}

bool inspect_admit(struct db *db, const struct rig *rig, const struct inspection *inspection,
                   struct admission *admission, struct error *err)
{
    struct record *record = record_new(rig->module, inspection->serial);
    stamp(record, rig, inspection);
    bool ok = records_admit(db, record, admission, err) &&
              (inspection->purpose != PURPOSE_INSPECTION ||
               shift_admit(db, rig->name, inspection->serial, err)) &&
              (!inspection->frames_folder || folder_make(inspection->frames_folder, err));
    record_free(record);
    return ok;
}

/* The lamps only repeat the verdict, so one that fails does not change it. */
static void light_lamps(const struct rig *rig, enum verdict verdict)
{
    struct controls *controls = rig->jig ? rig->jig->controls : NULL;
    for (enum control lamp = CONTROL_PASS_LAMP; lamp <= CONTROL_FAIL_LAMP; lamp++) {
        bool on = verdict == (lamp == CONTROL_PASS_LAMP ? VERDICT_PASS : VERDICT_FAIL);
        struct error err;
        if (controls_has(controls, lamp) && !controls_set(controls, lamp, on, &err))
            notice("a lamp could not be set: %s", err.message);
    }
}

/* A calibration of the camera is made from a unit that showed its pictures, so it is proof too. */
static bool find_proof(struct db *db, const struct rig *rig, struct run_options *options,
                       struct error *err)
{
    const struct jig *jig = rig->jig;
    bool proven = !rig->is_virtual && rig->calibration && rig->calibration->optical;
    bool matters =
        jig && (jig->bus == BUS_I2C || (rig->module->registers_are_default && !rig->is_virtual));
    if (!proven && matters &&
        !proof_has_passed(db, rig->module->id, rig->is_virtual, bus_kind_names[jig->bus], &proven,
                          err))
        return false;
    options->bus_proven = proven;
    options->registers_proven = proven || rig->is_virtual;
    return true;
}

struct record *inspect_unit(struct db *db, const struct rig *rig,
                            const struct inspection *inspection, struct error *err)
{
    struct run_options options = {.attendant = inspection->attendant,
                                  .frames_folder = inspection->frames_folder};
    if (!find_proof(db, rig, &options, err))
        return NULL;
    light_lamps(rig, VERDICT_INCOMPLETE);
    struct record *record = runner_test(rig, inspection->serial, options);
    stamp(record, rig, inspection);
    if (!study_store_record(db, record, rig->module, err)) {
        error_format_prefix(err, "the result was not stored, so test the unit again");
        record_free(record);
        return NULL;
    }
    light_lamps(rig, record->verdict);
    return record;
}

bool inspect_wait_for_start(const struct rig *rig, struct error *err)
{
    struct controls *controls = rig->jig->controls;
    if (!controls_has(controls, CONTROL_START))
        return error_set(err, ERROR_INPUT, "the jig has no start button to wait for");
    /* Nobody presses the virtual one. A real one must first be up, in case it is stuck. */
    bool was_up = false, pressed = true, closed = true;
    while (!rig->is_virtual && !(was_up && pressed && closed)) {
        was_up = !pressed;
        if (interrupt_signal())
            return error_set(err, ERROR_ABORTED, "stopped while waiting for the start button");
        clock_sleep_ns(rig->jig->clock, CONTROL_POLL_NS);
        if (!controls_get(controls, CONTROL_START, &pressed, err) ||
            (controls_has(controls, CONTROL_LID_CLOSED) &&
             !controls_get(controls, CONTROL_LID_CLOSED, &closed, err)))
            return false;
    }
    return true;
}
