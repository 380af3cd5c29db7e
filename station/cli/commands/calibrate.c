#include <stdio.h>

#include "base/text.h"
#include "limits/judge.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/cli/prompt.h"
#include "station/cli/terminal.h"
#include "station/sequence/survey.h"

#define USUAL_DAYS 90
#define MOST_DAYS 730
#define MOST_UNITS 20

struct job {
    const struct rig *rig;
    struct calibration *calibration;
    struct reference_unit reference;
    int64_t days;
    int64_t units;
    struct usual_glass others[MOST_UNITS];
    int only;    /* a part, or -1 for both */
    bool guided; /* the operator is asked to change what is in the socket */
};

static bool ask_to(bool asks, const char *action, struct error *err)
{
    char answer[PROMPT_SIZE];
    return !asks ||
           (prompt_ask(answer, (struct patience){0}, "%s, then press Enter: ", action) &&
            prompt_is_yes(answer)) ||
           error_set(err, ERROR_ABORTED, "the calibration was given up, and nothing has changed");
}

static bool calibrate_meters(struct job *job, struct error *err)
{
    /* Nobody can take the unit out of the virtual socket. */
    struct rig empty = *job->rig;
    const char *const faults[] = {"empty-socket"};
    if (empty.is_virtual &&
        !(empty.jig = virtual_jig_open(
              empty.module, &(struct virtual_options){.faults = faults, .fault_count = 1}, err)))
        return false;
    bool ok = ask_to(job->guided, "Empty the socket and close the lid", err) &&
              survey_meter_zeros(&empty, job->calibration->zero, err);
    if (empty.is_virtual)
        jig_close(empty.jig);
    if (ok)
        calibration_renew(job->calibration, CALIBRATE_METERS, (int)job->days);
    return ok;
}

static bool wants_to_move_unit(const struct job *job)
{
    char answer[PROMPT_SIZE];
    return job->guided &&
           prompt_ask(answer, (struct patience){0},
                      "Shift the socket or the camera by 2 mm or more, then press Enter (n if "
                      "neither moves, and the unit is spotless): ") &&
           prompt_is_yes(answer);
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
                number, (int)job->units);
    struct rig next = *job->rig;
    if (next.is_virtual ? !(next.jig = virtual_jig_open(
                                next.module, &(struct virtual_options){.seed = number}, err))
                        : !ask_to(true, action, err))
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
    bool ok = job->units == 1 || shows_its_glass(first, 1, err);
    for (int64_t unit = 1; ok && unit < job->units; unit++)
        ok = survey_next_unit(job, err);
    return ok;
}

