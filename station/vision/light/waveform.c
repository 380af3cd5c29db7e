#include "station/vision/light/waveform.h"

#include <complex.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text/text.h"
#include "station/vision/view/numeric.h"

#define LEAST_SAMPLES 40
#define BEFORE_SHARE 20 /* one in so many samples comes before the step */
#define AFTER_SHARE 10
#define LOW_SHARE 0.1
#define HIGH_SHARE 0.9
#define LEAST_STEP_SIGMAS 12.0
#define LEAST_STEP_SHARE 0.02 /* of the light */
#define LEAST_STEP_SAMPLES 4.0
#define SETTLED_SHARE 0.02
#define METHOD_SHARE 0.01  /* of the time: what the smoothing and a sensor's curve may add */
#define SMOOTHING_SHARE 16 /* of the step's time, to either side */

#define LEAST_FLICKER_S 0.19
#define LEAST_FLICKER_RATE_HZ 240.0
#define LEAST_CYCLES 2.0 /* in the recording: anything slower is drift */
#define SPECTRUM_STEP 0.5
#define MAX_SPECTRUM_STEPS 2000
#define REFINE_ROUNDS 12
#define TONE_SIGMAS 5.0
#define MEDIAN_PER_SIGMA 1.1774 /* of a complex noise's size */
#define PHASE_BINS 16
#define WORST_FLICKER_ERROR_PCT 2.0

static struct waveform_reading cannot_tell(const char *reason)
{
    struct waveform_reading reading = {.value = NAN, .error = NAN};
    TEXT_COPY(reading.reason, reason);
    return reading;
}

static double mean_of(const double *samples, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += samples[i];
    return sum / (double)count;
}

/* From second differences, which a smooth signal hardly reaches. */
static double noise_of(const double *samples, size_t count)
{
    float *bends = xcalloc(count, sizeof *bends);
    for (size_t i = 2; i < count; i++)
        bends[i - 2] = (float)(samples[i] - 2 * samples[i - 1] + samples[i - 2]);
    double sigma = robust_sigma_of(bends, count - 2) / sqrt(6);
    free(bends);
    return sigma;
}

/* The recording from 0 before its step to 1 after it, as means over `reach` to either side. */
static double *progress_of(const struct waveform *waveform, double from, double to, size_t reach)
{
    double *progress = xcalloc(waveform->count, sizeof *progress);
    for (size_t i = 0; i < waveform->count; i++) {
        size_t first = i > reach ? i - reach : 0;
        size_t end = i + reach < waveform->count ? i + reach + 1 : waveform->count;
        progress[i] = (mean_of(waveform->samples + first, end - first) - from) / (to - from);
    }
    return progress;
}

/* The time spent below `level`: for a clean step, when it crosses; and noise cancels out of it. */
static double samples_below(const double *progress, size_t count, double level)
{
    double below = 0;
    for (size_t i = 1; i < count; i++) {
        double low = fmin(progress[i - 1], progress[i]), high = fmax(progress[i - 1], progress[i]);
        below += high <= level ? 1 : low >= level ? 0 : (level - low) / (high - low);
    }
    return below;
}

static double step_samples(const struct waveform *waveform, double from, double to, size_t reach)
{
    double *progress = progress_of(waveform, from, to, reach);
    double samples = samples_below(progress, waveform->count, HIGH_SHARE) -
                     samples_below(progress, waveform->count, LOW_SHARE);
    free(progress);
    return samples;
}

/* How far the smoothed light strays before and after the step, as a share of the step. */
static double ripple_at_rest(const struct waveform *waveform, double from, double to, size_t reach)
{
    double *progress = progress_of(waveform, from, to, reach), ripple = 0;
    size_t count = waveform->count;
    for (size_t i = 0; i < count / BEFORE_SHARE; i++)
        ripple = fmax(ripple, fabs(progress[i]));
    for (size_t i = count - count / AFTER_SHARE; i < count - reach; i++)
        ripple = fmax(ripple, fabs(progress[i] - 1));
    free(progress);
    return ripple;
}

struct waveform_reading waveform_transition_ms(const struct waveform *waveform)
{
    size_t count = waveform->count, tail = count / AFTER_SHARE;
    if (count < LEAST_SAMPLES || !(waveform->rate_hz > 0) ||
        !isfinite(mean_of(waveform->samples, count)))
        return cannot_tell("the light sensor gave too few samples: raise its rate");
    double from = mean_of(waveform->samples, count / BEFORE_SHARE);
    double to = mean_of(waveform->samples + count - tail, tail);
    double step = fabs(to - from), noise = noise_of(waveform->samples, count);
    if (step <= LEAST_STEP_SIGMAS * noise || step <= LEAST_STEP_SHARE * fmax(fabs(from), fabs(to)))
        return cannot_tell("the light hardly changed against the sensor's noise: aim the sensor "
                           "at the display or raise its gain");
    double creep = fabs(to - mean_of(waveform->samples + count - 2 * tail, tail));
    if (creep > SETTLED_SHARE * step + 4 * noise / sqrt((double)tail))
        return (struct waveform_reading){
            .value = NAN,
            .error = NAN,
            .reason = "the light was still changing when the recording ended",
            .unsettled = true};
    size_t reach = (size_t)(step_samples(waveform, from, to, 0) / SMOOTHING_SHARE);
    double samples = step_samples(waveform, from, to, reach);
    if (samples < LEAST_STEP_SAMPLES)
        return cannot_tell("the step was over within four samples: raise the light sensor's rate");
    double smoothed_noise = noise / step / sqrt((double)reach + 1);
    if (ripple_at_rest(waveform, from, to, reach) > LOW_SHARE + 4 * smoothed_noise)
        return cannot_tell("the light flickers too much to time the step");

