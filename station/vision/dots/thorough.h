/* Whether every mark that counts was sure to be found, and the true cause where it was not. */
#pragma once

#include "station/vision/dots/ground.h"
#include "station/vision/marks/marks.h"

/*
 * `marks` are those of "off" and of "on". It notes the glass's texture in `grading`, and why spots
 * are not done. False if the smaller marks cannot be believed.
 */
bool thorough_check(const struct upright *upright, const struct ground *ground,
                    const struct marks marks[2], struct grading *grading);
