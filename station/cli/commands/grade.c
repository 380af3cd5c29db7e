#include <dirent.h>
#include <string.h>

#include "base/file.h"
#include "base/text/text.h"
#include "limits/record/record_json.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/cli/print_record.h"
#include "station/picture/annotate.h"
#include "station/sequence/optical.h"

static bool is_frame_of(const char *file, const char *pattern)
{
    static const char *const extensions[] = {"png", "jpg", "jpeg"};
    size_t length = strlen(pattern);
    return strncasecmp(file, pattern, length) == 0 && file[length] == '.' &&
           text_index(file + length + 1, extensions, COUNT_OF(extensions)) >= 0;
}

/* Sets `path` to the pattern's file, which the caller frees, or to NULL if there is none. */
static bool find_frame(const char *folder, const char *pattern, char **path, struct error *err)
{
    *path = NULL;
    DIR *listing = opendir(folder);
    if (!listing)
        return error_set_errno(err, ERROR_INPUT, "cannot read the folder of frames %s", folder);
    bool single = true;
    for (struct dirent *entry; single && (entry = readdir(listing));) {
        if (!is_frame_of(entry->d_name, pattern))
            continue;
        if (*path)
            single = error_set(err, ERROR_INPUT, "%s and %s are both frames of '%s': remove one",
                               *path, entry->d_name, pattern);
        else
            *path = xasprintf("%s/%s", folder, entry->d_name);
    }
    closedir(listing);
    if (!single)
        free(*path);
    return single;
}

static bool add_frames(struct grader *grader, const char *folder, struct error *err)
{
    for (size_t i = 0; i < grader_pattern_count(grader); i++) {
        char *path;
        if (!find_frame(folder, grader_pattern(grader, i)->name, &path, err))
            return false;
        if (path)
            grader_add(grader, i, (struct frame){.path = path});
    }
    return true;
}

/* What the module's tables ask of a camera or a light sensor, and these frames could never show. */
static bool is_beyond_frames(const struct record *record, const struct module *module,
                             enum check check)
{
    return check_is_in(check, CHECKS_BY_CAMERA | CHECKS_BY_LIGHT_SENSOR) &&
           module_needs_check(module, check) &&
           record->checks[check].status == CHECK_NOT_APPLICABLE;
}

static struct record *conclude(const struct module *module, const struct grading *grading)
{
    struct record *record = record_new(module, "");
    for (enum check check = 0; check < CHECK_COUNT; check++)
        record_set_check(record, check, CHECK_NOT_APPLICABLE, "needs %s",
                         check == CHECK_FLICKER || check == CHECK_RESPONSE ? "a light sensor"
                                                                           : "a jig");
    optical_record(record, module, grading);
    record_conclude(record, module);
    return record;
}

static json_t *not_judged_json(const struct record *record, const struct module *module)
{
    json_t *names = json_array();
    for (enum check check = 0; check < CHECK_COUNT; check++) {
        if (!is_beyond_frames(record, module, check))
            continue;
        const char *name = check == CHECK_IDENTITY ? "font" : check_names[check];
        json_array_append_new(names, json_text(check == CHECK_SURFACE ? "bubbles" : name));
        if (check == CHECK_SURFACE)
            json_array_append_new(names, json_text("scratches"));
    }
    return names;
}

static void print_json(const struct record *record, const struct module *module,
                       const struct grading *grading)
{
    static const char *const keys[] = {"verdict",  "class",        "reason", "module",
                                       "findings", "measurements", "checks"};
    json_t *whole = record_to_json(record), *json = json_object();
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        json_object_set(json, keys[i], json_object_get(whole, keys[i]));
    json_decref(whole);
    json_put(json, "not_judged", not_judged_json(record, module));
    json_put(json, "mm_per_px", json_rounded(grading->mm_per_px, 4));
    json_put(json, "blur_px", json_rounded(grading->blur_px, 2));
    json_put(json, "smallest_spot_mm", json_rounded(grading->glass.smallest_spot_mm, 3));
    json_put(json, "smallest_line_mm", json_rounded(grading->glass.smallest_line_mm, 3));
    output_json(json);
}

