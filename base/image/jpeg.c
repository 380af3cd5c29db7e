#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

#include "base/image/codecs.h"

#define EXIF_MARKER (JPEG_APP0 + 1)
#define EXIF_SIGNATURE "Exif\0"
/* Real progressive files have about ten; thousands would keep the decoder busy for hours. */
#define MAX_SCANS 500

struct jpeg_failure {
    struct jpeg_error_mgr manager;
    jmp_buf jump;
    char message[JMSG_LENGTH_MAX];
};

static void on_error(j_common_ptr jpeg)
{
    struct jpeg_failure *failure = CONTAINER_OF(jpeg->err, struct jpeg_failure, manager);
    jpeg->err->format_message(jpeg, failure->message);
    longjmp(failure->jump, 1);
}

/* The library makes up the pixels that it cannot decode, and only warns. They would be graded. */
static void on_message(j_common_ptr jpeg, int level)
{
    int code = jpeg->err->msg_code;
    bool harmless = code == JWRN_EXTRANEOUS_DATA || code == JWRN_JFIF_MAJOR ||
                    code == JWRN_ADOBE_XFORM || code == JWRN_NOT_SEQUENTIAL;
    if (level < 0 && !harmless)
        on_error(jpeg);
}

static struct jpeg_error_mgr *catch_failures(struct jpeg_failure *failure)
{
    jpeg_std_error(&failure->manager);
    failure->manager.error_exit = on_error;
    failure->manager.emit_message = on_message;
    return &failure->manager;
}

static void limit_scans(j_common_ptr jpeg)
{
    if (((j_decompress_ptr)jpeg)->input_scan_number > MAX_SCANS)
        ERREXIT1(jpeg, JERR_BAD_PROG_SCRIPT, MAX_SCANS);
}

/* Adobe's files, the only CMYK ones in use, store each ink inverted. */
static void read_cmyk_rows(struct jpeg_decompress_struct *jpeg, struct image *image)
{
    JSAMPARRAY inks =
        jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, jpeg->output_width * 4, 1);
    for (int y = 0; y < image->height; y++) {
        jpeg_read_scanlines(jpeg, inks, 1);
        uint8_t *out = image_row(image, y);
        for (int x = 0; x < image->width; x++)
            for (int c = 0; c < 3; c++)
                out[3 * x + c] = (uint8_t)((inks[0][4 * x + c] * inks[0][4 * x + 3] + 127) / 255);
    }
}

static void read_rows(struct jpeg_decompress_struct *jpeg, struct image *image)
{
    for (int y = 0; y < image->height; y++) {
        JSAMPROW row = image_row(image, y);
        jpeg_read_scanlines(jpeg, &row, 1);
    }
}

static struct image *orient(struct image *image, jpeg_saved_marker_ptr marker)
{
    const size_t skip = sizeof EXIF_SIGNATURE;
    for (; marker; marker = marker->next)
        if (marker->data_length > skip && memcmp(marker->data, EXIF_SIGNATURE, skip) == 0)
            return image_orient(image, marker->data + skip, marker->data_length - skip);
    return image;
}

struct jpeg_reader {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_failure failure;
    struct jpeg_progress_mgr progress;
    struct image *image;
};

/* libjpeg-turbo supplies the standard Huffman tables that a camera's MJPEG frames leave out. */
static bool decompress(struct jpeg_reader *reader, const uint8_t *data, size_t size,
                       struct error *err)
{
    struct jpeg_decompress_struct *jpeg = &reader->jpeg;
    if (setjmp(reader->failure.jump))
        return error_set(err, ERROR_INPUT, "the JPEG is damaged or of an unusual kind (%s)",
                         reader->failure.message);
    jpeg_create_decompress(jpeg);
    jpeg->progress = &reader->progress;
    jpeg_mem_src(jpeg, data, size);
    jpeg_save_markers(jpeg, EXIF_MARKER, 0xFFFF);
    jpeg_read_header(jpeg, TRUE);
    bool gray = jpeg->out_color_space == JCS_GRAYSCALE;
    bool cmyk = jpeg->out_color_space == JCS_CMYK;
    if (!gray && !cmyk)
        jpeg->out_color_space = JCS_RGB;
    reader->image = image_for_decoding(jpeg->image_width, jpeg->image_height, gray ? 1 : 3, err);
    if (!reader->image)
        return false;
    jpeg_start_decompress(jpeg);
    (cmyk ? read_cmyk_rows : read_rows)(jpeg, reader->image);
    reader->image = orient(reader->image, jpeg->marker_list);
    return true;
}

struct image *image_decode_jpeg(const uint8_t *data, size_t size, struct error *err)
{
    struct jpeg_reader reader = {.progress.progress_monitor = limit_scans};
    reader.jpeg.err = catch_failures(&reader.failure);
    bool ok = decompress(&reader, data, size, err);
    jpeg_destroy_decompress(&reader.jpeg);
    if (ok)
        return reader.image;
    image_free(reader.image);
    return NULL;
}

struct jpeg_writer {
    struct jpeg_compress_struct jpeg;
    struct jpeg_failure failure;
    unsigned char *data;
    unsigned long size;
};

static bool compress(struct jpeg_writer *writer, const struct image *image, int quality,
                     struct error *err)
{
    struct jpeg_compress_struct *jpeg = &writer->jpeg;
    if (setjmp(writer->failure.jump))
        return error_set(err, ERROR_STATION, "cannot encode a JPEG (%s)", writer->failure.message);
    jpeg_create_compress(jpeg);
    jpeg_mem_dest(jpeg, &writer->data, &writer->size);
    jpeg->image_width = (JDIMENSION)image->width;
    jpeg->image_height = (JDIMENSION)image->height;
    jpeg->input_components = image->channels;
    jpeg->in_color_space = image->channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(jpeg);
    jpeg_set_quality(jpeg, quality, TRUE);
    /* Colour at full resolution: a TFT's stripes and thin coloured marks need it. */
    jpeg->comp_info[0].h_samp_factor = jpeg->comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(jpeg, TRUE);
    for (int y = 0; y < image->height; y++) {
        JSAMPROW row = image_row(image, y);
        jpeg_write_scanlines(jpeg, &row, 1);
    }
    jpeg_finish_compress(jpeg);
    return true;
}

bool image_encode_jpeg(const struct image *image, int quality, struct bytes *out, struct error *err)
{
    struct jpeg_writer writer = {0};
    writer.jpeg.err = catch_failures(&writer.failure);
    bool ok = compress(&writer, image, quality, err);
    if (ok)
        bytes_add(out, writer.data, writer.size);
    jpeg_destroy_compress(&writer.jpeg);
    free(writer.data);
    return ok;
}
