#include "tests/support/harness.h"

#include <png.h>
#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

#include "base/image/image.h"

#define WIDTH 24
#define HEIGHT 16
#define JPEG_TOLERANCE 6

static struct error err;

static uint8_t level_at(int x, int y, int channel)
{
    return (uint8_t)(20 + 4 * x + 3 * y + 30 * channel);
}

static struct image *ramp(int channels)
{
    struct image *image = image_new(WIDTH, HEIGHT, channels);
    for (int y = 0; y < HEIGHT; y++)
        for (int i = 0; i < WIDTH * channels; i++)
            image_row(image, y)[i] = level_at(i / channels, y, i % channels);
    return image;
}

/* Frees the file. */
static void assert_holds_ramp(struct bytes *file, int channels, int tolerance)
{
    struct image *image = image_decode("ramp", file->data, file->size, &err);
    assert_ok(image, err);
    assert_true(image->width == WIDTH && image->height == HEIGHT && image->channels == channels);
    for (int y = 0; y < HEIGHT; y++)
        for (int i = 0; i < WIDTH * channels; i++)
            assert_near(image_row(image, y)[i], level_at(i / channels, y, i % channels), tolerance);
    image_free(image);
    bytes_free(file);
}

static void assert_refused(const void *data, size_t size, const char *reason)
{
    assert_null(image_decode("frame.png", data, size, &err));
    assert_int_equal(err.kind, ERROR_INPUT);
    assert_contains(err.message, "frame.png: ");
    assert_contains(err.message, reason);
}

static struct bytes encoded_ramp(int channels, bool jpeg)
{
    struct image *image = ramp(channels);
    struct bytes file = {0};
    assert_ok(jpeg ? image_encode_jpeg(image, 95, &file, &err)
                   : image_encode_png(image, &file, &err),
              err);
    image_free(image);
    return file;
}

static void give_bytes(png_structp png, png_bytep data, size_t size)
{
    bytes_add(png_get_io_ptr(png), data, size);
}

static void fill_png_row(uint8_t *out, int y, int type, int depth)
{
    int colors = type == PNG_COLOR_TYPE_PALETTE || !(type & PNG_COLOR_MASK_COLOR) ? 1 : 3;
    for (int x = 0; x < WIDTH; x++)
        for (int c = 0; c < colors + !!(type & PNG_COLOR_MASK_ALPHA); c++)
            for (int byte = 0; byte < depth / 8; byte++)
                *out++ = c < colors ? level_at(x, y, c) : 255;
}

static struct bytes png_ramp(int type, int depth, int interlace, int filter)
{
    struct bytes file = {0};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, &file, give_bytes, NULL);
    png_set_IHDR(png, info, WIDTH, HEIGHT, depth, type, interlace, 0, 0);
    png_set_filter(png, 0, filter);
    png_set_compression_buffer_size(png, 16); /* many chunks */
    png_color palette[256];
    for (int i = 0; i < 256; i++)
        palette[i] = (png_color){(uint8_t)i, (uint8_t)(i + 30), (uint8_t)(i + 60)};
    if (type == PNG_COLOR_TYPE_PALETTE)
        png_set_PLTE(png, info, palette, 256);
    png_write_info(png, info);
    for (int pass = png_set_interlace_handling(png); pass > 0; pass--) {
        for (int y = 0; y < HEIGHT; y++) {
            uint8_t row[WIDTH * 8];
            fill_png_row(row, y, type, depth);
            png_write_row(png, row);
        }
    }
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    return file;
}

/* With an EXIF orientation, unless that is 0. */
static struct bytes jpeg_ramp(bool cmyk, bool progressive, uint8_t orientation)
{
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    unsigned char *data = NULL;
    unsigned long size = 0;
    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &data, &size);
    jpeg.image_width = WIDTH;
    jpeg.image_height = HEIGHT;
    jpeg.input_components = cmyk ? 4 : 3;
    jpeg.in_color_space = cmyk ? JCS_CMYK : JCS_RGB;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, 95, TRUE);
    if (progressive)
        jpeg_simple_progression(&jpeg);
    jpeg_start_compress(&jpeg, TRUE);
    uint8_t exif[] = "Exif\0\0II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0?\0\0\0\0\0\0";
    *(uint8_t *)memchr(exif, '?', sizeof exif) = orientation;
    if (orientation)
        jpeg_write_marker(&jpeg, JPEG_APP0 + 1, exif, sizeof exif);
    for (int y = 0; y < HEIGHT; y++) {
        uint8_t row[WIDTH * 4], *out = row;
        for (int x = 0; x < WIDTH; x++)
            for (int c = 0; c < jpeg.input_components; c++)
                *out++ = c < 3 ? level_at(x, y, c) : 255;
        jpeg_write_scanlines(&jpeg, (JSAMPROW[]){row}, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    struct bytes file = {0};
    bytes_add(&file, data, size);
    free(data);
    return file;
}

static void what_is_written_reads_back(void **state)
{
    (void)state;
    for (int i = 0; i < 4; i++) {
        int channels = i % 2 ? 3 : 1;
        struct bytes file = encoded_ramp(channels, i >= 2);
        assert_holds_ramp(&file, channels, i >= 2 ? JPEG_TOLERANCE : 0);
    }
    struct image *image = ramp(3);
    assert_ok(image_write(image, scratch_path("ramp.JPG"), &err), err);
    image_free(image);
    image = image_read(scratch_path("ramp.JPG"), &err);
    assert_ok(image, err);
    assert_near(image->pixels[0], level_at(0, 0, 0), JPEG_TOLERANCE);
    image_free(image);
}

static void every_kind_of_png_decodes(void **state)
{
    (void)state;
    static const int types[] = {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA, PNG_COLOR_TYPE_RGB,
                                PNG_COLOR_TYPE_RGB_ALPHA, PNG_COLOR_TYPE_PALETTE};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        for (int depth = 8; depth <= (types[i] == PNG_COLOR_TYPE_PALETTE ? 8 : 16); depth += 8) {
            for (int filter = PNG_FILTER_NONE; filter <= PNG_FILTER_PAETH; filter *= 2) {
                for (int interlace = 0; interlace < 2; interlace++) {
                    struct bytes file = png_ramp(types[i], depth, interlace, filter);
                    assert_holds_ramp(&file, types[i] & PNG_COLOR_MASK_COLOR ? 3 : 1, 0);
                }
            }
        }
    }
}