static void print_text(const struct record *record, const struct module *module)
{
    print_measurements(stdout, &record->measurements);
    print_findings(stdout, &record->findings);
    print_unmeasured_checks(stdout, record);
    const char *heading = "Not judged from these frames\n";
    for (enum check check = 0; check < CHECK_COUNT; check++) {
        if (is_beyond_frames(record, module, check)) {
            printf("%s  %s: %s\n", heading, check_labels[check], record->checks[check].reason);
            heading = "";
        }
    }
    print_verdict(stdout, record->verdict, record->reason);
}

static bool annotate(const struct args *args, const struct module *module,
                     const struct grader *grader, const struct record *record, struct error *err)
{
    const char *path = args_text(args, "annotate");
    if (!path)
        return true;
    struct image *picture = annotate_draw(&(struct annotation){
        .grader = grader,
        .geometry = &module->geometry,
        .findings = &record->findings,
        .module = record->module,
        .serial = args->operands[0],
        .reason = record->reason,
        .verdict = record->verdict,
    });
    bool written = image_write(picture, path, err);
    image_free(picture);
    return written;
}

static enum exit_status report(const struct args *args, const struct module *module,
                               struct grader *grader, struct error *err)
{

    struct record *record = conclude(module, grader_result(grader));
    enum exit_status status = STATUS_FROM_ERROR;
    if (annotate(args, module, grader, record, err)) {
        if (args->json)
            print_json(record, module, grader_result(grader));
        else
            print_text(record, module);
        status = status_of_verdict(record->verdict);
    }
    record_free(record);
    return status;
}

/* Gives a finished grader. */
static struct grader *grade_folder(const struct module *module, const char *folder,
                                   const struct findings *before_wipe, struct error *err)
{
    char *side_frame;
    if (!find_frame(folder, "side", &side_frame, err))
        return NULL;
    struct grader_setup setup = optical_setup(module);
    setup.side_lamp = side_frame;
    setup.before_wipe = before_wipe;
    free(side_frame);
    struct grader *grader = grader_open(&setup);
    if (add_frames(grader, folder, err) && grader_finish(grader, err))
        return grader;
    grader_close(grader);
    return NULL;
}

/* Frames that could not show the marks would make every one of them seem to have moved. */
static bool shows_marks(struct grader *before, const char *folder, struct error *err)
{
    const struct grading *grading = grader_result(before);
    return grading->needs_wipe || grading->checks[CHECK_SPOTS].status != CHECK_NOT_DONE ||
           error_set(err, ERROR_INPUT, "%s: the frames from before the wipe cannot be used: %s",
                     folder, grading->checks[CHECK_SPOTS].reason);
}

static enum exit_status run(const struct args *args, struct error *err)
{
    struct module *module = cli_open_module(args, err);
    const char *earlier = args_text(args, "before-wipe");
    struct grader *before = NULL, *grader = NULL;
    if (module && (!earlier || ((before = grade_folder(module, earlier, NULL, err)) &&
                                shows_marks(before, earlier, err))))
        grader = grade_folder(module, args->operands[0],
                              before ? &grader_result(before)->findings : NULL, err);
    enum exit_status status = grader ? report(args, module, grader, err) : STATUS_FROM_ERROR;
    grader_close(grader);
    grader_close(before);
    module_close(module);
    return status;
}

const struct command grade_command = {
    .name = "grade",
    .group = GROUP_IMAGES,
    .summary = "grade camera frames that were taken elsewhere",
    .usage = "grade --module M DIR [--before-wipe DIR] [--annotate OUT.png]",
    .details =
        "DIR holds one sRGB .png or .jpg for each pattern, named after it, upright within 5\n"
        "degrees, at 0.03 mm a pixel or finer, with the backlight fully on.\n"
        "  character modules: off, on, checker, checker_inv\n"
        "  TFT: black, white, gray, red, green, blue\n"
        "Other frames that 'lcdqc test --save-frames' writes, such as font and side, are used\n"
        "where they are there. Nothing is stored.",
    .example = "grade --module @M frames --annotate marked.png",
    .flags =
        (const struct flag[]){
            MODULE_FLAG,
            {.name = "before-wipe",
             .value = "DIR",
             .help = "the same unit's frames from before a wipe: marks that stayed then count"},
            {.name = "annotate",
             .value = "OUT.png",
             .help = "write a picture with the findings marked"},
            {0}},
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
