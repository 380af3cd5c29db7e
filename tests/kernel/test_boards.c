/* GPIO, the shunt meters and the DACs, through libgpiod and i2c-dev. */
#include <errno.h>

#include "base/file.h"
#include "base/text/text.h"
#include "fixtures/controllers/display.h"
#include "tests/kernel/opened.h"

#define BOARDS_ONLY "-camera", "-light"

static const struct mockup_options reference = {CHARACTER_MODULE, .edits = {BOARDS_ONLY}};
static struct error err;

static void assert_interface_works(const struct mockup_options *options, double vdd_v)
{
    struct opened opened = open_on_mockup(options);
    struct display *display = display_open(mockup_module(opened.mockup), opened.jig, &err);
    assert_ok(display, err);
    assert_ok(supply_set(opened.jig->supplies[RAIL_LOGIC], vdd_v, 20, &err), err);
    struct interface_report report;
    struct findings findings = {0};
    assert_ok(display_start(display, vdd_v, &err), err);
    assert_ok(display_test_interface(display, &report, &findings, &err), err);
    require(findings.count == 0, "%s", findings.items[0].detail);
    assert_int_equal(report.answered, report.can_answer);
    display_close(display);
    close_safely(opened); /* with the rail on and the lines driven */
}

static void a_parallel_bus_turns_round_through_its_level_shifter(void **state)
{
    (void)state;
    assert_interface_works(&reference, 5);
    assert_interface_works(
        &(struct mockup_options){CHARACTER_MODULE,
                                 .edits = {BOARDS_ONLY, "bus.type = parallel4", "-bus.db0",
                                           "-bus.db1", "-bus.db2", "-bus.db3"}},
        5);
}

static void i2c_works_bit_banged_and_through_i2c_dev(void **state)
{
    (void)state;
    assert_interface_works(&(struct mockup_options){"COG1602A", .edits = {BOARDS_ONLY}}, 3);
    assert_interface_works(
        &(struct mockup_options){
            "COG1602A", .edits = {BOARDS_ONLY, "bus.device = /dev/i2c-3", "-bus.scl", "-bus.sda"}},
        3);
}

static void spidev_carries_frames_both_ways(void **state)
{
    (void)state;
    struct opened opened = open_on_mockup(&(struct mockup_options){
        "COG-T430MBWO-02", .edits = {BOARDS_ONLY, "-video", "bus.device = /dev/spidev0.0",
                                     "-bus.scl", "-bus.sda", "-bus.sdo", "-bus.csb"}});
    assert_ok(supply_set(opened.jig->supplies[RAIL_LOGIC], 3.3, 150, &err), err);
    clock_sleep_ns(opened.jig->clock, 150 * NS_PER_MS);
    const struct spi_format format = {3, 1000000};
    uint8_t id[5], in[2];
    for (size_t i = 0; i < sizeof id; i++) {
        const uint8_t frames[][2] = {{0x20, 0xA1}, {0x00, (uint8_t)i}, {0xC0, 0x00}};
        for (size_t j = 0; j < COUNT_OF(frames); j++)
            assert_ok(spi_transfer(opened.jig->spi, format, frames[j], in, 2, &err), err);
        id[i] = in[1];
    }
    assert_non_null(memmem(id, sizeof id, "\x01\x8B\x80\x09", 4));
    close_safely(opened);
}

static void a_silent_module_is_no_answer_but_a_silent_meter_is_our_fault(void **state)
{
    (void)state;
    struct opened opened = open_on_mockup(&(struct mockup_options){
        "COG1602A", .edits = {BOARDS_ONLY, "bus.device = /dev/i2c-3", "-bus.scl", "-bus.sda"}});
    mockup_set_trouble(opened.mockup, (struct mockup_trouble){.missing_address = 0x3E});
    assert_false(i2c_transfer(opened.jig->i2c, 0x3E, (uint8_t[]){0, 1}, 2, NULL, 0, &err));
    assert_int_equal(err.kind, ERROR_NO_ANSWER);
    mockup_set_trouble(opened.mockup, (struct mockup_trouble){.missing_address = 0x40});
    struct meter_reading reading;
    assert_station_error(meter_read(opened.jig->meters[RAIL_LOGIC], &reading, &err), err,
                         "INA228 at 0x40 on /dev/i2c-1 does not answer: check");
    close_safely(opened);
}

static struct meter_reading read_with_extra(struct opened opened, double extra_ma)
{
    struct meter_reading reading;
    mockup_set_trouble(opened.mockup, (struct mockup_trouble){.extra_ma = extra_ma});
    assert_ok(meter_read(opened.jig->meters[RAIL_LOGIC], &reading, &err), err);
    return reading;
}

