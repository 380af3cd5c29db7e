/*
 * A USB camera behind V4L2, with its bad habits: it starts with its automatics on, fills each
 * buffer at once and lets it grow stale, takes two frames to obey a new exposure, and stamps a
 * frame as it arrives. A frame that is waited for comes from the virtual camera.
 */
#include <errno.h>
#include <math.h>
#include <sys/mman.h>

#include "base/text/text.h"
#include "tests/kernel/models.h"
#include "tests/support/harness.h"

#define FRAMES_PER_S 50
#define FRAME_NS (NS_PER_S / FRAMES_PER_S)
#define EXPOSURE_UNIT_NS (100 * NS_PER_US)
#define PAGE_BYTES 65536
#define JPEG_QUALITY 95

enum {
    EXPOSURE,
    EXPOSURE_AUTO,
    WHITE_AUTO,
    FOCUS_AUTO,
    GAIN,
    WHITE
};

static const struct v4l2_queryctrl controls[CAMERA_CONTROLS] = {
    {V4L2_CID_EXPOSURE_ABSOLUTE, V4L2_CTRL_TYPE_INTEGER, "Exposure", 1, 5000, 1, 156, 0, {0}},
    {V4L2_CID_EXPOSURE_AUTO, V4L2_CTRL_TYPE_MENU, "Auto Exposure", 0, 3, 1, 3, 0, {0}},
    {V4L2_CID_AUTO_WHITE_BALANCE, V4L2_CTRL_TYPE_BOOLEAN, "Auto White", 0, 1, 1, 1, 0, {0}},
    {V4L2_CID_FOCUS_AUTO, V4L2_CTRL_TYPE_BOOLEAN, "Auto Focus", 0, 1, 1, 1, 0, {0}},
    {V4L2_CID_GAIN, V4L2_CTRL_TYPE_INTEGER, "Gain", 0, 255, 1, 64, 0, {0}},
    {V4L2_CID_WHITE_BALANCE_TEMPERATURE,
     V4L2_CTRL_TYPE_INTEGER,
     "White",
     2800,
     6500,
     1,
     4600,
     0,
     {0}},
};

void camera_model_open(struct mockup *mockup)
{
    struct camera_model *model = &mockup->camera;
    const struct camera_config *config = &mockup->file->camera;
    model->buffer_size =
        (2 * (size_t)config->width * (size_t)config->height / PAGE_BYTES + 1) * PAGE_BYTES;
    model->frames = mockup_map_file(mockup, MOCKUP_FRAMES, CAMERA_BUFFERS * model->buffer_size);
    for (size_t i = 0; i < CAMERA_CONTROLS; i++)
        model->controls[i] = controls[i].default_value;
    mockup->state.camera_is_automatic = true;
}

void camera_model_close(struct mockup *mockup)
{
    munmap(mockup->camera.frames, CAMERA_BUFFERS * mockup->camera.buffer_size);
}

static int control_call(struct mockup *mockup, struct call *call)
{
    struct camera_model *model = &mockup->camera;
    struct v4l2_control *control = (void *)call->data;
    size_t index = 0;
    while (index < CAMERA_CONTROLS && controls[index].id != control->id)
        index++;
    if (index == CAMERA_CONTROLS)
        return EINVAL;
    int *values = model->controls;
    if (call->request == VIDIOC_QUERYCTRL) {
        memcpy(call->data, &controls[index], sizeof controls[index]);
    } else if (call->request == VIDIOC_G_CTRL) {
        control->value = values[index];
    } else if (index == EXPOSURE) {
        if (values[EXPOSURE_AUTO] != V4L2_EXPOSURE_MANUAL)
            return EACCES;
        model->old_exposure = values[EXPOSURE];
        model->exposure_set_ns = mockup_now_ns(mockup);
        values[EXPOSURE] = control->value;
    } else if (index != GAIN || !mockup->trouble.camera_ignores_gain) {
        values[index] = control->value;
    }
    mockup->state.camera_is_automatic =
        values[EXPOSURE_AUTO] != V4L2_EXPOSURE_MANUAL || values[WHITE_AUTO] || values[FOCUS_AUTO];
    return 0;
}

