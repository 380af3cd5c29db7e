#include "station/sequence/setup/doctor.h"

#include "base/text/text.h"
#include "fixtures/real_jig.h"
#include "station/sequence/power/metering.h"
#include "station/sequence/setup/survey.h"

#define EXPIRY_WARNING_DAYS 14

const char *const health_names[HEALTH_COUNT] = {"ok", "warning", "problem"};

void diagnoses_add(struct diagnoses *list, enum health health, const char *topic,
                   const char *format, ...)
{
    struct diagnosis *diagnosis = LIST_APPEND(list);
    diagnosis->health = health;
    TEXT_COPY(diagnosis->topic, topic);
    va_list args;
    va_start(args, format);
    text_vformat(diagnosis->message, sizeof diagnosis->message, format, args);
    va_end(args);
}

enum health diagnoses_worst(const struct diagnoses *list)
{
    enum health worst = HEALTH_OK;
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].health > worst)
            worst = list->items[i].health;
    return worst;
}

json_t *diagnoses_to_json(const struct diagnoses *list)
{
    json_t *array = json_array();
    for (size_t i = 0; i < list->count; i++) {
        json_t *json = json_object();
        json_put_text(json, "health", health_names[list->items[i].health]);
        json_put_text(json, "topic", list->items[i].topic);
        json_put_text(json, "message", list->items[i].message);
        json_array_append_new(array, json);
    }
    return json_pack("{ssso}", "health", health_names[diagnoses_worst(list)], "findings", array);
}

bool doctor_devices(const char *jig, struct diagnoses *list, struct error *err)
{
    if (text_equal(jig, VIRTUAL_JIG))
        return true;
    struct device_reports reports = {0};
    bool ok = real_jig_probe(jig, &reports, err);
    for (size_t i = 0; ok && i < reports.count; i++)
        diagnoses_add(list, reports.items[i].works ? HEALTH_OK : HEALTH_PROBLEM,
                      reports.items[i].section, "%s", reports.items[i].state);
    free(reports.items);
    if (!ok && err->kind != ERROR_INPUT)
        diagnoses_add(list, HEALTH_PROBLEM, "jig", "%s", err->message);
    return ok || err->kind != ERROR_INPUT;
}

/* A check that the jig cannot make is a problem, unless its file says what to do instead. */
static void lacks(const struct jig_setup *setup, enum check check, const char *why,
                  struct diagnoses *list)
{
    const struct fallback *fallback = &setup->jig->fallbacks[check];
    char topic[128];
    TEXT_FORMAT(topic, "%s: %s", setup->module->id, check_names[check]);
    if (!module_needs_check(setup->module, check))
        return;
    if (fallback->status == CHECK_WAIVED)
        diagnoses_add(list, HEALTH_WARNING, topic, "%s; waived: %s", why, fallback->reason);
    else if (fallback->status == CHECK_BY_OPERATOR)
        diagnoses_add(list, HEALTH_WARNING, topic, "%s; left to the operator", why);
    else
        diagnoses_add(list, HEALTH_PROBLEM, topic,
                      "%s; or in the jig file, hand the check to the operator or waive it", why);
}

static void examine_meter(const struct jig_setup *setup, enum rail rail, const struct spec *spec,
                          struct diagnoses *list)
{
    const struct meter *meter = setup->jig->meters[rail];
    char why[256], topic[128];
    if (!spec_is_bounded(spec))
        return;
    if (!metering_suffices(meter, spec, why, sizeof why)) {
        lacks(setup, spec->check, why, list);
        return;
    }
    TEXT_FORMAT(topic, "%s: %s", setup->module->id, spec->name);
    diagnoses_add(list, HEALTH_OK, topic, "%s reads it to %.2g %s", meter->name,
                  metering_error_at_limit(meter, spec), spec->unit);
}

static void examine_logic(const struct jig_setup *setup, struct diagnoses *list)
{
    const struct module *module = setup->module;
    char why[256];
    if (!setup->jig->meters[RAIL_LOGIC])
        lacks(setup, CHECK_SHORT, "add a meter to the logic rail", list);
    if (!power_spans_supply_range(module, setup->jig, why, sizeof why))
        lacks(setup, CHECK_SUPPLY_RANGE, why, list);
    for (size_t i = 0; i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        double volts;
        if (!spec_is_for(spec, CHECK_SUPPLY_CURRENT) && !spec_is_for(spec, CHECK_SUPPLY_RANGE))
            continue;
        if (power_meets_condition(module, setup->jig, spec, &volts, why, sizeof why))
            examine_meter(setup, RAIL_LOGIC, spec, list);
        else
            lacks(setup, spec->check, why, list);
    }
    const struct spec *high = module_spec(module, "vih_v");
    if (high && setup->jig->signal_v > 0 && setup->jig->signal_v < high->min)
        diagnoses_add(list, HEALTH_WARNING, module->id,
                      "signals of %g V are below its input high voltage of %g V, so a good unit "
                      "may not answer: add a level shifter",
                      setup->jig->signal_v, high->min);
}

