#include "base/image/image.h"

#include <string.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/image/codecs.h"
#include "base/image/memory.h"
#include "base/text/text.h"

#define WRITTEN_JPEG_QUALITY 92

static size_t byte_count(const struct image *image)
{
    return (size_t)image->width * (size_t)image->height * (size_t)image->channels;
}

static struct image *image_without_pixels(int width, int height, int channels)
{
    struct image *image = xmalloc(sizeof *image);
    *image = (struct image){.width = width, .height = height, .channels = channels};
    return image;
}

struct image *image_new(int width, int height, int channels)
{
    struct image *image = image_without_pixels(width, height, channels);
    image->pixels = xcalloc(byte_count(image), 1);
    return image;
}

struct image *image_copy(const struct image *image)
{
    struct image *copy = image_without_pixels(image->width, image->height, image->channels);
    copy->pixels = xmalloc(byte_count(image));
    memcpy(copy->pixels, image->pixels, byte_count(image));
    return copy;
}

void image_free(struct image *image)
{
    if (!image)
        return;
    free(image->pixels);
    free(image);
}

struct image *image_for_decoding(uint32_t width, uint32_t height, int channels, struct error *err)
{
    if ((uint64_t)width * height > IMAGE_MAX_PIXELS) {
        error_format(err, ERROR_INPUT, "the picture is %u x %u pixels, above the limit of %d MP",
                     width, height, IMAGE_MAX_PIXELS / 1000000);
        return NULL;
    }
    struct image *image = image_without_pixels((int)width, (int)height, channels);
    image->pixels = image_memory_new(byte_count(image));
    return image;
}

static bool starts_with(const void *data, size_t size, const char *signature)
{
    return size >= strlen(signature) && memcmp(data, signature, strlen(signature)) == 0;
}

struct image *image_decode(const char *name, const void *data, size_t size, struct error *err)
{
    struct image *image = NULL;
    if (starts_with(data, size, "\x89PNG"))
        image = image_decode_png(data, size, err);
    else if (starts_with(data, size, "\xFF\xD8"))
        image = image_decode_jpeg(data, size, err);
    else
        error_format(err, ERROR_INPUT, size ? "not a PNG or JPEG picture" : "the file is empty");
    if (!image)
        error_format_prefix(err, "%s", name);
    return image;
}

struct image *image_read(const char *path, struct error *err)
{
    struct bytes file;
    if (!file_read(path, IMAGE_MAX_FILE_MIB * MEBIBYTE, &file, err))
        return NULL;
    struct image *image = image_decode(path, file.data, file.size, err);
    bytes_free(&file);
    return image;
}

bool image_write(const struct image *image, const char *path, struct error *err)
{
    const char *extension = path_extension(path);
    bool jpeg = text_equal_nocase(extension, "jpg") || text_equal_nocase(extension, "jpeg");
    struct bytes file = {0};
    bool ok = jpeg ? image_encode_jpeg(image, WRITTEN_JPEG_QUALITY, &file, err)
                   : image_encode_png(image, &file, err);
    ok = ok && file_write(path, file.data, file.size, err);
    bytes_free(&file);
    return ok;
}
