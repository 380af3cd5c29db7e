/* The statistics on data small enough to work by hand, and on data that allow no answer. */
#include "reports/stats/attribute.h"
#include "reports/stats/capability.h"
#include "reports/stats/control.h"
#include "reports/stats/distributions.h"
#include "reports/stats/gauge.h"
#include "reports/stats/proportion.h"
#include "reports/suppliers/grade.h"
#include "tests/support/harness.h"

#define SERIES(...)                                                                                \
    (&(struct series){.values = (const double[]){__VA_ARGS__},                                     \
                      .count = COUNT_OF(((const double[]){__VA_ARGS__}))})

static double normal_cdf(double x)
{
    return erfc(-x / M_SQRT2) / 2;
}

static void range_constants_equal_their_integrals(void **state)
{
    (void)state;
    enum {
        POINTS = 281
    };
    const double step = 0.05;
    double cdf[POINTS];
    for (int i = 0; i < POINTS; i++)
        cdf[i] = normal_cdf(i * step - 7);
    for (unsigned n = 2; n <= RANGE_MAX_SIZE; n++) {
        /* Both moments follow from the chance that the sample reaches below x and above y. */
        double mean = 0, square = 0;
        for (int x = 0; x < POINTS; x++) {
            for (int y = x; y < POINTS; y++) {
                double spans = 1 - pow(cdf[y], n) - pow(1 - cdf[x], n) + pow(cdf[y] - cdf[x], n);
                mean += x == y ? spans * step : 0;
                square += (x == y ? 1 : 2) * spans * step * step;
            }
        }
        assert_near(constant_d2(n), mean, 0.0005);
        assert_near(constant_d3(n), sqrt(square - mean * mean), 0.0005);
    }
    assert_near(constant_c4(2), sqrt(2 / M_PI), 1e-12);
}

static void capability_by_moving_range(void **state)
{
    (void)state;
    struct capability found = capability_of(SERIES(1, 3, 2, 4), (struct tolerance){0, 10, NAN});
    double sigma = 5.0 / 3 / 1.128;
    assert_near(found.summary.mean, 2.5, 1e-12);
    assert_near(found.cp, 10 / (6 * sigma), 1e-12);
    assert_near(found.cpk, 2.5 / (3 * sigma), 1e-12);
    assert_near(found.cpm, 10 / (6 * hypot(sigma, 2.5)), 1e-12);
    assert_near(found.ppk, 2.5 / (3 * sqrt(5.0 / 3)), 1e-12);
    assert_null(found.reason);

    found = capability_of(SERIES(1, 3, 2, 4), (struct tolerance){NAN, 2, NAN});
    assert_near(found.cpk, -0.5 / (3 * sigma), 1e-12);
    assert_int_equal(found.above, 2);
    assert_true(isnan(found.cp) && isnan(found.pp) && isnan(found.cpm));
}

static void unequal_subgroups_each_use_their_own_constant(void **state)
{
    (void)state;
    struct series series = {(const double[]){1, 2, 50, 5, 8, 6}, 6, (const size_t[]){2, 1, 3}, 3};
    double sigma = (1 / 1.128 + 3 / 1.693) / 2;
    assert_near(series_sigma_within(&series), sigma, 1e-12);
    assert_near(control_xbar(&series, 3).upper, 12 + 3 * sigma / sqrt(3), 1e-12);
    assert_near(control_range(&series, 2).lower, 0, 0);

    double many[30];
    for (size_t i = 0; i < COUNT_OF(many); i++)
        many[i] = i % 2 ? 1 : -1;
    series = (struct series){many, 30, (const size_t[]){30}, 1};
    assert_near(series_sigma_within(&series), sqrt(30.0 / 29) / 0.99142, 1e-5);
}

static void degenerate_data_give_a_reason_and_no_figure(void **state)
{
    (void)state;
    const struct tolerance limits = {0, 1, NAN};
    const struct capability cases[] = {
        capability_of(&(struct series){0}, limits),
        capability_of(SERIES(0.5), limits),
        capability_of(SERIES(0.1, 0.1, 0.1), limits),
        capability_of(SERIES(1e308, -1e308), limits),
        capability_of(SERIES(1, 2), (struct tolerance){NAN, NAN, NAN}),
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_true(isnan(cases[i].cp) && isnan(cases[i].cpk) && isnan(cases[i].cpm));
        assert_true(isnan(cases[i].pp) && isnan(cases[i].ppk));
        assert_non_null(cases[i].reason);
    }
    assert_true(isnan(control_p(0, 100, 50).upper));
    assert_true(isnan(control_p(0, 0, 50).centre));
}

