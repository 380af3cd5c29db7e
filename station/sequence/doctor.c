#include "station/sequence/doctor.h"

#include "base/text.h"
#include "db/plant.h"
#include "fixtures/real_jig.h"
#include "station/sequence/inspect.h"
#include "station/sequence/metering.h"
#include "station/sequence/survey.h"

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
static void lacks(const struct rig *rig, enum check check, const char *why, struct diagnoses *list)
{
    const struct fallback *fallback = &rig->jig->fallbacks[check];
    char topic[128];
    TEXT_FORMAT(topic, "%s: %s", rig->module->id, check_names[check]);
    if (!module_needs_check(rig->module, check))
        return;
    if (fallback->status == CHECK_WAIVED)
        diagnoses_add(list, HEALTH_WARNING, topic, "%s; waived: %s", why, fallback->reason);
    else if (fallback->status == CHECK_BY_OPERATOR)
        diagnoses_add(list, HEALTH_WARNING, topic, "%s; left to the operator", why);
    else
        diagnoses_add(list, HEALTH_PROBLEM, topic,
                      "%s; or in the jig file, hand the check to the operator or waive it", why);
}

static void examine_meter(const struct rig *rig, enum rail rail, const struct spec *spec,
                          struct diagnoses *list)
{
    const struct meter *meter = rig->jig->meters[rail];
    char why[256], topic[128];
    if (!spec_is_bounded(spec))
        return;
    if (!metering_suffices(meter, spec, why, sizeof why)) {
        lacks(rig, spec->check, why, list);
        return;
    }
    TEXT_FORMAT(topic, "%s: %s", rig->module->id, spec->name);
    diagnoses_add(list, HEALTH_OK, topic, "%s reads it to %.2g %s", meter->name,
                  metering_error_at_limit(meter, spec), spec->unit);
}

static void examine_logic(const struct rig *rig, struct diagnoses *list)
{
    const struct module *module = rig->module;
    char why[256];
    if (!rig->jig->meters[RAIL_LOGIC])
        lacks(rig, CHECK_SHORT, "add a meter to the logic rail", list);
    if (!power_spans_supply_range(module, rig->jig, why, sizeof why))
        lacks(rig, CHECK_SUPPLY_RANGE, why, list);
    for (size_t i = 0; i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        double volts;
        if (!spec_is_for(spec, CHECK_SUPPLY_CURRENT) && !spec_is_for(spec, CHECK_SUPPLY_RANGE))
            continue;
        if (power_meets_condition(module, rig->jig, spec, &volts, why, sizeof why))
            examine_meter(rig, RAIL_LOGIC, spec, list);
        else
            lacks(rig, spec->check, why, list);
    }
    const struct spec *high = module_spec(module, "vih_v");
    if (high && rig->jig->signal_v > 0 && rig->jig->signal_v < high->min)
        diagnoses_add(list, HEALTH_WARNING, module->id,
                      "signals of %g V are below its input high voltage of %g V, so a good unit "
                      "may not answer: add a level shifter",
                      rig->jig->signal_v, high->min);
}

static void examine_backlight(const struct rig *rig, size_t led, struct diagnoses *list)
{
    const struct module *module = rig->module;
    for (size_t i = 0; i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        char why[256];
        if (!led_has_spec(&module->leds[led], spec) || !spec_is_bounded(spec))
            continue;
        if (power_led_meets_condition(rig->jig, led, spec, why, sizeof why))
            examine_meter(rig, led_rail(led), spec, list);
        else
            lacks(rig, CHECK_BACKLIGHT, why, list);
    }
}

static void examine_optics(const struct rig *rig, struct diagnoses *list)
{
    const struct jig *jig = rig->jig;
    const struct supply *v0 = jig->supplies[RAIL_CONTRAST];
    bool adjusts = display_makes_vlcd(rig->module) || (v0 && v0->min_v < v0->max_v);
    if (!adjusts || !jig->camera)
        lacks(rig, CHECK_CONTRAST_VOLTAGE, "it takes an adjustable V0 and a camera", list);
    if (!jig->light) {
        lacks(rig, CHECK_RESPONSE, "add a light sensor", list);
        lacks(rig, CHECK_FLICKER, "add a light sensor", list);
    }
    for (enum check check = CHECK_PICTURE; check <= CHECK_COLOR; check++) {
        if (!jig->camera)
            lacks(rig, check, "add a camera", list);
        else if (check == CHECK_SURFACE && !controls_has(jig->controls, CONTROL_SIDE_LAMP))
            lacks(rig, check, "add a side lamp", list);
        else if ((check == CHECK_LUMINANCE || check == CHECK_COLOR) && *rig->uncalibrated)
            lacks(rig, check, rig->uncalibrated, list);
    }
}

static void examine_calibration(const struct rig *rig, struct diagnoses *list)
{
    char topic[128];
    TEXT_FORMAT(topic, "%s: calibration", rig->module->id);
    if (!rig->calibration)
        diagnoses_add(list, HEALTH_WARNING, topic, "%s", rig->uncalibrated);
    else if (rig->is_virtual)
        diagnoses_add(list, HEALTH_OK, topic, "the virtual jig calibrates itself");
    else
        diagnoses_add(list,
                      calibration_days_left(rig->calibration) < EXPIRY_WARNING_DAYS ? HEALTH_WARNING
                                                                                    : HEALTH_OK,
                      topic, "made on %.10s, and expires on %.10s", rig->calibration->date,
                      rig->calibration->expires);
}

static void examine_instruments(const struct rig *rig, struct diagnoses *list)
{
    struct error err;
    struct display *display =
        rig_suits_module(rig, &err) ? display_open(rig->module, rig->jig, &err) : NULL;
    if (!display) {
        diagnoses_add(list, HEALTH_PROBLEM, rig->module->id, "%s", err.message);
        return;
    }
    display_close(display);
    examine_logic(rig, list);
    for (size_t led = 0; led < rig->module->led_count; led++)
        examine_backlight(rig, led, list);
    examine_optics(rig, list);
    examine_calibration(rig, list);
}

static void examine_picture(const struct rig *rig, struct diagnoses *list)
{
    struct error err;
    if (!rig->jig || !rig->jig->camera)
        return;
    struct grader *grader = survey_unit(rig, SURVEY_WHOLE, &err);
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

static void examine_database(const struct rig *rig, const char *path, struct diagnoses *list)
{
    struct error err;
    struct admission admission;
    bool allowed = !plant_is_address(path) || plant_refuse_work(&err);
    struct db *db = allowed ? db_open(path, DB_WRITE, &err) : NULL;
    if (db && inspect_admit(db, rig, &(struct inspection){.serial = "doctor"}, &admission, &err))
        diagnoses_add(list, HEALTH_OK, "database", "%s can take records", path);
    else
        diagnoses_add(list, HEALTH_PROBLEM, "database", "%s", err.message);
    db_close(db);
}

void doctor_examine(const struct rig *rig, const char *database, bool with_camera,
                    struct diagnoses *list)
{
    if (database)
        examine_database(rig, database, list);
    examine_instruments(rig, list);
    if (with_camera)
        examine_picture(rig, list);
}
