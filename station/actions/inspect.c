#include "station/actions/inspect.h"

#include <unistd.h>

#include "base/file.h"
#include "base/text/text.h"
#include "db/claim.h"
#include "db/proof.h"
#include "db/qualify_studies.h"
#include "station/qualify/shift.h"
#include "station/sequence/power/interrupt.h"
#include "station/sequence/runner.h"

static void stamp(struct record *record, const struct jig_setup *setup,
                  const struct inspection *inspection)
{
    TEXT_COPY(record->lot, inspection->lot);
    TEXT_COPY(record->operator_name, inspection->operator_name);
    record->purpose = inspection->purpose;
    record->is_virtual = setup->is_virtual;
    if (gethostname(record->station, sizeof record->station - 1) != 0)
        record->station[0] = '\0';
    if (inspection->context)
        json_object_update_missing(record->context, (json_t *)inspection->context);
}

bool inspect_admit(struct db *db, const struct jig_setup *setup,
                   const struct inspection *inspection, struct admission *admission,
                   struct error *err)
{
    struct record *record = record_new(setup->module, inspection->serial);
    stamp(record, setup, inspection);
    bool ok = records_admit(db, record, admission, err) &&
              (inspection->purpose != PURPOSE_INSPECTION ||
               shift_admit(db, setup->name, inspection->serial, err)) &&
              (!inspection->frames_folder || folder_make(inspection->frames_folder, err));
    record_free(record);
    if (ok && *inspection->lot)
        db_claim(db, inspection->lot);
    return ok;
}

void inspect_cancel(struct db *db)
{
    db_release_claim(db);
}

/* The lamps only repeat the verdict, so one that fails does not change it. */
static void light_lamps(const struct jig_setup *setup, enum verdict verdict)
{
    struct controls *controls = setup->jig ? setup->jig->controls : NULL;
    for (enum control lamp = CONTROL_PASS_LAMP; lamp <= CONTROL_FAIL_LAMP; lamp++) {
        bool on = verdict == (lamp == CONTROL_PASS_LAMP ? VERDICT_PASS : VERDICT_FAIL);
        struct error err;
        if (controls_has(controls, lamp) && !controls_set(controls, lamp, on, &err))
            notice("a lamp could not be set: %s", err.message);
    }
}

/* A calibration of the camera is made from a unit that showed its pictures, so it is proof too. */
static bool find_proof(struct db *db, const struct jig_setup *setup, struct run_options *options,
                       struct error *err)
{
    const struct jig *jig = setup->jig;
    bool proven = !setup->is_virtual && setup->calibration && setup->calibration->optical;
    bool matters = jig && (jig->bus == BUS_I2C ||
                           (setup->module->registers_are_default && !setup->is_virtual));
    if (!proven && matters &&
        !proof_has_passed(db, setup->module->id, setup->is_virtual, bus_kind_names[jig->bus],
                          &proven, err))
        return false;
    options->bus_proven = proven;
    options->registers_proven = proven || setup->is_virtual;
    return true;
}

static struct record *test_and_store(struct db *db, const struct jig_setup *setup,
                                     const struct inspection *inspection, struct error *err)
{
    struct run_options options = {.ui = inspection->ui, .frames_folder = inspection->frames_folder};
    if (!find_proof(db, setup, &options, err))
        return NULL;
    light_lamps(setup, VERDICT_INCOMPLETE);
    struct record *record = runner_test(setup, inspection->serial, options);
    stamp(record, setup, inspection);
    if (!study_store_record(db, record, setup->module, err)) {
        error_format_prefix(err, "the result was not stored, so test the unit again");
        record_free(record);
        return NULL;
    }
    light_lamps(setup, record->verdict);
    return record;
}

struct record *inspect_unit(struct db *db, const struct jig_setup *setup,
                            const struct inspection *inspection, struct error *err)
{
    struct record *record = test_and_store(db, setup, inspection, err);
    db_release_claim(db);
    return record;
}

bool inspect_wait_for_start(const struct jig_setup *setup, struct error *err)
{
    struct controls *controls = setup->jig->controls;
    if (!controls_has(controls, CONTROL_START))
        return error_set(err, ERROR_INPUT, "the jig has no start button to wait for");
    /* Nobody presses the virtual one. A real one must first be up, in case it is stuck. */
    bool was_up = false, pressed = true, closed = true;
    while (!setup->is_virtual && !(was_up && pressed && closed)) {
        was_up = !pressed;
        if (interrupt_signal())
            return error_set(err, ERROR_ABORTED, "stopped while waiting for the start button");
        clock_sleep_ns(setup->jig->clock, CONTROL_POLL_NS);
        if (!controls_get(controls, CONTROL_START, &pressed, err) ||
            (controls_has(controls, CONTROL_LID_CLOSED) &&
             !controls_get(controls, CONTROL_LID_CLOSED, &closed, err)))
            return false;
    }
    return true;
}
