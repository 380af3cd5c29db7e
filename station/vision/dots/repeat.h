/*
 * How the driven dots depart from those in the same place of the tiles on either side. Shadows,
 * second images and the dots' own shape are the same there, so they need no model.
 */
#pragma once

#include "station/vision/dots/ground.h"

/* At the upright's samples: 1 or -1 where a place shows the other state, 0 where none is judged. */
struct plane *repeat_departure(const struct upright *upright, const struct ground *ground);
