/* How often the dashboards' rules speak, on simulated suppliers. See docs/dashboards.md. */
#include <stdio.h>

#include "base/random.h"
#include "reports/dashboard/concern.h"
#include "tests/support/harness.h"

#define TRIALS 5000
#define LOTS 30
#define UNITS 32
#define SIGMAS_TO_LIMIT 4.0 /* a Cpk of 1.33 */
#define LOT_SIGMAS 0.5

/* The newest `moving` lots move evenly toward a limit, by `sigmas` in all. */
static double share_of_concern(int moving, double sigmas)
{
    struct random random = {1};
    struct group groups[LOTS];
    int concerns = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        struct track track = {.groups = {groups, LOTS, LOTS},
                              .all = {.lots = LOTS,
                                      .n = LOTS * UNITS,
                                      .squares_within = LOTS * (UNITS - 1),
                                      .min = -SIGMAS_TO_LIMIT,
                                      .max = SIGMAS_TO_LIMIT}};
        for (int i = 0; i < LOTS; i++) {
            double moved = sigmas * fmax(0, i + 1 - (LOTS - moving)) / moving;
            groups[i].moments = (struct moments){
                .n = UNITS,
                .mean = random_normal(&random, moved, hypot(LOT_SIGMAS, 1 / sqrt(UNITS)))};
        }
        track_set_limits(&track);
        concerns += concern_of(&track).kind != CONCERN_NONE;
        free(track.points);
    }
    printf("moving %g sigma over %d lots: %.2f %%\n", sigmas, moving, 100.0 * concerns / TRIALS);
    return (double)concerns / TRIALS;
}

/* Lots are 1 % defective, but for the newest. */
static double share_of_signals(double newest_share)
{
    struct random random = {1};
    int signals = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        struct sample samples[LOTS] = {0};
        struct control_point points[LOTS];
        int64_t defectives = 0;
        for (int i = 0; i < LOTS; i++) {
            for (; samples[i].units < UNITS; samples[i].units++)
                samples[i].defectives +=
                    random_uniform(&random, 0, 1) < (i == LOTS - 1 ? newest_share : 0.01);
            defectives += samples[i].defectives;
        }
        for (int i = 0; i < LOTS; i++)
            points[i] = (struct control_point){(double)samples[i].defectives / UNITS,
                                               control_p(defectives, LOTS * UNITS, UNITS)};
        signals += signal_in_shares(points, samples, LOTS - 1) != NO_SIGNAL;
    }
    printf("a lot %g %% defective: %.2f %%\n", 100 * newest_share, 100.0 * signals / TRIALS);
    return (double)signals / TRIALS;
}

static void a_steady_supplier_is_left_in_peace(void **state)
{
    (void)state;
    assert_true(share_of_concern(1, 0) < 0.005);
    assert_true(share_of_signals(0.01) < 0.002);
}

static void a_real_change_is_told(void **state)
{
    (void)state;
    assert_true(share_of_concern(8, 2.5) > 0.9);
    assert_true(share_of_concern(1, 3) > 0.8);
    assert_true(share_of_signals(0.2) > 0.8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_steady_supplier_is_left_in_peace),
        cmocka_unit_test(a_real_change_is_told),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
