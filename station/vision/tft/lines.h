/* Rows and columns of a TFT, down to one colour's, that are missing, stuck or weak. */
#pragma once

#include "limits/finding.h"
#include "limits/thresholds.h"
#include "station/vision/tft/maps.h"

/*
 * Appends a finding for each run of neighbouring faulty lines, and sets `faulty` (a byte to each of
 * the panel's pixels) along them. It also levels the outermost lines, which lack a neighbour's
 * light, so that what is left in the maps is flaws.
 */
void lines_find(struct maps *maps, const struct geometry *geometry,
                const struct thresholds *thresholds, uint8_t *faulty, struct findings *findings);
