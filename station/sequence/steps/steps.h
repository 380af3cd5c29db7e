/*
 * The steps of a test. A step records what it found and the state of its checks. It
 * returns false to end the run: with `err` set, or after run_halt.
 */
#pragma once

#include "station/sequence/run.h"

MUST_CHECK bool step_power_up(struct run *run, struct error *err);
MUST_CHECK bool step_interface(struct run *run, struct error *err);
MUST_CHECK bool step_supply_current(struct run *run, struct error *err);
MUST_CHECK bool step_backlight(struct run *run, struct error *err);
MUST_CHECK bool step_contrast_voltage(struct run *run, struct error *err);
MUST_CHECK bool step_response(struct run *run, struct error *err);
MUST_CHECK bool step_patterns(struct run *run, struct error *err);
MUST_CHECK bool step_flicker(struct run *run, struct error *err);
MUST_CHECK bool step_supply_range(struct run *run, struct error *err);
MUST_CHECK bool step_grading(struct run *run, struct error *err);
MUST_CHECK bool step_checklist(struct run *run, struct error *err);

/* The first part of step_backlight, after which a sound backlight may have its full current. */
MUST_CHECK bool step_led_strings(struct run *run, struct error *err);

/* step_patterns, for a grader that only finds the display and surveys its light. */
MUST_CHECK bool step_patterns_at_a_glance(struct run *run, struct error *err);

/* Measures each supply current of the check at its own voltage, restarting the unit as need be. */
MUST_CHECK bool step_supply_currents_of(struct run *run, enum check check, struct error *err);
