/* One float a pixel, mostly linear light. A pixel's centre has whole coordinates. */
#pragma once

#include "base/alloc.h"
#include "base/image/image.h"
#include "base/opencv_c/matrix.h"

#define CLIPPED_CODE 254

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
#define MIX_LUMA ((struct mix){{0.299f, 0.587f, 0.114f}}) /* of codes, as JPEG has it */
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

static inline size_t plane_size(const struct plane *plane)
{
    return (size_t)plane->width * (size_t)plane->height;
}

static inline struct ocv_matrix plane_matrix(const struct plane *plane)
{
    return ocv_view(plane->values, plane->width, plane->height, 1, OCV_F32);
}

/* Of a box that lies in the plane. */
static inline struct ocv_matrix plane_part(const struct plane *plane, struct box box)
{
    return (struct ocv_matrix){
        plane_row(plane, box.top) + box.left, box.width, box.height, 1, OCV_F32,
        (size_t)plane->width * sizeof(float)};
}

/* Each takes a box that lies in the plane. */
struct plane *plane_cropped(const struct plane *plane, struct box box);
void plane_fill(struct plane *plane, struct box box, float value);

static inline struct ocv_matrix image_matrix(const struct image *image)
{
    return ocv_view(image->pixels, image->width, image->height, image->channels, OCV_U8);
}

/* As parallel_rows, but on one core where the plane is too small to gain from more. */
void plane_for_rows(int width, int height, void (*body)(void *context, int first, int end),
                    void *context);

/* A quantile of a box's values, or of a few thousand spread over it. It leaves out NaNs. */
float plane_box_quantile(const struct plane *plane, struct box box, double share);
float plane_quantile(const struct plane *plane, double share);

/* The standard deviation that its quartiles imply. */
double plane_sigma(const struct plane *plane);

/* Bilinear; beyond the plane, its nearest edge. */
float plane_sample(const struct plane *plane, double x, double y);

/* All of an image or a plane. */
#define BOX_OF(picture) ((struct box){0, 0, (picture)->width, (picture)->height})

/* The part of `box` that lies within a picture of this size. It may be empty. */
struct box box_within(struct box box, int width, int height);

/* The least box that holds both. */
struct box box_around(struct box a, struct box b);

/* Linear light of `count` pixels from x, y, all of which must lie in the image. */
void light_of_row(const struct image *image, struct mix mix, int x, int y, int count, float *out);

/* Linear light of a box that lies in the image. */
struct plane *plane_of_box(const struct image *image, struct mix mix, struct box box);

/* Channels mixed as they are coded, from 0 to 255, over a box that lies in the image. */
struct plane *plane_of_codes(const struct image *image, struct mix mix, struct box box);

/* Turns such codes into linear light. */
void plane_decode(struct plane *plane);

/* Both steps, for a whole image. */
struct plane *plane_of_luma(const struct image *image, struct mix mix);

/*
 * Means of blocks of `shrink` pixels a side, of which there must be one at least; partial blocks
 * are left out. An image's codes are quicker to shrink, and its light is truer.
 */
struct plane *plane_shrunk(const struct plane *plane, int shrink);
struct plane *plane_shrunk_known(const struct plane *plane, int shrink); /* NaN if over half are */
struct image *image_shrunk(const struct image *image, int shrink);
struct image *image_shrunk_in_light(const struct image *image, int shrink);

/* A new plane under a Gaussian blur, with the edges repeated outward. */
struct plane *plane_blurred(const struct plane *plane, double sigma_px);
