/* Pictures in memory: 8-bit sRGB, grey or RGB, rows packed top to bottom. */
#pragma once

#include "base/bytes.h"
#include "base/error.h"

#define IMAGE_MAX_PIXELS 100000000
#define IMAGE_MAX_FILE_MIB 256

struct image {
    int width;
    int height;
    int channels; /* 1 or 3 */
    uint8_t *pixels;
};

/* Black. */
struct image *image_new(int width, int height, int channels);
struct image *image_copy(const struct image *image);
void image_free(struct image *image);

static inline uint8_t *image_row(const struct image *image, int y)
{
    return image->pixels + (size_t)y * (size_t)image->width * (size_t)image->channels;
}

/*
 * PNG or JPEG, told apart by content, of any depth, palette or interlacing, and turned as its EXIF
 * says. A truncated or oversized one is refused. Safe to call from several threads.
 */
MUST_CHECK struct image *image_read(const char *path, struct error *err);

/* As image_read, from memory; `name` stands for the file in messages. */
MUST_CHECK struct image *image_decode(const char *name, const void *data, size_t size,
                                      struct error *err);

/* Append the encoded file to `out`. */
MUST_CHECK bool image_encode_png(const struct image *image, struct bytes *out, struct error *err);
MUST_CHECK bool image_encode_jpeg(const struct image *image, int quality, struct bytes *out,
                                  struct error *err);

/* JPEG where the name ends in .jpg or .jpeg, else PNG. */
MUST_CHECK bool image_write(const struct image *image, const char *path, struct error *err);

/* Between sRGB codes and linear light from 0 to 1. */
const float *srgb_to_linear_table(void); /* 256 entries */
uint8_t srgb_from_linear(float linear);

/* A pixel's relative luminance, from 0 to 1. */
float image_luminance_at(const struct image *image, int x, int y);
