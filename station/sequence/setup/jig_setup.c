#include "station/sequence/setup/jig_setup.h"

#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "base/text/text.h"
#include "base/version.h"
#include "fixtures/real_jig.h"
#include "station/sequence/setup/survey.h"

char *jig_choose(const char *flag, struct error *err)
{
    const char *name = flag ? flag : getenv("LCDQC_JIG");
    if (name && *name)
        return xstrdup(name);
    char *path = path_in_config_folder("jig.ini");
    if (file_exists(path))
        return path;
    error_format(err, ERROR_INPUT,
                 "no jig is configured: give --jig FILE, set LCDQC_JIG or write %s; to try the "
                 "station without hardware, give --jig " VIRTUAL_JIG,
                 path);
    free(path);
    return NULL;
}

int64_t virtual_seed_of_serial(const char *serial)
{
    char digest[DIGEST_SIZE];
    bytes_digest(serial, strlen(serial), digest);
    digest[12] = '\0';
    return strtoll(digest, NULL, 16);
}

/* Dust on the virtual lens has been there since before the calibration. The caller frees this. */
static const char **lens_faults(const struct virtual_options *options, size_t *count)
{
    const char **faults = xcalloc(options->fault_count, sizeof(const char *));
    for (size_t i = 0; i < options->fault_count; i++)
        if (strncasecmp(options->faults[i], "lens-", strlen("lens-")) == 0 ||
            text_equal_nocase(options->faults[i], "ideal-glass"))
            faults[(*count)++] = options->faults[i];
    return faults;
}

/* The virtual meters have no offset to take out, and its reference unit is typical in every way. */
static bool calibrate_virtual(struct jig_setup *setup, const struct virtual_options *options,
                              struct error *err)
{
    struct virtual_options good = {.known_good = true, .bus = options->bus};
    const char **faults = lens_faults(options, &good.fault_count);
    good.faults = faults;
    struct jig_setup reference = {.module = setup->module, .is_virtual = true};
    reference.jig = virtual_jig_open(setup->module, &good, err);
    free(faults);
    enum survey_depth depth = good.fault_count ? SURVEY_WHOLE : SURVEY_GLANCE;
    struct grader *grader = reference.jig ? survey_unit(&reference, depth, err) : NULL;
    const struct spec *luminance = module_spec(setup->module, "luminance_cdm2");
    if (grader) {
        setup->calibration = xcalloc(1, sizeof *setup->calibration);
        calibration_renew(setup->calibration, CALIBRATE_CAMERA, 1);
        TEXT_COPY(setup->calibration->id, VIRTUAL_JIG);
        setup->calibration->optical = optical_calibration_build(
            &(struct reference_unit){.grading = grader_result(grader),
                                     .known_clean = true,
                                     .luminance_cdm2 = luminance ? fmax(luminance->typ, 0) : 0},
            err);
    }
    bool ok = grader && setup->calibration->optical;
    grader_close(grader);
    jig_close(reference.jig);
    return ok;
}

static bool open_virtual(struct jig_setup *setup, const struct virtual_options *options,
                         struct error *err)
{
    setup->jig = virtual_jig_open(setup->module, options, err);
    struct error cause;
    if (setup->jig && !calibrate_virtual(setup, options, &cause)) {
        TEXT_FORMAT(setup->uncalibrated, "the virtual jig could not be calibrated: %s",
                    cause.message);
        calibration_free(setup->calibration);
        setup->calibration = NULL;
    }
    return setup->jig != NULL;
}

static bool open_real(struct jig_setup *setup, struct error *err)
{
    setup->jig = real_jig_open(setup->name, setup->module, err);
    if (!setup->jig) {
        setup->fault = *err;
        return err->kind != ERROR_INPUT;
    }
    struct error cause;
    if (!calibration_load(setup->jig->calibration_path, setup->module->id, &setup->calibration,
                          &cause)) {
        TEXT_COPY(setup->uncalibrated, cause.message);
    } else if (!setup->calibration) {
        TEXT_COPY(setup->uncalibrated, "the jig is not calibrated for it; run 'lcdqc calibrate'");
    } else if (calibration_days_left(setup->calibration) < 0) {
        TEXT_FORMAT(setup->uncalibrated, "the calibration expired on %.10s; run 'lcdqc calibrate'",
                    setup->calibration->expires);
        calibration_free(setup->calibration);
        setup->calibration = NULL;
    } else if (!setup->calibration->optical) {
        TEXT_COPY(setup->uncalibrated, "the camera is not calibrated; run 'lcdqc calibrate'");
    }
    return true;
}

struct jig_setup *jig_setup_open(const char *name, const struct module *module,
                                 const struct virtual_options *options, struct error *err)
{
    struct jig_setup *setup = xcalloc(1, sizeof *setup);
    setup->module = module;
    setup->is_virtual = text_equal(name, VIRTUAL_JIG);
    TEXT_COPY(setup->name, name);
    if (setup->is_virtual ? open_virtual(setup, options, err) : open_real(setup, err))
        return setup;
    jig_setup_close(setup);
    return NULL;
}

void jig_setup_close(struct jig_setup *setup)
{
    if (!setup)
        return;
    jig_close(setup->jig);
    calibration_free(setup->calibration);
    free(setup);
}

static void add_instrument(json_t *list, const char *rail, const char *role, const char *name)
{
    char whole[64];
    TEXT_FORMAT(whole, "%s%s%s", rail, *rail ? " " : "", role);
    json_array_append_new(list, json_pack("{ssso}", "role", whole, "name", json_text(name)));
}

void jig_setup_describe(const struct jig_setup *setup, json_t *context)
{
    const struct jig *jig = setup->jig;
    json_t *list = json_array();
    json_put_text(context, "version", lcdqc_version);
    json_put_text(context, "jig", jig ? jig->name : setup->name);
    json_put(context, "instruments", list);
    json_put(context, "calibration",
             setup->calibration ? calibration_label(setup->calibration) : NULL);
    if (!jig)
        return;
    json_put_text(context, "bus", bus_kind_names[jig->bus]);
    for (enum rail rail = 0; rail < RAIL_COUNT; rail++) {
        if (jig->supplies[rail])
            add_instrument(list, rail_names[rail], "supply", jig->supplies[rail]->name);
        if (jig->meters[rail])
            add_instrument(list, rail_names[rail], "meter", jig->meters[rail]->name);
    }
    if (jig->camera)
        add_instrument(list, "", "camera", jig->camera->name);
    if (jig->rgb)
        add_instrument(list, "", "RGB output", jig->rgb->name);
    if (jig->light)
        add_instrument(list, "", "light sensor", jig->light->name);
}