static void examine_backlight(const struct jig_setup *setup, size_t led, struct diagnoses *list)
{
    const struct module *module = setup->module;
    for (size_t i = 0; i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        char why[256];
        if (!led_has_spec(&module->leds[led], spec) || !spec_is_bounded(spec))
            continue;
        if (power_led_meets_condition(setup->jig, led, spec, why, sizeof why))
            examine_meter(setup, led_rail(led), spec, list);
        else
            lacks(setup, CHECK_BACKLIGHT, why, list);
    }
}

static void examine_optics(const struct jig_setup *setup, struct diagnoses *list)
{
    const struct jig *jig = setup->jig;
    const struct supply *v0 = jig->supplies[RAIL_CONTRAST];
    bool adjusts = display_makes_vlcd(setup->module) || (v0 && v0->min_v < v0->max_v);
    if (!adjusts || !jig->camera)
        lacks(setup, CHECK_CONTRAST_VOLTAGE, "it takes an adjustable V0 and a camera", list);
    if (!jig->light) {
        lacks(setup, CHECK_RESPONSE, "add a light sensor", list);
        lacks(setup, CHECK_FLICKER, "add a light sensor", list);
    }
    for (enum check check = 0; check < CHECK_COUNT; check++) {
        if (!check_is_in(check, CHECKS_BY_CAMERA))
            continue;
        if (!jig->camera)
            lacks(setup, check, "add a camera", list);
        else if (check == CHECK_SURFACE && !controls_has(jig->controls, CONTROL_SIDE_LAMP))
            lacks(setup, check, "add a side lamp", list);
        else if ((check == CHECK_LUMINANCE || check == CHECK_COLOR) && *setup->uncalibrated)
            lacks(setup, check, setup->uncalibrated, list);
    }
}

static void examine_calibration(const struct jig_setup *setup, struct diagnoses *list)
{
    char topic[128];
    TEXT_FORMAT(topic, "%s: calibration", setup->module->id);
    if (!setup->calibration)
        diagnoses_add(list, HEALTH_WARNING, topic, "%s", setup->uncalibrated);
    else if (setup->is_virtual)
        diagnoses_add(list, HEALTH_OK, topic, "the virtual jig calibrates itself");
    else
        diagnoses_add(list,
                      calibration_days_left(setup->calibration) < EXPIRY_WARNING_DAYS
                          ? HEALTH_WARNING
                          : HEALTH_OK,
                      topic, "made on %.10s, and expires on %.10s", setup->calibration->date,
                      setup->calibration->expires);
}

void doctor_instruments(const struct jig_setup *setup, struct diagnoses *list)
{
    struct error err;
    struct display *display =
        jig_setup_suits_module(setup, &err) ? display_open(setup->module, setup->jig, &err) : NULL;
    if (!display) {
        diagnoses_add(list, HEALTH_PROBLEM, setup->module->id, "%s", err.message);
        return;
    }
    display_close(display);
    examine_logic(setup, list);
    for (size_t led = 0; led < setup->module->led_count; led++)
        examine_backlight(setup, led, list);
    examine_optics(setup, list);
    examine_calibration(setup, list);
}

void doctor_picture(const struct jig_setup *setup, struct diagnoses *list)
{
    struct error err;
    if (!setup->jig || !setup->jig->camera)
        return;
    struct grader *grader = survey_unit(setup, SURVEY_WHOLE, &err);
    if (!grader) {
        diagnoses_add(list, err.kind == ERROR_STATION ? HEALTH_PROBLEM : HEALTH_WARNING, "camera",
                      "scale, focus and exposure take a good unit in the socket: %s", err.message);
        return;
    }
    const struct grading *grading = grader_result(grader);
    const struct check_result *spots = &grading->checks[CHECK_SPOTS];
    char figures[128] = "no display found";
    if (!isnan(grading->mm_per_px))
        TEXT_FORMAT(figures, "%.4f mm a pixel, edges blurred by %.2f px, exposed to %.0f %%",
                    grading->mm_per_px, grading->blur_px, 100 * grading->peak_level);
    if (spots->status == CHECK_MEASURED)
        diagnoses_add(list, HEALTH_OK, "camera",
                      "%s; it sees spots from %.2f mm and lines from %.3f mm wide", figures,
                      grading->glass.smallest_spot_mm, grading->glass.smallest_line_mm);
    else
        diagnoses_add(list, HEALTH_PROBLEM, "camera", "%s: %s", figures, spots->reason);
    grader_close(grader);
}