/* BT.601 in limited range, as USB cameras send it; GREY is in full range. */
static void pack_pixels(const struct v4l2_pix_format *format, const struct image *image,
                        uint8_t *out)
{
    int step = image->channels == 3;
    for (uint32_t y = 0; y < format->height; y++) {
        const uint8_t *in = image_row(image, (int)y);
        for (uint32_t x = 0; x < format->width; x++, in += image->channels) {
            float red = in[0], blue = in[2 * step];
            float luma = 0.299F * red + 0.587F * (float)in[step] + 0.114F * blue;
            if (format->pixelformat == V4L2_PIX_FMT_GREY) {
                *out++ = (uint8_t)(luma + 0.5F);
                continue;
            }
            float chroma = x % 2 ? (red - luma) / 1.402F : (blue - luma) / 1.772F;
            *out++ = (uint8_t)(16.5F + luma * 219 / 255);
            *out++ = (uint8_t)(128.5F + chroma * 224 / 255);
        }
    }
}

/* The virtual camera's picture in the middle of a sensor of the jig file's size. Frees the picture.
 */
static struct image *on_sensor(struct image *picture, const struct v4l2_pix_format *format)
{
    struct image *frame = image_new((int)format->width, (int)format->height, picture->channels);
    int left = (frame->width - picture->width) / 2, top = (frame->height - picture->height) / 2;
    int width = picture->width < frame->width ? picture->width : frame->width;
    for (int y = top < 0 ? 0 : top; y < frame->height && y - top < picture->height; y++)
        memcpy(image_row(frame, y) + (left < 0 ? 0 : left) * frame->channels,
               image_row(picture, y - top) + (left < 0 ? -left : 0) * frame->channels,
               (size_t)width * (size_t)frame->channels);
    image_free(picture);
    return frame;
}

static uint32_t expose(struct mockup *mockup, int64_t exposure_ns, uint8_t *out)
{
    const struct v4l2_pix_format *format = &mockup->camera.format;
    const struct shot shot = {.not_before_ns = clock_now_ns(mockup->inner->clock),
                              .exposure = (double)exposure_ns / NS_PER_MS /
                                          mockup->file->camera.exposure_ms};
    struct capture capture = {0};
    struct error err;
    mockup_insist(camera_capture(mockup->inner->camera, &shot, &capture, &err), &err);
    capture.image = on_sensor(capture.image, format);
    uint32_t size = format->bytesperline * format->height;
    if (format->pixelformat == V4L2_PIX_FMT_MJPEG) {
        mockup_insist(image_encode_jpeg(capture.image, JPEG_QUALITY, &capture.encoded, &err), &err);
        size = (uint32_t)capture.encoded.size;
        memcpy(out, capture.encoded.data, size);
    } else {
        pack_pixels(format, capture.image, out);
    }
    image_free(capture.image);
    bytes_free(&capture.encoded);
    return size;
}

/* Readout and the way to the host take a frame each. */
static struct frame_timing timing_of(const struct camera_model *model, int64_t arrival_ns)
{
    int64_t end_ns = arrival_ns - 2 * FRAME_NS;
    int64_t exposure_ns = model->controls[EXPOSURE] * EXPOSURE_UNIT_NS;
    if (end_ns - exposure_ns < model->exposure_set_ns + 2 * FRAME_NS)
        exposure_ns = model->old_exposure * EXPOSURE_UNIT_NS;
    return (struct frame_timing){end_ns - exposure_ns, exposure_ns};
}

