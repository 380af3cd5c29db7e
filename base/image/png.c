#include <png.h>
#include <string.h>
#include <zlib.h>

#include "base/image/codecs.h"

struct png_source {
    const uint8_t *next;
    size_t left;
    struct image *image;
};

static void on_read_error(png_structp png, png_const_charp message)
{
    error_format(png_get_error_ptr(png), ERROR_INPUT, "the PNG is damaged (%s)", message);
    png_longjmp(png, 1);
}

static void on_write_error(png_structp png, png_const_charp message)
{
    error_format(png_get_error_ptr(png), ERROR_STATION, "cannot encode a PNG (%s)", message);
    png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void take_bytes(png_structp png, png_bytep out, size_t size)
{
    struct png_source *source = png_get_io_ptr(png);
    if (size > source->left)
        png_error(png, "the file is cut short");
    memcpy(out, source->next, size);
    source->next += size;
    source->left -= size;
}

static bool read_rows(png_structp png, png_infop info, struct png_source *source, struct error *err)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_read_fn(png, source, take_bytes);
    png_read_info(png, info);
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_strip_alpha(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    source->image =
        image_for_decoding(png_get_image_width(png, info), png_get_image_height(png, info),
                           png_get_channels(png, info), err);
    if (!source->image)
        return false;
    for (int pass = 0; pass < passes; pass++)
        for (int y = 0; y < source->image->height; y++)
            png_read_row(png, image_row(source->image, y), NULL);
    png_read_end(png, info);
    return true;
}

struct image *image_decode_png(const uint8_t *data, size_t size, struct error *err)
{
    struct image *plain = image_decode_plain_png(data, size);
    if (plain)
        return plain;
    struct png_source source = {.next = data, .left = size};
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, err, on_read_error, ignore_warning);
    png_infop info = png_create_info_struct(png);
    bool ok = info ? read_rows(png, info, &source, err)
                   : error_set(err, ERROR_STATION, "cannot start the PNG library");
    png_uint_32 exif_size;
    png_bytep exif;
    if (ok && png_get_eXIf_1(png, info, &exif_size, &exif))
        source.image = image_orient(source.image, exif, exif_size);
    png_destroy_read_struct(&png, &info, NULL);
    if (ok)
        return source.image;
    image_free(source.image);
    return NULL;
}

static void give_bytes(png_structp png, png_bytep data, size_t size)
{
    bytes_add(png_get_io_ptr(png), data, size);
}

static void flush_nothing(png_structp png)
{
    (void)png;
}

static bool write_rows(png_structp png, png_infop info, const struct image *image,
                       struct bytes *out)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_write_fn(png, out, give_bytes, flush_nothing);
    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, 8,
                 image->channels == 1 ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    /* A camera's noise has no repeats to find, so searching for them only costs time. */
    png_set_filter(png, 0, PNG_FILTER_SUB);
    png_set_compression_level(png, Z_BEST_SPEED);
    png_set_compression_strategy(png, Z_RLE);
    png_write_info(png, info);
    for (int y = 0; y < image->height; y++)
        png_write_row(png, image_row(image, y));
    png_write_end(png, NULL);
    return true;
}

bool image_encode_png(const struct image *image, struct bytes *out, struct error *err)
{
    png_structp png =
        png_create_write_struct(PNG_LIBPNG_VER_STRING, err, on_write_error, ignore_warning);
    png_infop info = png_create_info_struct(png);
    bool ok = info ? write_rows(png, info, image, out)
                   : error_set(err, ERROR_STATION, "cannot start the PNG library");
    png_destroy_write_struct(&png, &info);
    return ok;
}
