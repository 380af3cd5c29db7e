#include "station/web/console/preview.h"

#include <pthread.h>

#include "base/alloc.h"
#include "base/opencv_c/resize.h"

#define LONG_SIDE_PX 900
#define JPEG_QUALITY 80

struct preview {
    pthread_mutex_t lock;
    struct capture latest;
};

struct preview *preview_new(void)
{
    struct preview *preview = xcalloc(1, sizeof *preview);
    pthread_mutex_init(&preview->lock, NULL);
    return preview;
}

static void clear(struct capture *capture)
{
    image_free(capture->image);
    bytes_free(&capture->encoded);
}

void preview_free(struct preview *preview)
{
    clear(&preview->latest);
    pthread_mutex_destroy(&preview->lock);
    free(preview);
}

static struct image *resized(const struct image *in, int width, int height)
{
    struct image *out = image_new(width, height, in->channels);
    ocv_resize(ocv_view(in->pixels, in->width, in->height, in->channels, OCV_U8),
               ocv_view(out->pixels, width, height, in->channels, OCV_U8));
    return out;
}

/* In two steps that never read most of a large frame, since the test waits for this. */
static struct image *shrunk(const struct image *frame)
{
    int side = frame->width > frame->height ? frame->width : frame->height;
    if (side <= LONG_SIDE_PX)
        return image_copy(frame);
    int width = (frame->width * LONG_SIDE_PX + side - 1) / side;
    int height = (frame->height * LONG_SIDE_PX + side - 1) / side;
    struct image *twice = resized(frame, 2 * width, 2 * height);
    struct image *small = resized(twice, width, height);
    image_free(twice);
    return small;
}

void preview_put(struct preview *preview, const struct capture *capture)
{
    struct capture kept = {0};
    if (capture->image)
        kept.image = shrunk(capture->image);
    else
        bytes_add(&kept.encoded, capture->encoded.data, capture->encoded.size);
    pthread_mutex_lock(&preview->lock);
    clear(&preview->latest);
    preview->latest = kept;
    pthread_mutex_unlock(&preview->lock);
}

bool preview_get(struct preview *preview, struct bytes *jpeg, struct error *err)
{
    pthread_mutex_lock(&preview->lock);
    const struct capture *latest = &preview->latest;
    struct image *image = latest->image ? image_copy(latest->image) : NULL;
    if (latest->encoded.size)
        bytes_add(jpeg, latest->encoded.data, latest->encoded.size);
    pthread_mutex_unlock(&preview->lock);

    bool ok = image
                  ? image_encode_jpeg(image, JPEG_QUALITY, jpeg, err)
                  : jpeg->size || error_set(err, ERROR_INPUT, "the camera has taken no frame yet");
    image_free(image);
    return ok;
}
