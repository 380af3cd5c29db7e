/* Plain frames, or parts of them, in which no checkerboard can be found. */
#pragma once

#include "station/vision/dots/panel.h"

/* Whether every frame is white in its middle, so that nothing found in them can be believed. */
bool blank_is_washed_out(const struct panel *panel);

/* Whether nearly all that differs between "off" and "on" lies in this box of the frames. */
bool blank_outside(const struct panel *panel, struct box box);

/* Tells a dark unit and one that shows nothing from frames that are too poor to say. */
void blank_explain(const struct panel *panel, struct grading *grading);
