/* The contrast ratio: the luminance of a dot in its brighter state over that in its darker. */
#pragma once

#include "station/vision/dots/dots.h"

/* Needs "off" and "on". */
void contrast_report(const struct panel *panel, const struct dots *dots, struct grading *grading);
