/* Whether the frames are good enough to judge by, and the true cause where they are not. */
#pragma once

#include "station/vision/dots/panel.h"

/* Of a located panel: leaves out a clipped channel, and makes the most of a very dark ground. */
void quality_choose_mix(struct panel *panel);

/* The bright state in its brightest channel, in linear light. */
double quality_peak_level(const struct panel *panel);

/* Each gives true, or marks what the frames cannot show as not done, with the cure. */
bool quality_is_steady(const struct panel *panel, struct grading *grading);
bool quality_shows_dots(const struct panel *panel, struct grading *grading);
bool quality_shows_spots(const struct panel *panel, struct grading *grading);