static void exact_intervals(void **state)
{
    (void)state;
    assert_near(proportion_of(0, 80, 0.95).high, 1 - pow(0.025, 1 / 80.0), 1e-12);
    assert_near(proportion_of(0, 1000000, 0.95).high * 1e6, -log(0.025), 1e-4);
    assert_near(proportion_of(80, 80, 0.95).low, pow(0.025, 1 / 80.0), 1e-12);
    /* At the upper bound, 2 or fewer of 10 have a chance of 2.5 %. */
    double p = proportion_of(2, 10, 0.95).high, q = 1 - p;
    assert_near(pow(q, 10) + 10 * p * pow(q, 9) + 45 * p * p * pow(q, 8), 0.025, 1e-10);
    assert_near(proportion_of(500000, 1000000, 0.95).low, 0.5 - 1.96 * 0.0005, 2e-6);
    assert_true(isnan(proportion_of(0, 0, 0.95).value));
    assert_near(f_upper_tail(3, 2, 2), 0.25, 1e-12);
}

static unsigned last_signals(const struct series *sigmas)
{
    struct control_point points[16];
    for (size_t i = 0; i < sigmas->count; i++)
        points[i] = (struct control_point){sigmas->values[i], {0, -3, 3, 1}};
    return control_signals(points, sigmas->count - 1);
}

static void each_run_rule_at_its_boundary(void **state)
{
    (void)state;
    assert_int_equal(last_signals(SERIES(3)), 0);
    assert_int_equal(last_signals(SERIES(-3.01)), 1 << RULE_BEYOND_LIMITS);
    assert_int_equal(last_signals(SERIES(2.1, 0, 2.1)), 1 << RULE_TWO_OF_THREE);
    assert_int_equal(last_signals(SERIES(2.1, 0, 0, 2.1)), 0);
    assert_int_equal(last_signals(SERIES(-2.1, 0, 2.1)), 0);
    assert_int_equal(last_signals(SERIES(1.1, 1.1, 0, 1.1, 1.1)), 1 << RULE_FOUR_OF_FIVE);
    assert_int_equal(last_signals(SERIES(1.1, 1, 0, 1.1, 1.1)), 0);
    assert_int_equal(last_signals(SERIES(1, 1, 1, 1, 1, 1, 1, 1)), 1 << RULE_EIGHT_ON_A_SIDE);
    assert_int_equal(last_signals(SERIES(0, 1, 1, 1, 1, 1, 1, 1)), 0);
    assert_int_equal(last_signals(SERIES(-.3, -.2, -.1, 0, .1, .2)), 1 << RULE_SIX_IN_A_TREND);
    assert_int_equal(last_signals(SERIES(-.2, -.2, -.1, 0, .1, .2)), 0);
}

/* Two parts by two appraisers by two trials. */
static struct gauge gauge_of(const struct series *values, double tolerance)
{
    struct observation looks[8];
    for (size_t i = 0; i < values->count; i++)
        looks[i] = (struct observation){i & 2 ? "2" : "1", i & 4 ? "B" : "A", "",
                                        .value = values->values[i]};
    struct gauge gauge;
    struct error err;
    assert_ok(
        gauge_study(&(struct observations){looks, .count = values->count}, tolerance, &gauge, &err),
        err);
    return gauge;
}

static void gauge_pools_only_a_weak_interaction(void **state)
{
    (void)state;
    /* Sums of squares: parts 200, appraisers 18, interaction 0, error 8. */
    struct gauge gauge = gauge_of(SERIES(0, 2, 10, 12, 3, 5, 13, 15), 100);
    assert_true(gauge.pooled);
    assert_near(gauge.ev, sqrt(1.6), 1e-12);
    assert_near(gauge.av, sqrt(4.1), 1e-12);
    assert_near(gauge.pv, sqrt(49.6), 1e-12);
    assert_near(gauge.grr_percent_tolerance, 6 * sqrt(5.7), 1e-12);
    assert_near(gauge.ndc, 4, 0);
    assert_string_equal(gauge.rating, "marginal");

    /* Parts 392, appraisers 32, interaction 32, error 8. */
    gauge = gauge_of(SERIES(0, 2, 10, 12, 0, 2, 18, 20), NAN);
    assert_false(gauge.pooled);
    assert_near(gauge.av, 0, 1e-6);
    assert_near(gauge.grr, sqrt(2 + 15), 1e-12);
    assert_near(gauge.pv, sqrt(90), 1e-12);
}

