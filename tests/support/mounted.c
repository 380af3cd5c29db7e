#include "tests/support/mounted.h"

#include "tests/support/harness.h"

#define MAX_FAULTS 16
#define SETTLED_NS (3 * NS_PER_S)
#define LIGHT_SAMPLES 200 /* whole cycles of both kinds of flicker */

struct mounted mounted_open(const char *module_id, const char *faults,
                            struct virtual_options options)
{
    struct error err;
    const char *list[MAX_FAULTS];
    char *text = xstrdup(faults), *rest = text;
    options.faults = list;
    options.fault_count = 0;
    while (rest && *rest && options.fault_count < MAX_FAULTS)
        list[options.fault_count++] = strsep(&rest, " ");

    struct mounted unit = {.module = module_open(module_id, options.limits_dir, &err)};
    unit.jig = unit.module ? virtual_jig_open(unit.module, &options, &err) : NULL;
    free(text);
    assert_ok(unit.jig, err);
    unit.display = display_open(unit.module, unit.jig, &err);
    assert_ok(unit.display, err);
    unit.vdd_v = module_spec(unit.module, "vdd_v")->typ;
    return unit;
}

void mounted_close(struct mounted *unit)
{
    display_close(unit->display);
    jig_close(unit->jig);
    module_close(unit->module);
}

void mounted_set(struct mounted *unit, enum rail rail, double volts, double limit_ma)
{
    struct error err;
    assert_ok(supply_set(unit->jig->supplies[rail], volts, limit_ma, &err), err);
}

void mounted_power(struct mounted *unit)
{
    double limit_ma = module_spec(unit->module, "trip_ma")->max;
    mounted_set(unit, RAIL_LOGIC, unit->vdd_v, limit_ma);
    if (unit->jig->supplies[RAIL_CONTRAST])
        mounted_set(unit, RAIL_CONTRAST, unit->vdd_v - module_spec(unit->module, "vlcd_v")->typ,
                    limit_ma);
}

void mounted_light(struct mounted *unit)
{
    for (size_t i = 0; i < unit->module->led_count; i++)
        mounted_set(unit, (enum rail)(RAIL_LED1 + i), unit->module->leds[i].drive_v,
                    unit->module->leds[i].drive_ma);
}

void mounted_start(struct mounted *unit)
{
    struct error err;
    mounted_power(unit);
    assert_ok(display_start(unit->display, unit->vdd_v, &err), err);
    mounted_light(unit);
}

struct reading mounted_read(struct mounted *unit, enum rail rail)
{
    struct error err;
    struct reading reading;
    assert_ok(meter_read(unit->jig->meters[rail], &reading, &err), err);
    return reading;
}

void mounted_fill(struct mounted *unit, bool driven)
{
    const struct geometry *geometry = &unit->module->geometry;
    struct error err;
    if (geometry->kind == DISPLAY_CHARACTER) {
        struct page page = {0};
        memset(page.custom, driven ? 0x1F : 0, sizeof page.custom);
        assert_ok(display_show_page(unit->display, &page, &err), err);
        return;
    }
    struct image *image = image_new(geometry->columns, geometry->rows, 3);
    memset(image->pixels, driven ? 255 : 0, (size_t)geometry->columns * (size_t)geometry->rows * 3);
    bool shown = display_show_image(unit->display, image, &err);
    image_free(image);
    assert_ok(shown, err);
}

struct image *mounted_photograph(struct mounted *unit, double exposure, int shrink)
{
    struct error err;
    struct capture capture;
    struct shot shot = {clock_now_ns(unit->jig->clock) + SETTLED_NS, exposure, shrink};
    assert_ok(camera_capture(unit->jig->camera, &shot, &capture, &err), err);
    return capture.image;
}

double mounted_settled_light(struct mounted *unit)
{
    struct error err;
    double samples[LIGHT_SAMPLES], sum = 0;
    clock_sleep_ns(unit->jig->clock, SETTLED_NS);
    assert_ok(light_sensor_start(unit->jig->light, &err), err);
    assert_ok(light_sensor_collect(unit->jig->light, samples, LIGHT_SAMPLES, &err), err);
    for (size_t i = 0; i < LIGHT_SAMPLES; i++)
        sum += samples[i];
    return sum / LIGHT_SAMPLES;
}

void mounted_assert_no_violation(const struct mounted *unit)
{
    struct virtual_audit audit = virtual_jig_audit(unit->jig);
    require(!audit.violations, "%s: %s", unit->module->id, audit.first_violation);
}
