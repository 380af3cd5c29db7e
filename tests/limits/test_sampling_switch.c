#include "limits/sampling/switching.h"
#include "tests/support/harness.h"

/*
 * A, M, R and U are lots accepted, marginal, rejected and undecided, on the severity in force; a
 * and r are lots planned on another. + approves reduced, - ends it, and ! is a corrective action.
 */
static struct switching after(const char *events)
{
    struct switching state = {0};
    for (; *events; events++) {
        static const char lots[] = "UAMRua_r";
        const char *lot = strchr(lots, *events);
        if (lot)
            switching_add_lot(&state, "L9", (state.severity + (lot - lots) / 4) % SEVERITY_COUNT,
                              (enum class_outcome)((lot - lots) % 4));
        else if (*events == '+')
            switching_approve_reduced(&state, "engineer-1");
        else if (*events == '-')
            switching_end_reduced(&state, "engineer-1");
        else if (*events == '!')
            switching_resume(&state, "engineer-1");
    }
    return state;
}

#define TEN "AAAAAAAAAA"

static void each_rule_turns_at_its_boundary(void **state)
{
    (void)state;
    static const struct {
        const char *events;
        enum severity severity;
        bool stopped;
    } cases[] = {
        {"R", SEVERITY_NORMAL, false},
        {"RR", SEVERITY_TIGHTENED, false},
        {"RAAAR", SEVERITY_TIGHTENED, false},
        {"RAAAAR", SEVERITY_NORMAL, false},
        {"RAAAARAR", SEVERITY_TIGHTENED, false},
        {"RAUUAAR", SEVERITY_TIGHTENED, false},
        {"RR AAAA", SEVERITY_TIGHTENED, false},
        {"RR AAAAA", SEVERITY_NORMAL, false},
        {"RR AAAARAAAA", SEVERITY_TIGHTENED, false},
        {"RR AAAARAAAAA", SEVERITY_NORMAL, false},
        {"RR AAAAA R", SEVERITY_NORMAL, false},
        {"RR AAAAa", SEVERITY_TIGHTENED, false},
        {"RR AAAArA", SEVERITY_TIGHTENED, false},
        {"RR RRRR", SEVERITY_TIGHTENED, false},
        {"RR RRRRr", SEVERITY_TIGHTENED, false},
        {"RR RARAARAAARAAAAR", SEVERITY_TIGHTENED, true},
        {"RR RRRR AAAAA RR R", SEVERITY_TIGHTENED, false},
        {"RR RRRRR AAAAA", SEVERITY_TIGHTENED, true},
        {"RR RRRRR !", SEVERITY_TIGHTENED, false},
        {"RR RRRRR ! RRRR", SEVERITY_TIGHTENED, false},
        {"RR RRRRR ! RRRRR", SEVERITY_TIGHTENED, true},
        {"RR RRRRR ! AAAAA", SEVERITY_NORMAL, false},
        {"RR RRRR ! R", SEVERITY_TIGHTENED, true},
        {TEN, SEVERITY_NORMAL, false},
        {"AAAAAAAAA +", SEVERITY_NORMAL, false},
        {TEN "+", SEVERITY_REDUCED, false},
        {TEN "R+", SEVERITY_NORMAL, false},
        {"RR AAAAA AAAAA +", SEVERITY_NORMAL, false},
        {TEN "+" TEN, SEVERITY_REDUCED, false},
        {TEN "+R", SEVERITY_NORMAL, false},
        {TEN "+M", SEVERITY_NORMAL, false},
        {TEN "+M+", SEVERITY_NORMAL, false},
        {TEN "+-", SEVERITY_NORMAL, false},
        {TEN "+R R", SEVERITY_NORMAL, false},
        {TEN "+R RR", SEVERITY_TIGHTENED, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct switching end = after(cases[i].events);
        require(end.severity == cases[i].severity && end.stopped == cases[i].stopped,
                "after %s: %s, stopped %d", cases[i].events, severity_names[end.severity],
                end.stopped);
    }
}

static void a_switch_gives_its_reason(void **state)
{
    (void)state;
    struct switching end = after("RAR");
    assert_string_equal(end.reason, "2 of 3 consecutive lots rejected, the last being L9");
    end = after(TEN "+");
    assert_contains(end.reason, "engineer-1");
    assert_contains(end.reason, "Table VIII");
}

static void outcomes_turn_at_ac_and_re(void **state)
{
    (void)state;
    const struct plan plan = {.n = 32, .ac = 2, .re = 5};
    assert_int_equal(sampling_outcome(&plan, 31, 0), OUTCOME_UNDECIDED);
    assert_int_equal(sampling_outcome(&plan, 32, 2), OUTCOME_ACCEPTED);
    assert_int_equal(sampling_outcome(&plan, 32, 3), OUTCOME_MARGINAL);
    assert_int_equal(sampling_outcome(&plan, 32, 4), OUTCOME_MARGINAL);
    assert_int_equal(sampling_outcome(&plan, 5, 5), OUTCOME_REJECTED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_turns_at_its_boundary),
        cmocka_unit_test(a_switch_gives_its_reason),
        cmocka_unit_test(outcomes_turn_at_ac_and_re),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