static int dequeue(struct mockup *mockup, struct v4l2_buffer *buffer)
{
    struct camera_model *model = &mockup->camera;
    int64_t arrival_ns = model->arrival_ns[0];
    if (!model->queued || arrival_ns > mockup_now_ns(mockup) || mockup->trouble.camera_is_silent)
        return EAGAIN;
    buffer->index = model->queue[0];
    buffer->flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC | V4L2_BUF_FLAG_TSTAMP_SRC_SOE;
    buffer->timestamp = (struct timeval){arrival_ns / NS_PER_S, arrival_ns % NS_PER_S / NS_PER_US};
    buffer->bytesused = model->format.bytesperline * model->format.height;
    model->queued--;
    memmove(model->queue, model->queue + 1, model->queued * sizeof *model->queue);
    memmove(model->arrival_ns, model->arrival_ns + 1, model->queued * sizeof *model->arrival_ns);

    uint8_t *frame = model->frames + buffer->index * model->buffer_size;
    struct frame_timing timing = timing_of(model, arrival_ns);
    if (model->is_awaited && mockup->trouble.broken_frames > 0) {
        mockup->trouble.broken_frames--;
        buffer->bytesused /= 2;
        memset(frame, 0, sizeof timing);
    } else if (mockup->trouble.camera_shows_timing) {
        memcpy(frame, &timing, sizeof timing);
    } else if (model->is_awaited) {
        buffer->bytesused = expose(mockup, timing.exposure_ns, frame);
    }
    model->is_awaited = false;
    return 0;
}

static int enqueue(struct mockup *mockup, const struct v4l2_buffer *buffer)
{
    struct camera_model *model = &mockup->camera;
    if (buffer->index >= CAMERA_BUFFERS || model->queued == CAMERA_BUFFERS)
        return EINVAL;
    int64_t after_ns = mockup_now_ns(mockup);
    if (model->queued && model->arrival_ns[model->queued - 1] > after_ns)
        after_ns = model->arrival_ns[model->queued - 1];
    model->queue[model->queued] = buffer->index;
    model->arrival_ns[model->queued++] = (after_ns / FRAME_NS + 1) * FRAME_NS;
    return 0;
}

static int set_format(struct mockup *mockup, struct v4l2_pix_format *format)
{
    format->width = (uint32_t)mockup->file->camera.width;
    format->height = (uint32_t)mockup->file->camera.height;
    format->bytesperline = format->width * (format->pixelformat == V4L2_PIX_FMT_YUYV ? 2 : 1);
    format->colorspace = V4L2_COLORSPACE_SRGB;
    mockup->camera.format = *format;
    return 0;
}

static int buffer_call(struct mockup *mockup, struct call *call)
{
    struct camera_model *model = &mockup->camera;
    struct v4l2_buffer *buffer = (void *)call->data;
    int64_t wait_ns = model->arrival_ns[0] - mockup_now_ns(mockup);
    switch (call->request) {
    case VIDIOC_REQBUFS:
        ((struct v4l2_requestbuffers *)(void *)call->data)->count = CAMERA_BUFFERS;
        model->queued = 0;
        return 0;
    case VIDIOC_QUERYBUF:
        buffer->length = (uint32_t)model->buffer_size;
        buffer->m.offset = buffer->index * buffer->length;
        return 0;
    case VIDIOC_QBUF:
        return enqueue(mockup, buffer);
    case VIDIOC_DQBUF:
        return dequeue(mockup, buffer);
    case CALL_POLL:
        model->is_awaited = true;
        if (!model->queued || mockup->trouble.camera_is_silent)
            wait_ns = INT64_MAX;
        memcpy(call->data, &wait_ns, sizeof wait_ns);
        return 0;
    default:
        return call->request == VIDIOC_STREAMON ? 0 : ENOTTY;
    }
}

int camera_model_call(struct mockup *mockup, struct call *call)
{
    void *data = call->data;
    if (mockup->trouble.camera_is_gone)
        return ENODEV;
    switch (call->request) {
    case VIDIOC_QUERYCAP:
        *(struct v4l2_capability *)data = (struct v4l2_capability){
            .card = "Mock camera", .capabilities = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING};
        return 0;
    case VIDIOC_S_FMT:
        return set_format(mockup, &((struct v4l2_format *)data)->fmt.pix);
    case VIDIOC_G_PARM:
        ((struct v4l2_streamparm *)data)->parm.capture.timeperframe =
            (struct v4l2_fract){1, FRAMES_PER_S};
        return 0;
    case VIDIOC_QUERYCTRL:
    case VIDIOC_G_CTRL:
    case VIDIOC_S_CTRL:
        return control_call(mockup, call);
    default:
        return buffer_call(mockup, call);
    }
}
