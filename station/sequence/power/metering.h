/* Reading the rails, and knowing when a reading is good enough to judge by. */
#pragma once

#include "station/sequence/run.h"

#define LED_SETTLES_NS (5 * NS_PER_MS)

struct metered {
    double volts; /* NaN from a meter of current alone */
    double volts_error;
    double current_ma; /* less the calibrated zero */
    double current_error_ma;
    bool over_range;
};

/* The rail must have a meter. */
MUST_CHECK bool metering_read(struct run *run, enum rail rail, struct metered *metered,
                              struct error *err);

/* Reads the logic rail, if it has a meter, and on overcurrent records a short and halts the run. */
MUST_CHECK bool metering_watch(struct run *run, struct metered *metered, struct error *err);

/* In the spec's unit. */
double metering_error_at_limit(const struct meter *meter, const struct spec *spec);

/* Whether the meter can judge the spec, a current or a voltage. If not, `why` says so. */
bool metering_suffices(const struct meter *meter, const struct spec *spec, char *why, size_t size);

/*
 * Has the reading judged. One from a meter that does not suffice is kept only where it is out of
 * limits by more than its error; otherwise the spec's check is not done, and this returns NULL.
 */
struct measurement *metering_record(struct run *run, enum rail rail, const struct spec *spec,
                                    const struct metered *metered);