    /* At 90 %, an exponential step climbs by a tenth in 1/2.2 of its 10-90 % time. */
    double per_share = samples / log(HIGH_SHARE / LOW_SHARE) / LOW_SHARE;
    double wander = 2 * noise / step / sqrt(2 * (double)reach + 1) + creep / step;
    double ms = 1000 / waveform->rate_hz;
    return (struct waveform_reading){
        .value = samples * ms,
        .error = (hypot(0.25, wander * per_share) + METHOD_SHARE * samples) * ms};
}

/* The light as a share of its mean, less its straight-line drift. */
static double *ripple_of(const struct waveform *waveform, double mean)
{
    double middle = (double)(waveform->count - 1) / 2, moment = 0, spread = 0;
    for (size_t i = 0; i < waveform->count; i++) {
        moment += ((double)i - middle) * waveform->samples[i];
        spread += ((double)i - middle) * ((double)i - middle);
    }
    double *ripple = xcalloc(waveform->count, sizeof *ripple);
    for (size_t i = 0; i < waveform->count; i++)
        ripple[i] = (waveform->samples[i] - moment / spread * ((double)i - middle)) / mean - 1;
    return ripple;
}

/* The amplitude of the tone that goes through so many cycles in the recording. */
static double tone_size(const double *ripple, size_t count, double cycles)
{
    double complex turn = cexp(2 * M_PI * I * cycles / (double)count), phasor = 1, sum = 0;
    for (size_t i = 0; i < count; i++, phasor *= turn)
        sum += ripple[i] * phasor;
    return 2 * cabs(sum) / (double)count;
}

/* The strongest tone's cycles, or 0 if none stands out of the noise, whose sigma it gives too. */
static double strongest_tone(const double *ripple, size_t count, double *sigma)
{
    size_t steps =
        (size_t)fmin(((double)count / 2 - LEAST_CYCLES) / SPECTRUM_STEP, MAX_SPECTRUM_STEPS);
    float *sizes = xcalloc(steps, sizeof *sizes);
    double best = 0, size = 0;
    for (size_t i = 0; i < steps; i++) {
        double cycles = LEAST_CYCLES + SPECTRUM_STEP * (double)i;
        sizes[i] = (float)tone_size(ripple, count, cycles);
        if (sizes[i] > size) {
            size = sizes[i];
            best = cycles;
        }
    }
    *sigma = median_of(sizes, steps) / MEDIAN_PER_SIGMA;
    free(sizes);
    if (size <= TONE_SIGMAS * *sigma)
        return 0;
    for (int round = 1; round <= REFINE_ROUNDS; round++) {
        double by = ldexp(SPECTRUM_STEP, -round);
        bool up = tone_size(ripple, count, best + by) > tone_size(ripple, count, best - by);
        best += up ? by : -by;
    }
    return best;
}

/* Lays the cycles over one another, which keeps their shape and averages the noise away. */
static double folded_flicker(const double *ripple, size_t count, double cycles)
{
    double sums[PHASE_BINS] = {0}, counts[PHASE_BINS] = {0};
    for (size_t i = 0; i < count; i++) {
        size_t bin = (size_t)(cycles * (double)i / (double)count * PHASE_BINS) % PHASE_BINS;
        sums[bin] += ripple[i];
        counts[bin]++;
    }
    double low = 0, high = 0;
    for (size_t bin = 0; bin < PHASE_BINS; bin++) {
        if (counts[bin] * 2 * PHASE_BINS < (double)count)
            continue;
        low = fmin(low, sums[bin] / counts[bin]);
        high = fmax(high, sums[bin] / counts[bin]);
    }
    return fmin(1, (high - low) / (2 + high + low));
}

struct waveform_reading waveform_flicker_pct(const struct waveform *waveform)
{
    size_t count = waveform->count;
    if (!(waveform->rate_hz >= LEAST_FLICKER_RATE_HZ))
        return cannot_tell("the light sensor is too slow for flicker: it takes 240 samples a "
                           "second or more");
    if ((double)count < LEAST_FLICKER_S * waveform->rate_hz)
        return cannot_tell("the recording is too short for flicker: it takes 0.2 s");
    struct waveform_reading too_weak =
        cannot_tell("the light is too weak against the sensor's noise: aim the sensor at the "
                    "display or raise its gain");
    double mean = mean_of(waveform->samples, count), sigma;
    if (!(mean > 0) || !isfinite(mean))
        return too_weak;
    double *ripple = ripple_of(waveform, mean);
    double cycles = strongest_tone(ripple, count, &sigma);
    double flicker = cycles > 0 ? folded_flicker(ripple, count, cycles) : 0;
    free(ripple);
    double error_pct = 100 * TONE_SIGMAS * sigma;
    if (error_pct > fmax(WORST_FLICKER_ERROR_PCT, 100 * flicker / 2))
        return too_weak;
    return (struct waveform_reading){.value = 100 * flicker, .error = error_pct};
}
