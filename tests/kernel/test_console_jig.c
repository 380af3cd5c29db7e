/* The console's thread on a real jig, behind the kernel's interfaces. */
#include "fixtures/real_jig.h"
#include "station/web/console/worker.h"
#include "tests/kernel/mockup.h"
#include "tests/support/harness.h"

#define MODULE "AH1602B-TMI-JT"
#define POLL_NS (5 * NS_PER_MS)
#define SEVERAL_POLLS_NS (200 * NS_PER_MS)
#define MOST_POLLS 6000

struct station {
    struct mockup *mockup;
    struct server_options options;
    struct shared_state *shared;
    struct preview *preview;
    struct worker *worker;
};

static void start(struct station *station)
{
    struct error err;
    station->mockup = mockup_open(&(struct mockup_options){MODULE, .edits = {"-light"}});
    station->options = (struct server_options){.db_path = scratch_path("console.db"),
                                               .jig = mockup_jig_path(station->mockup)};
    station->shared = shared_state_new();
    station->preview = preview_new();
    station->worker = worker_start(&station->options, station->shared, station->preview, &err);
    assert_ok(station->worker, err);
}

static void stop(struct station *station)
{
    shared_state_stop(station->shared);
    worker_join(station->worker);
    mockup_assert_safe(station->mockup);
    preview_free(station->preview);
    shared_state_free(station->shared);
    mockup_close(station->mockup);
}

static void await(struct station *station, bool (*has_come)(struct station *))
{
    for (int polls = 0; !has_come(station); polls++) {
        require(polls < MOST_POLLS, "it never came");
        clock_sleep_ns(&CLOCK_REAL, POLL_NS);
    }
}

static void hold(struct station *station, struct mockup_trouble trouble)
{
    mockup_set_trouble(station->mockup, trouble);
    clock_sleep_ns(&CLOCK_REAL, SEVERAL_POLLS_NS);
}

static bool has_heard_a_press(struct station *station)
{
    json_t *presses = shared_state_member(station->shared, "presses");
    bool heard = json_integer_value(presses) > 0;
    json_decref(presses);
    return heard;
}

static bool hears_the_next_press(struct station *station)
{
    hold(station, (struct mockup_trouble){0});
    hold(station, (struct mockup_trouble){.start_is_pressed = true});
    return has_heard_a_press(station);
}

static bool is_free(struct station *station)
{
    struct error err;
    struct jig *jig = real_jig_open(station->options.jig, NULL, &err);
    bool opened = jig != NULL;
    jig_close(jig);
    return opened;
}

static bool is_lit(struct station *station)
{
    return mockup_get_state(station->mockup).audit.rail_on[RAIL_LED1];
}

static void the_foot_switch_counts_a_fresh_press_with_the_lid_closed(void **state)
{
    (void)state;
    struct station station;
    start(&station);
    assert_true(is_free(&station));
    hold(&station, (struct mockup_trouble){.start_is_pressed = true});
    shared_state_publish(station.shared, json_pack("{s{ss}}", "choice", "module", MODULE));
    hold(&station, (struct mockup_trouble){.start_is_pressed = true});
    hold(&station, (struct mockup_trouble){.lid_is_open = true});
    hold(&station, (struct mockup_trouble){.lid_is_open = true, .start_is_pressed = true});
    assert_false(has_heard_a_press(&station));
    await(&station, hears_the_next_press);

    assert_false(is_free(&station));
    shared_state_publish(station.shared, json_pack("{sn}", "choice"));
    await(&station, is_free);
    stop(&station);
}

static void stopping_cuts_the_power_of_a_test_and_of_the_live_camera(void **state)
{
    (void)state;
    for (enum activity activity = ACTIVITY_TEST; activity <= ACTIVITY_CAMERA; activity++) {
        struct station station;
        struct error err;
        start(&station);
        const struct job job = {activity, MODULE, .inspection = {.serial = "S1"}};
        assert_ok(shared_state_start(station.shared, &job, &err), err);
        await(&station, is_lit);
        stop(&station);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_foot_switch_counts_a_fresh_press_with_the_lid_closed),
        cmocka_unit_test(stopping_cuts_the_power_of_a_test_and_of_the_live_camera),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