static void gauge_says_what_it_cannot_tell(void **state)
{
    (void)state;
    struct gauge gauge = gauge_of(SERIES(0, 2, 10, 12), NAN);
    assert_true(isnan(gauge.av));
    assert_near(gauge.grr, M_SQRT2, 1e-12);
    assert_contains(gauge.reason, "two appraisers");

    gauge = gauge_of(SERIES(0.1, 0.1, 0.7, 0.7, 0.1, 0.1, 0.7, 0.7), 1);
    assert_true(isnan(gauge.ndc) && isnan(gauge.grr_percent_tolerance));
    assert_null(gauge.rating);
    assert_contains(gauge.reason, "resolution");
}

static void attribute_agreement(void **state)
{
    (void)state;
    struct observation looks[] = {
        {"1", "camera", "1", 0, "pass", "pass"}, {"1", "camera", "2", 0, "PASS", "pass"},
        {"2", "camera", "1", 0, "pass", "pass"}, {"2", "camera", "2", 0, "fail", "pass"},
        {"3", "camera", "1", 0, "pass", "pass"}, {"3", "camera", "2", 0, "pass", "pass"},
        {"4", "camera", "1", 0, "fail", "fail"}, {"4", "camera", "2", 0, "pass", "fail"},
    };
    struct observations all = {looks, .count = COUNT_OF(looks)};
    struct attribute_study study;
    struct error err;
    assert_ok(attribute_study(&all, NULL, &study, &err), err);
    assert_near(study.all.miss_rate, 0.5, 1e-12);
    assert_near(study.all.false_alarm_rate, 1.0 / 6, 1e-12);
    assert_near(study.all.cohen_kappa, (0.75 - 0.625) / 0.375, 1e-12);
    assert_near(study.all.fleiss_kappa, (0.5 - 0.625) / 0.375, 1e-12);
    assert_int_equal(study.all.parts_matching, 2);
    free(study.appraisers.items);

    looks[7].reference = "pass";
    assert_false(attribute_study(&all, NULL, &study, &err));
    assert_contains(err.message, "part 4 has two references");
    looks[7].trial = "1";
    assert_false(attribute_study(&all, NULL, &study, &err));
    assert_contains(err.message, "part 4 has trial 1 by appraiser camera twice");
    all.count--;
    assert_false(attribute_study(&all, NULL, &study, &err));
    assert_contains(err.message, "part 4 has 1 trials by appraiser camera, not 2");
}

static void grades_and_trends(void **state)
{
    (void)state;
    assert_true(isnan(grade_of(0, 0, 0).score));
    assert_string_equal(grade_of(0, 0, NAN).letter, "");
    assert_string_equal(grade_of(5, 0, 25000).letter, "A");
    assert_string_equal(grade_of(5, 0, 25250).letter, "B");
    assert_near(grade_of(1, 1, 500000).score, 30, 0);
    assert_true(grade_of(4, 0, 0).provisional && !grade_of(4, 1, 0).provisional);

    const struct sample lots[] = {{80, 0}, {80, 0}, {80, 3}, {80, 3}, {80, 0}, {80, 0}, {80, 1}};
    assert_int_equal(trend_of(lots, 3), TREND_UNKNOWN);
    assert_int_equal(trend_of(lots, 4), TREND_WORSENING);
    assert_int_equal(trend_of(lots + 2, 4), TREND_IMPROVING);
    assert_int_equal(trend_of(lots + 3, 4), TREND_STEADY);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(range_constants_equal_their_integrals),
        cmocka_unit_test(capability_by_moving_range),
        cmocka_unit_test(unequal_subgroups_each_use_their_own_constant),
        cmocka_unit_test(degenerate_data_give_a_reason_and_no_figure),
        cmocka_unit_test(exact_intervals),
        cmocka_unit_test(each_run_rule_at_its_boundary),
        cmocka_unit_test(gauge_pools_only_a_weak_interaction),
        cmocka_unit_test(gauge_says_what_it_cannot_tell),
        cmocka_unit_test(attribute_agreement),
        cmocka_unit_test(grades_and_trends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