static bool calibrate_camera(struct job *job, struct error *err)
{
    struct reference_unit *reference = &job->reference;
    struct image *dark = NULL;
    struct grader *first = NULL, *moved = NULL;
    struct optical_calibration *optical = NULL;
    if (ask_to(job->guided, "Wipe a known-good unit, put it in the socket and close the lid",
               err) &&
        (dark = survey_dark_frame(job->rig, err)) &&
        (first = survey_unit(job->rig, SURVEY_WHOLE, err)) &&
        (!wants_to_move_unit(job) || (moved = survey_unit(job->rig, SURVEY_WHOLE, err))) &&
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
    calibration_renew(job->calibration, CALIBRATE_CAMERA, (int)job->days);
    return true;
}

static bool read_flags(const struct args *args, struct job *job, struct error *err)
{
    static const char *const parts[CALIBRATE_PART_COUNT] = {"meters", "camera"};
    struct reference_unit *reference = &job->reference;
    if (!args_choice(args, "only", parts, COUNT_OF(parts), &job->only, err) ||
        !args_integer(args, "days", 1, MOST_DAYS, &job->days, err) ||
        !args_integer(args, "units", 1, MOST_UNITS, &job->units, err) ||
        !args_number(args, "luminance", &reference->luminance_cdm2, err) ||
        !args_number(args, "white-x", &reference->white.x, err) ||
        !args_number(args, "white-y", &reference->white.y, err) ||
        !args_name(args, "operator", job->calibration->by, NAME_SIZE, err) ||
        !args_name(args, "serial", job->calibration->reference_serial, NAME_SIZE, err))
        return false;
    if (args_has(args, "luminance") && reference->luminance_cdm2 <= 0)
        return error_set(err, ERROR_INPUT, "--luminance must be above 0");
    struct xy white = reference->white;
    if ((args_has(args, "white-x") || args_has(args, "white-y")) &&
        !(white.x > 0 && white.y > 0 && white.x + white.y < 1))
        return error_set(err, ERROR_INPUT,
                         "give both --white-x and --white-y, such as 0.30 and 0.33");
    job->guided = job->only < 0 && !job->rig->is_virtual;
    return true;
}

static void print_usual(const struct module *module, const struct usual_glass *usual)
{
    if (!isnan(usual->smallest_spot_mm))
        printf("The camera can see a spot of %.2f mm and a line %.3f mm wide. The tables "
               "count\n"
               "spots above %g mm and lines above %g mm.\n",
               usual->smallest_spot_mm, usual->smallest_line_mm,
               judge_negligible_mm(module, FINDING_SPOT),
               judge_negligible_mm(module, FINDING_LINE));
    if (usual->units >= USUAL_LEAST_UNITS)
        printf("It has learnt this module's usual glass from %d units.\n", usual->units);
    else
        printf("To learn this module's usual glass, give --units %d or more.\n", USUAL_LEAST_UNITS);
}

static void print(const struct job *job, bool as_json)
{
    const char *path = job->rig->jig->calibration_path;
    const struct calibration *calibration = job->calibration;
    struct usual_glass usual = calibration->optical
                                   ? *optical_calibration_usual(calibration->optical)
                                   : USUAL_GLASS_UNKNOWN;
    if (as_json) {
        json_t *json = calibration_label(calibration);
        json_put_text(json, "module", job->rig->module->id);
        json_put_text(json, "file", path);
        json_put(json, "units", json_integer(usual.units));
        json_put(json, "smallest_spot_mm", json_rounded(usual.smallest_spot_mm, 3));
        json_put(json, "smallest_line_mm", json_rounded(usual.smallest_line_mm, 3));
        output_json(json);
        return;
    }
    printf("Calibrated for %s until %.10s (%s).\n", job->rig->module->id, calibration->expires,
           calibration->id);
    if (calibration->optical)
        print_usual(job->rig->module, &usual);
    if (job->rig->is_virtual)
        puts("Nothing was stored: the virtual jig calibrates itself for every test.");
    else
        printf("Stored in %s\n", path);
}

static bool calibrate(const struct args *args, struct job *job, struct error *err)
{
    const struct rig *rig = job->rig;
    if (!rig_suits_module(rig, err) ||
        (!rig->is_virtual && args_has(args, "only") &&
         !calibration_load(rig->jig->calibration_path, rig->module->id, &job->calibration, err)))
        return false;
    if (!job->calibration)
        job->calibration = xcalloc(1, sizeof *job->calibration);
    if (!read_flags(args, job, err))
        return false;
    if (job->only == CALIBRATE_CAMERA && !rig->jig->camera)
        return error_set(err, ERROR_INPUT, "the jig has no camera");
    if ((job->only != CALIBRATE_CAMERA && !calibrate_meters(job, err)) ||
        (job->only != CALIBRATE_METERS && rig->jig->camera && !calibrate_camera(job, err)) ||
        (!rig->is_virtual &&
         !calibration_save(rig->jig->calibration_path, rig->module->id, job->calibration, err)))
        return false;
    print(job, args->json);
    return true;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    struct module *module = cli_open_module(args, err);
    struct rig *rig = module ? cli_open_rig(args, module, "reference", err) : NULL;
    struct job job = {.rig = rig, .days = USUAL_DAYS, .units = 1, .only = -1};
    bool ok = rig && calibrate(args, &job, err);
    calibration_free(job.calibration);
    rig_close(rig);
    module_close(module);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

static const struct flag flags[] = {
    MODULE_FLAG,
    {.name = "serial", .value = "S", .help = "the first known-good unit"},
    {.name = "operator", .value = "NAME", .help = "who is calibrating"},
    {.name = "units",
     .value = "N",
     .help = "how many known-good units you will put in, one by one (1)"},
    {.name = "days", .value = "N", .help = "how long it holds (90)"},
    {.name = "luminance", .value = "CD_M2", .help = "the unit's, at its centre, by a meter"},
    {.name = "white-x", .value = "X", .help = "its CIE 1931 white point, by a meter"},
    {.name = "white-y", .value = "Y", .help = "the same"},
    {.name = "only", .value = "meters|camera", .help = "one part, at once and without questions"},
    JIG_FLAGS,
    {0},
};

const struct command calibrate_command = {
    .name = "calibrate",
    .group = GROUP_STATION,
    .summary = "zero the meters, and calibrate the camera on known-good units",
    .usage = "calibrate --module M [--jig virtual|FILE] [FLAG]...",
    .details =
        "It asks for an empty socket, then for a known-good unit. A module with limits in\n"
        "cd/m2 needs --luminance. From three units or more it also learns the module's usual\n"
        "shading, grain and spread of dots.",
    .example = "calibrate --module @M --jig line1.ini --units 5 --serial REF1 --luminance 352",
    .flags = flags,
    .run = run,
};
