/* Whether a TFT shows its pictures at all, in the right colours, and is the right panel. */
#pragma once

#include "station/vision/tft/shots.h"

/*
 * Each gives true if grading can go on. If not it has added a finding, or has said why not under
 * CHECK_PICTURE.
 */
MUST_CHECK bool picture_is_there(const struct shots *shots, struct grading *grading);
MUST_CHECK bool picture_is_right(const struct shots *shots, struct grading *grading);

MUST_CHECK bool picture_is_this_panel(const struct shots *shots, struct grading *grading);

/* The white frame against the long exposure of black. */
void picture_report_contrast(const struct shots *shots, struct grading *grading);
