/* Frames redrawn for people to look at. */
#pragma once

#include "station/vision/view.h"

/* The glass upright over a rectangle, in RGB; black where the frame does not reach. */
struct image *resample_upright(const struct image *frame, const struct view *view,
                               struct xy origin_mm, struct xy size_mm, double mm_per_px);

/* The whole frame in RGB, shrunk by the least whole factor that makes it fit. */
struct image *resample_to_fit(const struct image *frame, int max_width);
