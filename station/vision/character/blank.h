/* Plain frames in which no checkerboard can be found. */
#pragma once

#include "station/vision/character/panel.h"

/* Tells a dark unit and one that shows nothing from frames that are too poor to say. */
void blank_explain(const struct panel *panel, struct grading *grading);
