/* What base/image/image.c and the file formats share. Other code uses base/image/image.h. */
#pragma once

#include "base/image/image.h"

/* With its pixels unset; refuses a size above IMAGE_MAX_PIXELS. */
MUST_CHECK struct image *image_for_decoding(uint32_t width, uint32_t height, int channels,
                                            struct error *err);

/* Takes over `image`, and returns it turned as a TIFF-structured EXIF block says. */
struct image *image_orient(struct image *image, const uint8_t *exif, size_t size);

MUST_CHECK struct image *image_decode_png(const uint8_t *data, size_t size, struct error *err);
MUST_CHECK struct image *image_decode_jpeg(const uint8_t *data, size_t size, struct error *err);

/* Only a sound, upright, 8-bit grey or RGB PNG that is not interlaced; NULL for any other. */
struct image *image_decode_plain_png(const uint8_t *data, size_t size);