static void progressive_and_cmyk_jpegs_decode(void **state)
{
    (void)state;
    for (int i = 0; i < 4; i++) {
        struct bytes file = jpeg_ramp(i % 2, i / 2, 0);
        assert_holds_ramp(&file, 3, JPEG_TOLERANCE);
    }
}

static void a_camera_frame_needs_no_huffman_tables(void **state)
{
    (void)state;
    struct bytes file = jpeg_ramp(false, false, 0), frame = {0};
    const char *tables = memmem(file.data, file.size, "\xFF\xC4", 2);
    const char *scan = memmem(file.data, file.size, "\xFF\xDA", 2);
    require(tables && scan > tables, "the tables are not before the scan");
    bytes_add(&frame, file.data, (size_t)(tables - file.data));
    bytes_add(&frame, scan, file.size - (size_t)(scan - file.data));
    bytes_add(&frame, "\0\0\0", 3); /* as drivers pad their buffers */
    assert_holds_ramp(&frame, 3, JPEG_TOLERANCE);
    bytes_free(&file);
}

static void exif_turns_the_picture(void **state)
{
    (void)state;
    /* Which stored corner each orientation shows at the top left; 9 is not an orientation. */
    static const int corners[][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0},
                                     {0, 1}, {1, 1}, {1, 0}, {0, 0}};
    for (uint8_t orientation = 1; orientation <= 9; orientation++) {
        struct bytes file = jpeg_ramp(false, false, orientation);
        struct image *image = image_decode("turned", file.data, file.size, &err);
        assert_ok(image, err);
        const int *corner = corners[orientation - 1];
        assert_int_equal(image->width, orientation >= 5 && orientation <= 8 ? HEIGHT : WIDTH);
        assert_near(image->pixels[0],
                    level_at(corner[0] * (WIDTH - 1), corner[1] * (HEIGHT - 1), 0), JPEG_TOLERANCE);
        image_free(image);
        bytes_free(&file);
    }
}

static void a_file_cut_anywhere_is_refused(void **state)
{
    (void)state;
    struct bytes files[] = {encoded_ramp(3, false), encoded_ramp(3, true),
                            jpeg_ramp(false, true, 0)};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        /* A JPEG's last two bytes only say that it has ended. */
        for (size_t size = 4; size < files[i].size - 2; size++)
            assert_refused(files[i].data, size, "damaged");
        bytes_free(&files[i]);
    }
}

static void other_bad_files_are_refused(void **state)
{
    (void)state;
    assert_refused("", 0, "empty");
    assert_refused("GIF89a", 6, "not a PNG or JPEG");

    struct bytes file = encoded_ramp(3, false);
    file.data[file.size - 24] ^= 1;
    assert_refused(file.data, file.size, "damaged");
    bytes_free(&file);

    file = encoded_ramp(3, true);
    uint8_t *frame = memmem(file.data, file.size, "\xFF\xC0", 2);
    require(frame, "no frame header");
    frame[5] = frame[7] = 0xF0;
    assert_refused(file.data, file.size, "above the limit of 100 MP");
    bytes_free(&file);
}

static void srgb_converts_both_ways(void **state)
{
    (void)state;
    const float *linear = srgb_to_linear_table();
    assert_near(linear[128], 0.21586, 1e-5);
    for (int code = 0; code < 256; code++)
        assert_int_equal(srgb_from_linear(linear[code]), code);
    assert_int_equal(srgb_from_linear(0.5f), 188);
    assert_int_equal(srgb_from_linear(-1), 0);
    assert_int_equal(srgb_from_linear(NAN), 0);
    assert_int_equal(srgb_from_linear(7), 255);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_written_reads_back),
        cmocka_unit_test(every_kind_of_png_decodes),
        cmocka_unit_test(progressive_and_cmyk_jpegs_decode),
        cmocka_unit_test(a_camera_frame_needs_no_huffman_tables),
        cmocka_unit_test(exif_turns_the_picture),
        cmocka_unit_test(a_file_cut_anywhere_is_refused),
        cmocka_unit_test(other_bad_files_are_refused),
        cmocka_unit_test(srgb_converts_both_ways),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
