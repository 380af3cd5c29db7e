#include "base/random.h"
#include "station/vision/light/waveform.h"
#include "tests/support/harness.h"

#define COUNT 1000
#define RATE_HZ 2000.0
#define STEP_AT_S 0.05

static double samples[COUNT];
static const struct waveform recording = {samples, COUNT, RATE_HZ};

static void record_step(double from, double to, double time_ms, double noise)
{
    struct random random = {1};
    for (int i = 0; i < COUNT; i++) {
        double after_ms = fmax(0, 1000 * (i / RATE_HZ - STEP_AT_S));
        samples[i] = random_normal(&random, to + (from - to) * pow(9, -after_ms / time_ms), noise);
    }
}

static void record_ripple(double hz, double depth, bool square, double noise)
{
    struct random random = {2};
    for (int i = 0; i < COUNT; i++) {
        double wave = sin(2 * M_PI * hz * i / RATE_HZ + 0.3);
        samples[i] = random_normal(&random, 1 + depth * (square ? copysign(1, wave) : wave), noise);
    }
}

static void test_times_a_rise_and_a_fall(void **state)
{
    (void)state;
    record_step(0.01, 1, 35, 0);
    assert_near(waveform_transition_ms(&recording).value, 35, 0.3);
    record_step(1, 0.2, 12, 0);
    assert_near(waveform_transition_ms(&recording).value, 12, 0.3);
}

static void test_noise_stays_within_the_stated_error(void **state)
{
    (void)state;
    record_step(0, 1, 35, 0.03);
    struct waveform_reading reading = waveform_transition_ms(&recording);
    assert_near(reading.value, 35, reading.error);
    assert_true(reading.error < 5);
}

static void expect_refusal(struct waveform_reading reading, const char *cure)
{
    assert_true(isnan(reading.value));
    assert_contains(reading.reason, cure);
}

static void test_says_why_a_step_cannot_be_timed(void **state)
{
    (void)state;
    record_step(1, 1.05, 35, 0.02);
    expect_refusal(waveform_transition_ms(&recording), "gain");
    record_step(0, 1, 0.8, 0.001);
    expect_refusal(waveform_transition_ms(&recording), "rate");
    record_step(0, 1, 600, 0.001);
    expect_refusal(waveform_transition_ms(&recording), "still changing");
    expect_refusal(waveform_transition_ms(&(struct waveform){samples, 10, RATE_HZ}), "too few");
    samples[5] = NAN;
    assert_true(isnan(waveform_transition_ms(&recording).value));
    assert_true(isnan(waveform_flicker_pct(&recording).value));
}

static void test_measures_flicker_of_any_shape(void **state)
{
    (void)state;
    record_ripple(30, 0.12, false, 0.01);
    assert_near(waveform_flicker_pct(&recording).value, 12, 0.5);
    record_ripple(117.3, 0.3, true, 0.01);
    assert_near(waveform_flicker_pct(&recording).value, 30, 1.5);
    record_ripple(200, 1, true, 0.001);
    assert_near(waveform_flicker_pct(&recording).value, 100, 1);
}

static void test_noise_and_drift_are_not_flicker(void **state)
{
    (void)state;
    record_ripple(30, 0, false, 0.05);
    assert_near(waveform_flicker_pct(&recording).value, 0, 0);
    record_ripple(0.05, 0.5, false, 0.001);
    assert_near(waveform_flicker_pct(&recording).value, 0, 0.1);
}

static void test_says_why_flicker_cannot_be_measured(void **state)
{
    (void)state;
    record_ripple(30, 0, false, 0.5);
    expect_refusal(waveform_flicker_pct(&recording), "too weak");
    expect_refusal(waveform_flicker_pct(&(struct waveform){samples, COUNT, 100}), "too slow");
    expect_refusal(waveform_flicker_pct(&(struct waveform){samples, 100, RATE_HZ}), "too short");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_times_a_rise_and_a_fall),
        cmocka_unit_test(test_noise_stays_within_the_stated_error),
        cmocka_unit_test(test_says_why_a_step_cannot_be_timed),
        cmocka_unit_test(test_measures_flicker_of_any_shape),
        cmocka_unit_test(test_noise_and_drift_are_not_flicker),
        cmocka_unit_test(test_says_why_flicker_cannot_be_measured),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
