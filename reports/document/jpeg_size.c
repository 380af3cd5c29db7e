#include "reports/document/jpeg_size.h"

#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include "base/image/image.h"

static void give_up(j_common_ptr decoder)
{
    longjmp(*(jmp_buf *)decoder->client_data, 1);
}

static void stay_quiet(j_common_ptr decoder)
{
    (void)decoder;
}

static bool read_header(struct jpeg_decompress_struct *decoder, const struct bytes *jpeg)
{
    if (setjmp(*(jmp_buf *)decoder->client_data))
        return false;
    jpeg_create_decompress(decoder);
    jpeg_mem_src(decoder, (const unsigned char *)jpeg->data, jpeg->size);
    return jpeg_read_header(decoder, TRUE) == JPEG_HEADER_OK;
}

bool jpeg_size(const struct bytes *jpeg, int *width, int *height)
{
    jmp_buf escape;
    struct jpeg_error_mgr errors;
    struct jpeg_decompress_struct decoder = {.err = jpeg_std_error(&errors),
                                             .client_data = &escape};
    errors.error_exit = give_up;
    errors.output_message = stay_quiet;
    bool ok = read_header(&decoder, jpeg) &&
              (uint64_t)decoder.image_width * decoder.image_height <= IMAGE_MAX_PIXELS;
    *width = (int)decoder.image_width;
    *height = (int)decoder.image_height;
    jpeg_destroy_decompress(&decoder);
    return ok;
}
