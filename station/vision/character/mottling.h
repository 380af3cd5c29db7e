/* Soft patches in the ground, and in the contrast of the driven dots. */
#pragma once

#include "station/vision/character/departure.h"

/* After spots and lines are in the list. */
void mottling_report(const struct expectation *expected, const struct departures *departures,
                     struct findings *findings);
