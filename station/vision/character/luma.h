/*
 * Light as the character grader reads it: channels are mixed as codes, and then made linear. That
 * is the one signal which JPEG and YUV cameras keep for every pixel, so the smear of their colour
 * does not reach it; and it still scales with the light that a speck lets through.
 */
#pragma once

#include "station/vision/view.h"

#define LUMA_SCALE 256

struct luma {
    uint16_t weights[3]; /* add up to LUMA_SCALE; a grey image ignores them */
};

#define LUMA_BT601 ((struct luma){{77, 150, 29}})

/* `count` pixels from x, y, all of which must lie in the image. */
void luma_of_row(const struct image *image, struct luma luma, int x, int y, int count, float *out);

/* The mean of the pixels within `reach_px` along each axis; NaN beyond the image. */
float luma_of_patch(const struct image *image, struct luma luma, struct xy px, int reach_px);

/* As plane_of_image, but from the means of the blocks' codes. `shrink` is at most LUMA_SCALE. */
struct plane *luma_of_image(const struct image *image, struct luma luma, int shrink);
