/* What takes too long to show over HTTP: waits that grow, and sessions that run out. */
#include "station/web/access/sessions.h"
#include "station/web/access/throttle.h"
#include "tests/support/harness.h"

#define START_NS (1000 * NS_PER_S)

static void fail_times(struct throttle *throttle, const struct sign_in_try *try, int times)
{
    while (times--)
        throttle_note(throttle, try, false);
}

static void the_wait_doubles_up_to_a_limit_and_is_forgotten(void **state)
{
    (void)state;
    struct throttle *throttle = throttle_new();
    struct sign_in_try try = {"operator-1", "bench", START_NS};
    fail_times(throttle, &try, 4);
    assert_int_equal(throttle_wait_ns(throttle, &try), 0);
    static const int waits_s[] = {5, 10, 20, 40, 80, 160, 320, 320};
    for (size_t i = 0; i < COUNT_OF(waits_s); i++) {
        fail_times(throttle, &try, 1);
        assert_int_equal(throttle_wait_ns(throttle, &try), waits_s[i] * NS_PER_S);
        try.now_ns += waits_s[i] * NS_PER_S;
        assert_int_equal(throttle_wait_ns(throttle, &try), 0);
    }
    try.now_ns += 900 * NS_PER_S;
    fail_times(throttle, &try, 1);
    assert_int_equal(throttle_wait_ns(throttle, &try), 0);
    free(throttle);
}

static void one_machine_locks_nobody_out_at_another(void **state)
{
    (void)state;
    struct throttle *throttle = throttle_new();
    const struct sign_in_try office = {"operator-1", "office", START_NS};
    const struct sign_in_try shouted = {"OPERATOR-1", "office", START_NS};
    const struct sign_in_try colleague = {"operator-2", "office", START_NS};
    const struct sign_in_try bench = {"operator-1", "bench", START_NS};
    fail_times(throttle, &office, 19);
    assert_true(throttle_wait_ns(throttle, &shouted) > 0);
    assert_int_equal(throttle_wait_ns(throttle, &colleague), 0);
    throttle_note(throttle, &colleague, true);
    fail_times(throttle, &office, 1);
    assert_true(throttle_wait_ns(throttle, &colleague) > 0);
    assert_int_equal(throttle_wait_ns(throttle, &bench), 0);
    fail_times(throttle, &office, 80);
    assert_true(throttle_wait_ns(throttle, &bench) > 0);
    free(throttle);
}

static void a_session_lasts_while_it_is_used(void **state)
{
    (void)state;
    struct sessions *sessions = sessions_new();
    char kept[TOKEN_SIZE], idle[TOKEN_SIZE];
    struct user user = {.name = "operator-1"}, found;
    sessions_begin(sessions, &user, START_NS, kept);
    sessions_begin(sessions, &user, START_NS, idle);
    assert_false(sessions_find(sessions, "", START_NS, &found));
    assert_true(sessions_find(sessions, kept, START_NS + SESSION_IDLE_NS, &found));
    assert_string_equal(found.name, user.name);
    int64_t now_ns = START_NS + SESSION_IDLE_NS + 1;
    assert_false(sessions_find(sessions, idle, now_ns, &found));
    for (int i = 0; i < 1000; i++) {
        sessions_begin(sessions, &user, now_ns++, idle);
        assert_true(sessions_find(sessions, kept, now_ns++, &found));
    }
    sessions_free(sessions);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_wait_doubles_up_to_a_limit_and_is_forgotten),
        cmocka_unit_test(one_machine_locks_nobody_out_at_another),
        cmocka_unit_test(a_session_lasts_while_it_is_used),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
