/* Soft patches that are darker or brighter than all that lies around them. */
#pragma once

#include "station/vision/grader.h"
#include "station/vision/plane.h"

/*
 * `light` is upright, without the dots' structure, in any unit; it may slope and bow. Its first
 * sample is centred on `origin_mm`, and one of 0 or less is not judged. Nor is the glass under the
 * findings that are already in the list, so call it after finding spots and lines. A
 * `least_contrast` above the usual one, or 0, suits a frame whose codes are coarse.
 */
void mura_find(const struct plane *light, struct xy origin_mm, double mm_per_sample,
               const struct grader_setup *setup, const char *pattern, struct findings *findings,
               double least_contrast);
