#include "station/actions/calibrate.h"

#include "base/text/text.h"
#include "station/sequence/setup/survey.h"

struct job {
    const struct jig_setup *setup;
    const struct calibration_order *order;
    struct calibration *calibration;
    struct reference_unit reference;
    struct usual_glass others[CALIBRATE_MOST_UNITS];
    bool guided; /* the operator is asked to change what is in the socket */
};

static bool ask_to(const struct job *job, bool asks, const char *action, struct error *err)
{
    char instruction[160];
    TEXT_FORMAT(instruction, "%s, then press Enter", action);
    return !asks || job->order->confirm(instruction) ||
           error_set(err, ERROR_ABORTED, "the calibration was given up, and nothing has changed");
}

static bool calibrate_meters(struct job *job, struct error *err)
{
    /* Nobody can take the unit out of the virtual socket. */
    struct jig_setup empty = *job->setup;
    const char *const faults[] = {"empty-socket"};
    if (empty.is_virtual &&
        !(empty.jig = virtual_jig_open(
              empty.module, &(struct virtual_options){.faults = faults, .fault_count = 1}, err)))
        return false;
    bool ok = ask_to(job, job->guided, "Empty the socket and close the lid", err) &&
              survey_meter_zeros(&empty, job->calibration->zero, err);
    if (empty.is_virtual)
        jig_close(empty.jig);
    if (ok)
        calibration_renew(job->calibration, CALIBRATE_METERS, (int)job->order->days);
    return ok;
}

static bool wants_to_move_unit(const struct job *job)
{
    return job->guided &&
           job->order->confirm(
               "Shift the socket or the camera by 2 mm or more, then press Enter (n if "
               "neither moves, and the unit is spotless)");
}

/* Only a unit whose glass was judged to the end can show what is usual. */
static bool shows_its_glass(struct grader *grader, size_t number, struct error *err)
{
    const struct grading *grading = grader_result(grader);
    return grading->glass.shading ||
           error_set(err, ERROR_STATION, "known-good unit %zu cannot be measured: %s", number,
                     grading->checks[CHECK_SPOTS].reason);
}

static bool survey_next_unit(struct job *job, struct error *err)
{
    struct reference_unit *reference = &job->reference;
    size_t number = reference->other_count + 2;
    char action[96];
    TEXT_FORMAT(action, "Wipe known-good unit %zu of %d, put it in the socket and close the lid",
                number, (int)job->order->units);
    struct jig_setup next = *job->setup;
    if (next.is_virtual ? !(next.jig = virtual_jig_open(
                                next.module, &(struct virtual_options){.seed = number}, err))
                        : !ask_to(job, true, action, err))
        return false;
    struct grader *grader = survey_unit(&next, SURVEY_WHOLE, err);
    bool ok = grader && shows_its_glass(grader, number, err);
    if (ok) {
        job->others[reference->other_count++] = grader_result(grader)->glass;
        grader_result(grader)->glass.shading = NULL;
    }
    grader_close(grader);
    if (next.is_virtual)
        jig_close(next.jig);
    return ok;
}

static bool survey_other_units(struct job *job, struct grader *first, struct error *err)
{
    job->reference.others = job->others;
    bool ok = job->order->units == 1 || shows_its_glass(first, 1, err);
    for (int64_t unit = 1; ok && unit < job->order->units; unit++)
        ok = survey_next_unit(job, err);
    return ok;
}

static bool calibrate_camera(struct job *job, struct error *err)
{
    struct reference_unit *reference = &job->reference;
    struct image *dark = NULL;
    struct grader *first = NULL, *moved = NULL;
    struct optical_calibration *optical = NULL;
    if (ask_to(job, job->guided, "Wipe a known-good unit, put it in the socket and close the lid",
               err) &&
        (dark = survey_dark_frame(job->setup, err)) &&
        (first = survey_unit(job->setup, SURVEY_WHOLE, err)) &&
        (!wants_to_move_unit(job) || (moved = survey_unit(job->setup, SURVEY_WHOLE, err))) &&
        survey_other_units(job, first, err)) {
        reference->dark = dark;
        reference->grading = grader_result(first);
        reference->moved = moved ? grader_result(moved) : NULL;
        reference->known_clean = !moved;
        optical = optical_calibration_build(reference, err);
    }
    for (size_t i = 0; i < reference->other_count; i++)
        plane_free(job->others[i].shading);
    grader_close(moved);
    grader_close(first);
    image_free(dark);
    if (!optical)
        return false;
    optical_calibration_free(job->calibration->optical);
    job->calibration->optical = optical;
    calibration_renew(job->calibration, CALIBRATE_CAMERA, (int)job->order->days);
    return true;
}

static bool calibrate(struct job *job, struct error *err)
{
    const struct jig_setup *setup = job->setup;
    const struct calibration_order *order = job->order;
    if (!jig_setup_suits_module(setup, err) ||
        (!setup->is_virtual && order->only != CALIBRATE_ALL &&
         !calibration_load(setup->jig->calibration_path, setup->module->id, &job->calibration,
                           err)))
        return false;
    if (!job->calibration)
        job->calibration = xcalloc(1, sizeof *job->calibration);
    if (*order->by)
        TEXT_COPY(job->calibration->by, order->by);
    if (*order->serial)
        TEXT_COPY(job->calibration->reference_serial, order->serial);
    if (order->only == CALIBRATE_CAMERA && !setup->jig->camera)
        return error_set(err, ERROR_INPUT, "the jig has no camera");
    return (order->only == CALIBRATE_CAMERA || calibrate_meters(job, err)) &&
           (order->only == CALIBRATE_METERS || !setup->jig->camera || calibrate_camera(job, err)) &&
           (setup->is_virtual || calibration_save(setup->jig->calibration_path, setup->module->id,
                                                  job->calibration, err));
}

struct calibration *action_calibrate(const struct jig_setup *setup,
                                     const struct calibration_order *order, struct error *err)
{
    struct job job = {
        .setup = setup,
        .order = order,
        .reference = {.luminance_cdm2 = order->luminance_cdm2, .white = order->white},
        .guided = order->only == CALIBRATE_ALL && !setup->is_virtual,
    };
    if (calibrate(&job, err))
        return job.calibration;
    calibration_free(job.calibration);
    return NULL;
}