static void both_meters_read_microamperes_and_know_their_range(void **state)
{
    (void)state;
    const struct {
        const char *type;
        double full_scale_ma, floor_ma;
    } chips[] = {{"meter logic.type = ina226", 8.192, 0.01276},
                 {"meter logic.type = ina228", 16.384, 0.00138}};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        struct opened opened = open_on_mockup(&(struct mockup_options){
            "COG1602A", .edits = {BOARDS_ONLY, chips[i].type}, .fault = "empty-socket"});
        struct meter *meter = opened.jig->meters[RAIL_LOGIC];
        assert_near(meter->current_ma.floor, chips[i].floor_ma, 0.00001);
        assert_ok(supply_set(opened.jig->supplies[RAIL_LOGIC], 3, 20, &err), err);
        struct meter_reading reading = read_with_extra(opened, 0.160);
        assert_near(reading.current_ma, 0.160, 0.001); /* without the 3 µA that VBUS takes */
        assert_near(reading.volts, 3, 0.006);
        assert_near(read_with_extra(opened, -0.012).current_ma, -0.012, 0.001);
        assert_false(read_with_extra(opened, 0.98 * chips[i].full_scale_ma).over_range);
        assert_true(read_with_extra(opened, chips[i].full_scale_ma).over_range);
        assert_true(read_with_extra(opened, 500).over_range);

        mockup_set_trouble(opened.mockup, (struct mockup_trouble){.extra_ma = -1});
        assert_station_error(meter_read(meter, &reading, &err), err, "swap its IN+ and IN-");
        close_safely(opened);
    }
}

static void a_meter_that_never_finishes_gives_no_reading(void **state)
{
    (void)state;
    struct opened opened = open_on_mockup(&reference);
    mockup_set_trouble(opened.mockup, (struct mockup_trouble){.meters_never_finish = true});
    struct meter_reading reading;
    assert_station_error(meter_read(opened.jig->meters[RAIL_LED1], &reading, &err), err,
                         "never finished");
    close_safely(opened);
}

static void a_dac_never_goes_beyond_what_was_asked(void **state)
{
    (void)state;
    const char *const slopes[][2] = {
        {"supply contrast.zero_v = -3.3", "supply contrast.full_v = 3.3"},
        {"supply contrast.zero_v = 3.3", "supply contrast.full_v = -3.3"}};
    const double step_v = 6.6 / 4095, targets_v[] = {-3.3, -1.5, -0.001, 0.7771, 3.3};
    for (size_t i = 0; i < COUNT_OF(slopes); i++) {
        struct opened opened = open_on_mockup(&(struct mockup_options){
            CHARACTER_MODULE, .edits = {BOARDS_ONLY, slopes[i][0], slopes[i][1]}});
        struct supply **supplies = opened.jig->supplies;
        assert_ok(supply_set(supplies[RAIL_LOGIC], 5, 25, &err), err);
        assert_near(mockup_get_state(opened.mockup).rail_limit_ma[RAIL_LOGIC], 25, 0.01);
        for (size_t j = 0; j < COUNT_OF(targets_v); j++) {
            assert_ok(supply_set(supplies[RAIL_CONTRAST], targets_v[j], 5, &err), err);
            double volts = mockup_get_state(opened.mockup).rail_v[RAIL_CONTRAST];
            assert_near(volts, targets_v[j], step_v);
            assert_true(fabs(volts) <= fabs(targets_v[j]) + 1e-9);
        }
        assert_station_error(supply_set(supplies[RAIL_CONTRAST], 3.4, 5, &err), err,
                             "cannot be set");
        assert_station_error(supply_set(supplies[RAIL_LOGIC], NAN, 5, &err), err, "cannot be set");
        close_safely(opened);
    }
}

static void a_fixed_rail_refuses_to_give_more_than_was_asked(void **state)
{
    (void)state;
    struct opened opened = open_on_mockup(&(struct mockup_options){
        "WH2004A-CFH-JT", .edits = {BOARDS_ONLY, "supply led2.enable = 22 active-low"}});
    struct supply *green = opened.jig->supplies[RAIL_LED2];
    assert_station_error(supply_set(green, 3.5, 50, &err), err, "cannot be set to 3.5 V");
    assert_false(mockup_get_state(opened.mockup).audit.rail_on[RAIL_LED2]);
    assert_ok(supply_set(green, 5, 50, &err), err);
    assert_true(mockup_get_state(opened.mockup).audit.rail_on[RAIL_LED2]);
    close_safely(opened);
}

static void switches_and_lamps_follow_their_polarity(void **state)
{
    (void)state;
    struct opened opened = open_on_mockup(&reference);
    struct controls *controls = opened.jig->controls;
    for (int acted = 0; acted <= 1; acted++) {
        mockup_set_trouble(opened.mockup, (struct mockup_trouble){.lid_is_open = acted,
                                                                  .start_is_pressed = acted});
        bool closed, pressed;
        assert_ok(controls_get(controls, CONTROL_LID_CLOSED, &closed, &err), err);
        assert_ok(controls_get(controls, CONTROL_START, &pressed, &err), err);
        assert_true(closed == !acted && pressed == acted);
    }
    assert_ok(controls_set(controls, CONTROL_FAIL_LAMP, true, &err), err);
    assert_ok(controls_set(controls, CONTROL_SIDE_LAMP, true, &err), err);
    jig_close(opened.jig);
    struct mockup_state left = mockup_get_state(opened.mockup);
    assert_true(left.lamps[CONTROL_FAIL_LAMP]);
    assert_false(left.lamps[CONTROL_PASS_LAMP] || left.lamps[CONTROL_SIDE_LAMP]);
    mockup_close(opened.mockup);
}

