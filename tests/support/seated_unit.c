#include "tests/support/seated_unit.h"

#include "tests/support/harness.h"

#define MAX_FAULTS 16
#define SETTLED_NS (3 * NS_PER_S)
#define LIGHT_SAMPLES 200 /* whole cycles of both kinds of flicker */

struct seated_unit seated_open(const char *module_id, const char *faults,
                               struct virtual_options options)
{
    struct error err;
    const char *list[MAX_FAULTS];
    char *text = xstrdup(faults), *rest = text;
    options.faults = list;
    options.fault_count = 0;
    while (rest && *rest && options.fault_count < MAX_FAULTS)
        list[options.fault_count++] = strsep(&rest, " ");

    struct seated_unit unit = {.module = module_open(module_id, options.limits_dir, &err)};
    unit.jig = unit.module ? virtual_jig_open(unit.module, &options, &err) : NULL;
    free(text);
    assert_ok(unit.jig, err);
    unit.display = display_open(unit.module, unit.jig, &err);
    assert_ok(unit.display, err);
    unit.vdd_v = module_spec(unit.module, "vdd_v")->typ;
    return unit;
}

void seated_close(struct seated_unit *unit)
{
    display_close(unit->display);
    jig_close(unit->jig);
    module_close(unit->module);
}

void seated_set(struct seated_unit *unit, enum rail rail, double volts, double limit_ma)
{
    struct error err;
    assert_ok(supply_set(unit->jig->supplies[rail], volts, limit_ma, &err), err);
}

void seated_power(struct seated_unit *unit)
{
    double limit_ma = module_spec(unit->module, "trip_ma")->max;
    seated_set(unit, RAIL_LOGIC, unit->vdd_v, limit_ma);
    if (unit->jig->supplies[RAIL_CONTRAST])
        seated_set(unit, RAIL_CONTRAST, unit->vdd_v - module_spec(unit->module, "vlcd_v")->typ,
                   limit_ma);
}

void seated_light(struct seated_unit *unit)
{
    for (size_t i = 0; i < unit->module->led_count; i++)
        seated_set(unit, (enum rail)(RAIL_LED1 + i), unit->module->leds[i].drive_v,
                   unit->module->leds[i].drive_ma);
}

void seated_start(struct seated_unit *unit)
{
    struct error err;
    seated_power(unit);
    assert_ok(display_start(unit->display, unit->vdd_v, &err), err);
    seated_light(unit);
}

struct meter_reading seated_read(struct seated_unit *unit, enum rail rail)
{
    struct error err;
    struct meter_reading reading;
    assert_ok(meter_read(unit->jig->meters[rail], &reading, &err), err);
    return reading;
}

void seated_fill(struct seated_unit *unit, bool driven)
{
    const struct geometry *geometry = &unit->module->geometry;
    struct error err;
    if (!geometry->color_stripes) {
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

struct image *seated_photograph(struct seated_unit *unit, double exposure, int shrink)
{
    struct error err;
    struct capture capture;
    struct shot shot = {clock_now_ns(unit->jig->clock) + SETTLED_NS, exposure, shrink};
    assert_ok(camera_capture(unit->jig->camera, &shot, &capture, &err), err);
    return capture.image;
}

double seated_settled_light(struct seated_unit *unit)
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

void seated_assert_no_violation(const struct seated_unit *unit)
{
    struct virtual_audit audit = virtual_jig_audit(unit->jig);
    require(!audit.violations, "%s: %s", unit->module->id, audit.first_violation);
}
