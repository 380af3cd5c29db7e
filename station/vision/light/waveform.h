/* What a light sensor's recording says of a display: how fast it switches and how it flickers. */
#pragma once

#include "base/common.h"

/* Evenly spaced, and proportional to the light. */
struct waveform {
    const double *samples;
    size_t count;
    double rate_hz;
};

/* `value` is NaN where the recording cannot tell; `reason` then says why, with the cure. */
struct waveform_reading {
    double value;
    double error; /* about 95 % */
    char reason[160];
    bool unsettled; /* that reason is that the step had not ended */
};

/*
 * The 10-90 % time, in milliseconds, of the one step in a recording, be it up or down. At least the
 * first twentieth must come before the step, and the last tenth after it has settled.
 */
struct waveform_reading waveform_transition_ms(const struct waveform *waveform);

/*
 * Flicker of a steady picture in percent, 100 (max - min) / (max + min), of what repeats in the
 * recording: noise and slow drift are left out. It takes 0.2 s, at 240 samples a second or more.
 */
struct waveform_reading waveform_flicker_pct(const struct waveform *waveform);
