/* Bench instruments that the test serves on a pty, on loopback and as USBTMC. */
#include "tests/kernel/opened.h"

#define BENCH(...)                                                                                 \
    (&(struct mockup_options){CHARACTER_MODULE, "bench-instruments",                               \
                              .edits = {"-camera", "-supply logic.enable",                         \
                                        "supply logic.settle_ms = 0", "supply led1.settle_ms = 0", \
                                        "supply contrast.settle_ms = 0", __VA_ARGS__}})
#define SOON_SILENT "instrument supply.timeout_s = 0.5"

static const char *const ports[][2] = {
    {"instrument supply.port = {pty}", "instrument multimeter.port = {tcp}"},
    {"instrument supply.port = {tcp}", "instrument multimeter.port = /dev/usbtmc0"},
    {"instrument supply.port = /dev/usbtmc0", "instrument multimeter.port = {pty}"},
};
static struct error err;

static void a_supply_and_a_multimeter_work_over_each_transport(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(ports); i++) {
        struct mockup_options options = *BENCH(ports[i][0], ports[i][1]);
        options.fault = "idd=1.37mA";
        struct opened opened = open_on_mockup(&options);
        struct meter *meter = opened.jig->meters[RAIL_LOGIC];
        assert_contains(opened.jig->supplies[RAIL_LOGIC]->name, "channel 1 of RIGOL");
        assert_contains(meter->name, "34461A,SAMPLE0003");
        assert_ok(supply_set(opened.jig->supplies[RAIL_LOGIC], 5.009, 25, &err), err);
        struct mockup_state now = mockup_get_state(opened.mockup);
        assert_near(now.rail_v[RAIL_LOGIC], 5.00, 1e-9);
        assert_near(now.rail_limit_ma[RAIL_LOGIC], 25, 1e-9);

        struct meter_reading reading;
        assert_ok(meter_read(meter, &reading, &err), err);
        assert_near(reading.current_ma, 1.37, 0.01);
        assert_true(isnan(reading.volts) && !reading.over_range);
        assert_near(meter->current_ma.floor, 0.025, 1e-9);
        mockup_set_trouble(opened.mockup, (struct mockup_trouble){.extra_ma = 150});
        assert_ok(meter_read(meter, &reading, &err), err);
        assert_true(reading.over_range && reading.current_ma == 100);
        close_safely(opened);
    }
}

static void a_siglent_sets_measures_and_goes_below_ground(void **state)
{
    (void)state;
    struct opened opened = open_on_mockup(BENCH(
        "instrument siglent.profile = siglent-spd3303x", "instrument siglent.port = {tcp}",
        "instrument siglent.measure_wait_ms = 0", "supply contrast.instrument = siglent",
        "supply contrast.channel = 1", "supply contrast.reversed = yes",
        "supply contrast.min_v = -3", "supply contrast.max_v = 0",
        "supply led1.instrument = siglent", "-meter led1.device", "-meter led1.address",
        "-meter led1.shunt_ohm", "-meter led1.shunt_tolerance_percent", "meter led1.type = scpi",
        "meter led1.instrument = siglent", "meter led1.channel = 2"));
    struct supply **supplies = opened.jig->supplies;
    assert_ok(supply_set(supplies[RAIL_LOGIC], 5, 25, &err), err);
    assert_ok(supply_set(supplies[RAIL_CONTRAST], -1.5, 10, &err), err);
    assert_ok(supply_set(supplies[RAIL_LED1], 3.5, 10, &err), err);
    assert_near(mockup_get_state(opened.mockup).rail_v[RAIL_CONTRAST], -1.5, 1e-9);
    struct meter_reading reading;
    assert_ok(meter_read(opened.jig->meters[RAIL_LED1], &reading, &err), err);
    assert_near(reading.current_ma, 10, 0.5);
    assert_true(reading.volts > 2.5 && reading.volts < 3.5);
    assert_near(opened.jig->meters[RAIL_LED1]->current_ma.floor, 10, 1e-9);
    close_safely(opened);
}

