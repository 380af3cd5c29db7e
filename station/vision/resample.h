/* Frames redrawn for people to look at. */
#pragma once

#include "station/vision/view.h"

/* The glass upright over a rectangle, in RGB; black where the frame does not reach. */
struct image *resample_upright(const struct image *frame, const struct view *view,
                               struct xy origin_mm, struct xy size_mm, double mm_per_px);

/* Means, in linear light, of blocks of `shrink` pixels a side; at most the frame's shorter side. */
struct image *resample_shrunk(const struct image *frame, int shrink);
