/* Using the jig without giving a verdict: to calibrate it, and to see whether it is well set up. */
#pragma once

#include "station/sequence/setup/jig_setup.h"
#include "station/vision/grader.h"

enum survey_depth {
    SURVEY_GLANCE, /* a few small frames, at the typical contrast voltage */
    SURVEY_WHOLE,  /* every pattern, at the unit's best contrast voltage */
};

/*
 * Powers the unit in the socket and photographs it. Gives a finished grader, with the rails off. An
 * empty socket or a faulty unit is ERROR_INPUT.
 */
MUST_CHECK struct grader *survey_unit(const struct jig_setup *setup, enum survey_depth depth,
                                      struct error *err);

/* With the socket empty, reads what each meter makes of nothing. Fails if any current flows. */
MUST_CHECK bool survey_meter_zeros(const struct jig_setup *setup,
                                   struct meter_zero zero[RAIL_COUNT], struct error *err);

/* A frame with everything off. The caller frees it. */
MUST_CHECK struct image *survey_dark_frame(const struct jig_setup *setup, struct error *err);
