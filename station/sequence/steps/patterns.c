/* Shows the grader's patterns and hands it their frames; it works while the next one settles. */
#include "base/file.h"
#include "station/sequence/optical.h"
#include "station/sequence/power/metering.h"
#include "station/sequence/staging.h"
#include "station/sequence/steps/steps.h"

static bool save_frame(const char *folder, const char *name, const struct capture *capture,
                       struct error *err)
{
    char *path = xasprintf("%s/%s.%s", folder, name, capture->image ? "png" : "jpg");
    bool ok = capture->image ? image_write(capture->image, path, err)
                             : file_write(path, capture->encoded.data, capture->encoded.size, err);
    free(path);
    return ok;
}

static bool take_pattern(struct run *run, size_t index, struct error *err)
{
    const struct pattern *pattern = grader_pattern(run->grader, index);
    struct operator_ui *ui = run->options.ui;
    struct capture capture;
    if (!stage_show_pattern(run, pattern, err) || !stage_light(run, pattern->lighting, err) ||
        !stage_capture(run, pattern->exposure, pattern->shrink, &capture, err))
        return false;
    if (ui && ui->frame)
        ui->frame(ui, pattern->name, &capture);
    const char *folder = run->options.frames_folder;
    struct error trouble;
    if (folder && !save_frame(folder, pattern->name, &capture, &trouble))
        notice("a frame was not saved: %s", trouble.message);
    grader_add(run->grader, index,
               (struct frame){.image = capture.image,
                              .encoded = capture.encoded,
                              .exposure = capture.exposure});
    return true;
}

static bool can_darken(const struct run *run)
{
    for (size_t i = 0; i < run->module->led_count; i++)
        if (!run->jig->supplies[led_rail(i)])
            return false;
    return true;
}

static bool note_led_currents(struct run *run, struct error *err)
{
    for (size_t i = 0; i < run->module->led_count; i++) {
        enum rail rail = led_rail(i);
        const struct supply *supply = run->jig->supplies[rail];
        struct metered metered = {
            .current_ma = supply && supply->sets_current ? run->power.limit_ma[rail] : NAN};
        if (supply && run->jig->meters[rail] &&
            (!run_wait(run, LED_SETTLES_NS, err) || !metering_read(run, rail, &metered, err)))
            return false;
        run->lit_ma[i] = metered.current_ma;
    }
    return true;
}

static bool take_patterns(struct run *run, bool glance, struct error *err)
{
    const struct calibration *calibration = run->setup->calibration;
    struct grader_setup setup = optical_setup(run->module);
    setup.from_jig = true;
    setup.glance = glance;
    setup.side_lamp = can_darken(run) && controls_has(run->jig->controls, CONTROL_SIDE_LAMP);
    setup.three_color_backlight &= can_darken(run);
    setup.max_exposure = run->jig->camera->max_exposure;
    setup.calibration = calibration ? calibration->optical : NULL;
    setup.before_wipe = run->before_wipe;
    run->grader = grader_open(&setup);
    for (size_t i = 0; i < grader_pattern_count(run->grader); i++)
        if (!take_pattern(run, i, err))
            return false;
    return stage_light(run, LIGHT_BACK, err) && note_led_currents(run, err);
}

bool step_patterns(struct run *run, struct error *err)
{
    return !run->jig->camera || run->unfit_to_grade || take_patterns(run, false, err);
}

bool step_patterns_at_a_glance(struct run *run, struct error *err)
{
    return take_patterns(run, true, err);
}
