/* Finds the display in the plain frames, and makes sure that it is the module's and they its. */
#pragma once

#include "station/vision/dots/panel.h"

/*
 * Fills in the rest of `panel`. If false, `grading` says why: a finding where the unit is to blame,
 * and in any case the checks that were not done.
 */
MUST_CHECK bool panel_find_display(struct panel *panel, struct grading *grading);
