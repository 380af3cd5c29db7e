/* Whichever call to a bus or an instrument fails, the station says so and the rails end up off. */
#include "tests/support/harness.h"

#include "tests/support/tryout.h"

typedef void opener(struct tryout *, const struct module *, const char *, struct virtual_options);

/* The parallel bus takes 10,000 calls to test, so there the other supply voltages are left out. */
static void open_short(struct tryout *tryout, const struct module *module, const char *fault,
                       struct virtual_options options)
{
    tryout_open(tryout, module, fault, options);
    struct jig *jig = tryout->setup.jig;
    if (jig->bus != BUS_PARALLEL8)
        return;
    jig->supplies[RAIL_LOGIC]->min_v = jig->supplies[RAIL_LOGIC]->max_v = 5;
    jig->fallbacks[CHECK_SUPPLY_RANGE] = (struct fallback){CHECK_WAIVED, "a short run"};
}

static void fail_call(opener *open, const char *id, const char *bus, size_t call)
{
    struct tryout tryout;
    open(&tryout, tryout_module(id), NULL, (struct virtual_options){.bus = bus, .fail_call = call});
    const struct record *record = tryout_run(&tryout);
    require(record->verdict == VERDICT_ERROR, "%s on %s, call %zu: %s (%s)", id, bus, call,
            verdict_names[record->verdict], record->reason);
    tryout_close(&tryout);
}

static void every_call_of_a_short_run(void **state)
{
    (void)state;
    static const char *const runs[][2] = {{"AH1602B-TMI-JT", "parallel8"},
                                          {"COG1602A", "i2c"},
                                          {"COG1602A", "spi"},
                                          {"COG-T430MBWO-02", "spi"}};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        struct tryout tryout;
        open_short(&tryout, tryout_module(runs[i][0]), NULL,
                   (struct virtual_options){.bus = runs[i][1]});
        tryout_expect(&tryout, VERDICT_PASS, "");
        size_t calls = virtual_jig_audit(tryout.setup.jig).calls;
        tryout_close(&tryout);
        print_message("%s on %s: %zu calls\n", runs[i][0], runs[i][1], calls);
        for (size_t call = 1; call <= calls; call++)
            fail_call(open_short, runs[i][0], runs[i][1], call);
    }
}

static struct tryout spied;
static struct camera_ops camera_ops;
static struct light_sensor_ops sensor_ops;
static struct {
    LIST_OF(size_t);
} optical_calls;

static void note_call(void)
{
    *LIST_APPEND(&optical_calls) = virtual_jig_audit(spied.setup.jig).calls + 1;
}

static bool spy_capture(struct camera *camera, const struct shot *shot, struct capture *capture,
                        struct error *err)
{
    note_call();
    return camera_ops.capture(camera, shot, capture, err);
}

static bool spy_start(struct light_sensor *sensor, struct error *err)
{
    note_call();
    return sensor_ops.start(sensor, err);
}

static bool spy_collect(struct light_sensor *sensor, double *samples, size_t count,
                        struct error *err)
{
    note_call();
    return sensor_ops.collect(sensor, samples, count, err);
}

static void every_call_to_the_camera_and_the_light_sensor(void **state)
{
    (void)state;
    tryout_open_whole(&spied, tryout_module("AH1602B-TMI-JT"), NULL, (struct virtual_options){0});
    struct jig *jig = spied.setup.jig;
    camera_ops = *jig->camera->ops;
    sensor_ops = *jig->light->ops;
    jig->camera->ops = &(const struct camera_ops){spy_capture};
    jig->light->ops = &(const struct light_sensor_ops){spy_start, spy_collect};
    tryout_expect(&spied, VERDICT_PASS, "");
    tryout_close(&spied);
    assert_true(optical_calls.count > 10);
    for (size_t i = 0; i < optical_calls.count; i++)
        fail_call(tryout_open_whole, "AH1602B-TMI-JT", "parallel8", optical_calls.items[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_call_of_a_short_run),
        cmocka_unit_test(every_call_to_the_camera_and_the_light_sensor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
