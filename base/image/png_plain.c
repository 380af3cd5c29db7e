/*
 * Cameras and this program write one plain kind of PNG. Inflating it in one piece with libdeflate
 * is much faster than libpng's row-by-row zlib, and decoding is most of what grading costs.
 */
#include <libdeflate.h>
#include <png.h>
#include <string.h>

#include "base/alloc.h"
#include "base/image/codecs.h"
#include "base/image/memory.h"

#define SIGNATURE_SIZE 8
#define CHUNK_OVERHEAD 12 /* length, type and checksum */
#define HEADER_SIZE 13

struct plain_png {
    uint32_t width;
    uint32_t height;
    size_t channels;
    uint8_t *packed; /* the IDAT chunks, joined */
    size_t packed_size;
};

static bool take_header(struct plain_png *png, const uint8_t *header)
{
    png->width = png_get_uint_32(header);
    png->height = png_get_uint_32(header + 4);
    png->channels = header[9] == PNG_COLOR_TYPE_RGB ? 3 : header[9] == PNG_COLOR_TYPE_GRAY;
    uint64_t pixels = (uint64_t)png->width * png->height;
    return pixels && pixels <= IMAGE_MAX_PIXELS && png->channels && header[8] == 8 && !header[10] &&
           !header[11] && header[12] == PNG_INTERLACE_NONE;
}

static bool take_chunks(struct plain_png *png, const uint8_t *data, size_t size)
{
    for (size_t at = SIGNATURE_SIZE; at + CHUNK_OVERHEAD <= size;) {
        size_t length = png_get_uint_32(data + at);
        const uint8_t *type = data + at + 4, *body = type + 4;
        if (length > size - at - CHUNK_OVERHEAD ||
            libdeflate_crc32(0, type, length + 4) != png_get_uint_32(body + length))
            return false;
        bool optional = type[0] >= 'a';
        if (at == SIGNATURE_SIZE) {
            if (memcmp(type, "IHDR", 4) != 0 || length != HEADER_SIZE || !take_header(png, body))
                return false;
        } else if (memcmp(type, "IDAT", 4) == 0) {
            memcpy(png->packed + png->packed_size, body, length);
            png->packed_size += length;
        } else if (!optional || memcmp(type, "eXIf", 4) == 0) {
            return memcmp(type, "IEND", 4) == 0;
        }
        at += length + CHUNK_OVERHEAD;
    }
    return false;
}

static inline int paeth(int left, int above, int corner)
{
    int from_left = abs(above - corner), from_above = abs(left - corner);
    int from_corner = abs(left + above - 2 * corner);
    int nearer = from_above < from_left ? above : left;
    int distance = from_above < from_left ? from_above : from_left;
    return from_corner < distance ? corner : nearer;
}

/* `out` may lie before `in` and overlap it. Inlined, each filter and depth gets its own loop. */
static inline __attribute__((always_inline)) void undo_filter(uint8_t *out, const uint8_t *in,
                                                              const uint8_t *above, size_t size,
                                                              size_t channels, int filter)
{
    uint8_t left[3] = {0}, corner[3] = {0};
    for (size_t i = 0; i < size; i += channels) {
#pragma GCC unroll 3
        for (size_t c = 0; c < channels; c++) {
            uint8_t up = above[i + c];
            int guess = filter == PNG_FILTER_VALUE_SUB   ? left[c]
                        : filter == PNG_FILTER_VALUE_UP  ? up
                        : filter == PNG_FILTER_VALUE_AVG ? (left[c] + up) / 2
                                                         : paeth(left[c], up, corner[c]);
            out[i + c] = left[c] = (uint8_t)(in[i + c] + guess);
            corner[c] = up;
        }
    }
}

static inline __attribute__((always_inline)) void
undo_row(uint8_t *out, const uint8_t *row, const uint8_t *above, size_t size, size_t channels)
{
    if (row[0] == PNG_FILTER_VALUE_NONE)
        memmove(out, row + 1, size);
    else if (row[0] == PNG_FILTER_VALUE_SUB)
        undo_filter(out, row + 1, above, size, channels, PNG_FILTER_VALUE_SUB);
    else if (row[0] == PNG_FILTER_VALUE_UP)
        undo_filter(out, row + 1, above, size, channels, PNG_FILTER_VALUE_UP);
    else if (row[0] == PNG_FILTER_VALUE_AVG)
        undo_filter(out, row + 1, above, size, channels, PNG_FILTER_VALUE_AVG);
    else
        undo_filter(out, row + 1, above, size, channels, PNG_FILTER_VALUE_PAETH);
}

/* In place: each row moves up over the filter bytes before it. */
static bool undo_filters(const struct plain_png *png, uint8_t *pixels)
{
    size_t size = png->width * png->channels, y = 0;
    uint8_t *zeros = xcalloc(size, 1);
    for (; y < png->height && pixels[y * (size + 1)] < PNG_FILTER_VALUE_LAST; y++) {
        uint8_t *out = pixels + y * size;
        if (png->channels == 3)
            undo_row(out, out + y, y ? out - size : zeros, size, 3);
        else
            undo_row(out, out + y, y ? out - size : zeros, size, 1);
    }
    free(zeros);
    return y == png->height;
}

static struct image *unpack(const struct plain_png *png)
{
    size_t size = (png->width * png->channels + 1) * png->height;
    struct image *image = xmalloc(sizeof *image);
    *image = (struct image){(int)png->width, (int)png->height, (int)png->channels,
                            image_memory_new(size)};
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    bool ok =
        inflater && libdeflate_zlib_decompress(inflater, png->packed, png->packed_size,
                                               image->pixels, size, NULL) == LIBDEFLATE_SUCCESS;
    libdeflate_free_decompressor(inflater);
    if (ok && undo_filters(png, image->pixels))
        return image;
    image_free(image);
    return NULL;
}

struct image *image_decode_plain_png(const uint8_t *data, size_t size)
{
    struct plain_png png = {.packed = image_memory_new(size)};
    bool plain = size > SIGNATURE_SIZE && png_sig_cmp(data, 0, SIGNATURE_SIZE) == 0 &&
                 take_chunks(&png, data, size);
    struct image *image = plain ? unpack(&png) : NULL;
    free(png.packed);
    return image;
}