static void a_setting_that_did_not_take_keeps_the_output_off(void **state)
{
    (void)state;
    struct opened opened = open_on_mockup(BENCH(NULL));
    struct supply *logic = opened.jig->supplies[RAIL_LOGIC];
    mockup_set_trouble(opened.mockup, (struct mockup_trouble){.instrument_max_v = 3});
    assert_station_error(supply_set(logic, 5, 25, &err), err, "reports -222,\"Data out of range\"");
    mockup_set_trouble(opened.mockup, (struct mockup_trouble){.instruments_ignore_volts = true});
    assert_station_error(supply_set(logic, 5, 25, &err), err, "set to 0 V after being sent 5 V");
    assert_station_error(supply_set(logic, 5.6, 25, &err), err, "cannot be set to 5.6 V");
    assert_false(mockup_get_state(opened.mockup).channel_is_on[RAIL_LOGIC]);
    close_safely(opened);
}

static void a_wrong_profile_or_command_is_found_on_opening(void **state)
{
    (void)state;
    const struct mockup_trouble none = {0};
    assert_will_not_open(BENCH("instrument supply.identity = SPD3303"), none,
                         "answers as 'RIGOL TECHNOLOGIES,DP832");
    assert_will_not_open(BENCH("instrument supply.setup = :BEEP"), none, "Undefined header");
    assert_will_not_open(BENCH("instrument supply.get_output = *IDN?"), none, "did not switch off");
    assert_will_not_open(BENCH(NULL), (struct mockup_trouble){.instruments_are_gone = true},
                         "is missing: switch the instrument on");
}

static void a_silent_supply_is_named_and_goes_off_once_it_listens_again(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(ports); i++) {
        struct opened opened = open_on_mockup(BENCH(ports[i][0], SOON_SILENT));
        struct supply *logic = opened.jig->supplies[RAIL_LOGIC];
        assert_ok(supply_set(logic, 5, 25, &err), err);
        mockup_set_trouble(opened.mockup, (struct mockup_trouble){.instruments_are_silent = true});
        assert_station_error(supply_set(logic, 4.5, 25, &err), err, "in 0.5 s: check");
        assert_contains(err.message, "DP832");
        mockup_set_trouble(opened.mockup, (struct mockup_trouble){0});
        close_safely(opened);
    }
}

static void relays_cut_the_rails_of_an_unplugged_supply(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(ports); i++) {
        struct opened opened = open_on_mockup(BENCH(ports[i][0], "supply logic.enable = 19"));
        assert_ok(supply_set(opened.jig->supplies[RAIL_LOGIC], 5, 25, &err), err);
        assert_ok(supply_set(opened.jig->supplies[RAIL_LED1], 3.5, 25, &err), err);
        mockup_set_trouble(opened.mockup, (struct mockup_trouble){.instruments_are_gone = true});
        assert_station_error(supply_set(opened.jig->supplies[RAIL_LED1], 3, 25, &err), err,
                             "check the instrument's power and its cable");
        close_safely(opened);
    }
}

static void closing_goes_on_past_a_rail_that_will_not_go_off(void **state)
{
    (void)state;
    struct opened opened = open_on_mockup(BENCH("supply logic.enable = 19", "-supply led1.enable"));
    struct supply *led = opened.jig->supplies[RAIL_LED1];
    assert_ok(supply_set(opened.jig->supplies[RAIL_LOGIC], 5, 25, &err), err);
    assert_ok(supply_set(led, 3.5, 25, &err), err);
    mockup_set_trouble(opened.mockup, (struct mockup_trouble){.instruments_are_gone = true});
    assert_station_error(supply_off(led, &err), err, "DP832");
    jig_close(opened.jig);
    assert_false(mockup_get_state(opened.mockup).audit.rail_on[RAIL_LOGIC]);
    assert_true(mockup_get_state(opened.mockup).audit.rail_on[RAIL_LED1]);

    mockup_set_trouble(opened.mockup, (struct mockup_trouble){0});
    opened.jig = real_jig_open(mockup_jig_path(opened.mockup), NULL, &err);
    assert_ok(opened.jig, err);
    mockup_assert_safe(opened.mockup);
    close_safely(opened);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_supply_and_a_multimeter_work_over_each_transport),
        cmocka_unit_test(a_siglent_sets_measures_and_goes_below_ground),
        cmocka_unit_test(a_setting_that_did_not_take_keeps_the_output_off),
        cmocka_unit_test(a_wrong_profile_or_command_is_found_on_opening),
        cmocka_unit_test(a_silent_supply_is_named_and_goes_off_once_it_listens_again),
        cmocka_unit_test(relays_cut_the_rails_of_an_unplugged_supply),
        cmocka_unit_test(closing_goes_on_past_a_rail_that_will_not_go_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
