/* One float a pixel, mostly linear light. A pixel's centre has whole coordinates. */
#pragma once

#include "base/image.h"

struct plane {
    int width;
    int height;
    float *values;
};

/* A rectangle of pixels. */
struct box {
    int left;
    int top;
    int width;
    int height;
};

/* How much each of red, green and blue counts. A grey image ignores it. */
struct mix {
    float weights[3];
};

#define MIX_LUMINANCE ((struct mix){{0.2126f, 0.7152f, 0.0722f}})
#define MIX_EQUAL ((struct mix){{1 / 3.0f, 1 / 3.0f, 1 / 3.0f}})

/* Zeros. */
struct plane *plane_new(int width, int height);

/* For a caller that will set every value. */
struct plane *plane_unset(int width, int height);

void plane_free(struct plane *plane);

static inline float *plane_row(const struct plane *plane, int y)
{
    return plane->values + (size_t)y * (size_t)plane->width;
}

/* Bilinear; beyond the plane, its nearest edge. */
float plane_sample(const struct plane *plane, double x, double y);

/* The part of `box` that lies within a picture of this size. It may be empty. */
struct box box_within(struct box box, int width, int height);

/* The least box that holds both. */
struct box box_around(struct box a, struct box b);

/* Linear light of `count` pixels from x, y, all of which must lie in the image. */
void light_of_row(const struct image *image, struct mix mix, int x, int y, int count, float *out);

/* Linear light of a box that lies in the image. */
struct plane *plane_of_box(const struct image *image, struct mix mix, struct box box);

/*
 * Linear light, as means of blocks of `shrink` pixels a side; partial blocks are left out. The
 * plane's x is the image's x * shrink + (shrink - 1) / 2.
 */
struct plane *plane_of_image(const struct image *image, struct mix mix, int shrink);

/* A new plane under a Gaussian blur, with the edges repeated outward. Large ones use every core. */
struct plane *plane_blurred(const struct plane *plane, double sigma_px);
