/* A frame boiled down to one number for each of the panel's sub-pixels. */
#pragma once

#include "station/vision/tft/lattice.h"

/* Each plane has the panel's size in pixels. */
struct cells {
    struct plane *light[CHANNEL_COUNT];
};

/*
 * Each colour's mean light over one whole pitch about its own stripe, from an RGB frame. Such a
 * window holds the same light wherever the camera's pixels fall, so it leaves no moire.
 */
struct cells cells_read(const struct image *frame, const struct geometry *geometry,
                        const struct view *view);
void cells_clear(struct cells *cells);

/* The share of a sub-pixel's light that reads as the next one's of its colour, across and down. */
struct xy cells_leak(double blur_px, double pitch_px);

/* The sigma of a sharp edge in the planes, in the panel's pixels. */
double cells_blur(double blur_px, double pitch_px);

/* The mean of three planes. */
struct plane *cells_mean(struct plane *const planes[CHANNEL_COUNT]);
