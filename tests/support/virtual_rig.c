#include "tests/support/virtual_rig.h"

#include "tests/support/harness.h"

#define MAX_FAULTS 16
#define SETTLED_NS (3 * NS_PER_S)
#define LIGHT_SAMPLES 200 /* whole cycles of both kinds of flicker */

struct rig rig_open(const char *module_id, const char *faults, struct virtual_options options)
{
    struct error err;
    const char *list[MAX_FAULTS];
    char *text = xstrdup(faults), *rest = text;
    options.faults = list;
    options.fault_count = 0;
    while (rest && *rest && options.fault_count < MAX_FAULTS)
        list[options.fault_count++] = strsep(&rest, " ");

    struct rig rig = {.module = module_open(module_id, options.limits_dir, &err)};
    rig.jig = rig.module ? virtual_jig_open(rig.module, &options, &err) : NULL;
    free(text);
    assert_ok(rig.jig, err);
    rig.display = display_open(rig.module, rig.jig, &err);
    assert_ok(rig.display, err);
    rig.vdd_v = module_spec(rig.module, "vdd_v")->typ;
    return rig;
}

void rig_close(struct rig *rig)
{
    display_close(rig->display);
    jig_close(rig->jig);
    module_close(rig->module);
}

void rig_set(struct rig *rig, enum rail rail, double volts, double limit_ma)
{
    struct error err;
    assert_ok(supply_set(rig->jig->supplies[rail], volts, limit_ma, &err), err);
}

void rig_power(struct rig *rig)
{
    double limit_ma = module_spec(rig->module, "trip_ma")->max;
    rig_set(rig, RAIL_LOGIC, rig->vdd_v, limit_ma);
    if (rig->jig->supplies[RAIL_CONTRAST])
        rig_set(rig, RAIL_CONTRAST, rig->vdd_v - module_spec(rig->module, "vlcd_v")->typ, limit_ma);
}

void rig_light(struct rig *rig)
{
    for (size_t i = 0; i < rig->module->led_count; i++)
        rig_set(rig, (enum rail)(RAIL_LED1 + i), rig->module->leds[i].drive_v,
                rig->module->leds[i].drive_ma);
}

void rig_start(struct rig *rig)
{
    struct error err;
    rig_power(rig);
    assert_ok(display_start(rig->display, rig->vdd_v, &err), err);
    rig_light(rig);
}

struct reading rig_read(struct rig *rig, enum rail rail)
{
    struct error err;
    struct reading reading;
    assert_ok(meter_read(rig->jig->meters[rail], &reading, &err), err);
    return reading;
}

void rig_fill(struct rig *rig, bool driven)
{
    const struct geometry *geometry = &rig->module->geometry;
    struct error err;
    if (geometry->kind == DISPLAY_CHARACTER) {
        struct page page = {0};
        memset(page.custom, driven ? 0x1F : 0, sizeof page.custom);
        assert_ok(display_show_page(rig->display, &page, &err), err);
        return;
    }
    struct image *image = image_new(geometry->columns, geometry->rows, 3);
    memset(image->pixels, driven ? 255 : 0, (size_t)geometry->columns * (size_t)geometry->rows * 3);
    bool shown = display_show_image(rig->display, image, &err);
    image_free(image);
    assert_ok(shown, err);
}

struct image *rig_photograph(struct rig *rig, double exposure, int shrink)
{
    struct error err;
    struct capture capture;
    struct shot shot = {clock_now_ns(rig->jig->clock) + SETTLED_NS, exposure, shrink};
    assert_ok(camera_capture(rig->jig->camera, &shot, &capture, &err), err);
    return capture.image;
}

double rig_settled_light(struct rig *rig)
{
    struct error err;
    double samples[LIGHT_SAMPLES], sum = 0;
    clock_sleep_ns(rig->jig->clock, SETTLED_NS);
    assert_ok(light_sensor_start(rig->jig->light, &err), err);
    assert_ok(light_sensor_collect(rig->jig->light, samples, LIGHT_SAMPLES, &err), err);
    for (size_t i = 0; i < LIGHT_SAMPLES; i++)
        sum += samples[i];
    return sum / LIGHT_SAMPLES;
}

void rig_assert_no_violation(const struct rig *rig)
{
    struct virtual_audit audit = virtual_jig_audit(rig->jig);
    require(!audit.violations, "%s: %s", rig->module->id, audit.first_violation);
}
