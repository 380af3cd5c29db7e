/* From a matched cell to landmarks that are good to a small part of a dot. */
#pragma once

#include "station/vision/read/match.h"

/*
 * One for each quarter of the cell, so that a single row of text also shows the dots' height. A
 * match much fainter than `ink_contrast` counts for little: it may be dust or the lines of gaps.
 */
void landmarks_add_match(struct landmarks *landmarks, struct cell cell, const struct match *match,
                         double ink_contrast);