static void a_lost_dac_does_not_keep_any_rail_on(void **state)
{
    (void)state;
    struct opened opened = open_on_mockup(&reference);
    assert_ok(supply_set(opened.jig->supplies[RAIL_LOGIC], 5, 25, &err), err);
    assert_ok(supply_set(opened.jig->supplies[RAIL_LED1], 3.5, 25, &err), err);
    mockup_set_trouble(opened.mockup, (struct mockup_trouble){.missing_address = 0x64});
    assert_station_error(supply_set(opened.jig->supplies[RAIL_LED1], 3.4, 25, &err), err, "0x64");
    close_safely(opened);
}

static void what_will_not_open_is_named_with_its_cure(void **state)
{
    (void)state;
    assert_will_not_open(&reference, (struct mockup_trouble){.gpio_is_gone = true},
                         "/dev/gpiochip0 is missing: plug the GPIO board in");
    assert_will_not_open(&reference, (struct mockup_trouble){.open_error = EACCES},
                         "no permission to use /dev/gpiochip0: install the udev rules");
    assert_will_not_open(&reference, (struct mockup_trouble){.missing_address = 0x62},
                         "[supply contrast] the MCP4725 at 0x62 on /dev/i2c-1 does not answer");
    assert_will_not_open(&reference, (struct mockup_trouble){.address_with_driver = 0x41},
                         "a kernel driver holds address 0x41");
    assert_will_not_open(&reference, (struct mockup_trouble){.meters_are_swapped = true},
                         "[meter logic] the INA228 at 0x40 on /dev/i2c-1 is another chip");
    assert_will_not_open(
        &(struct mockup_options){CHARACTER_MODULE, .edits = {"controls.start = other:3"}},
        (struct mockup_trouble){0}, "no GPIO chip is labelled 'other' (this computer has 'mockup:");
}

static void a_jig_is_held_by_one_opener_whichever_file_names_it(void **state)
{
    (void)state;
    struct opened opened = open_on_mockup(&reference);
    assert_ok(supply_set(opened.jig->supplies[RAIL_LOGIC], 5, 25, &err), err);
    struct bytes text = {0};
    assert_ok(file_read(mockup_jig_path(opened.mockup), MEBIBYTE, &text, &err), err);
    const char *copy = scratch_file("copy.ini", text.data);
    bytes_free(&text);
    assert_station_error(real_jig_open(copy, NULL, &err), err, "is in use: process ");
    assert_station_error(real_jig_probe(copy, &(struct device_reports){0}, &err), err, "is in use");
    assert_true(mockup_get_state(opened.mockup).audit.rail_on[RAIL_LOGIC]);
    jig_close(opened.jig);
    opened.jig = real_jig_open(copy, NULL, &err);
    assert_ok(opened.jig, err);
    close_safely(opened);
}

static void a_probe_reports_every_fault_and_what_works(void **state)
{
    (void)state;
    struct mockup *mockup = mockup_open(&(struct mockup_options){.module = CHARACTER_MODULE});
    mockup_set_trouble(mockup,
                       (struct mockup_trouble){.missing_address = 0x60, .camera_is_gone = true});
    struct device_reports reports = {0};
    assert_ok(real_jig_probe(mockup_jig_path(mockup), &reports, &err), err);
    char working[256] = "", broken[256] = "";
    for (size_t i = 0; i < reports.count; i++)
        text_append(reports.items[i].works ? working : broken, sizeof working, "[%s]",
                    reports.items[i].section);
    assert_string_equal(broken, "[supply logic][camera]");
    assert_string_equal(working, "[bus][supply led1][supply contrast][meter logic][meter led1]"
                                 "[controls][light]");
    free(reports.items);
    close_safely((struct opened){mockup, NULL});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_parallel_bus_turns_round_through_its_level_shifter),
        cmocka_unit_test(i2c_works_bit_banged_and_through_i2c_dev),
        cmocka_unit_test(spidev_carries_frames_both_ways),
        cmocka_unit_test(a_silent_module_is_no_answer_but_a_silent_meter_is_our_fault),
        cmocka_unit_test(both_meters_read_microamperes_and_know_their_range),
        cmocka_unit_test(a_meter_that_never_finishes_gives_no_reading),
        cmocka_unit_test(a_dac_never_goes_beyond_what_was_asked),
        cmocka_unit_test(a_fixed_rail_refuses_to_give_more_than_was_asked),
        cmocka_unit_test(switches_and_lamps_follow_their_polarity),
        cmocka_unit_test(a_lost_dac_does_not_keep_any_rail_on),
        cmocka_unit_test(what_will_not_open_is_named_with_its_cure),
        cmocka_unit_test(a_jig_is_held_by_one_opener_whichever_file_names_it),
        cmocka_unit_test(a_probe_reports_every_fault_and_what_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
