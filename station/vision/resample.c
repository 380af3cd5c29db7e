#include "station/vision/resample.h"

#include <string.h>

#include "base/alloc.h"
#include "base/parallel.h"
#include "station/vision/numeric.h"

#define KNOT_PX 16 /* between exact places along a row */
#define MAX_SAMPLES_A_SIDE 4

struct upright {
    const struct image *frame;
    const struct view *view;
    struct xy origin_mm;
    double mm_per_px;
    int samples; /* a side, so that a fine grid does not alias when it is shrunk */
    struct image *out;
};

static void add_sample(const struct image *frame, const float *linear, double x, double y,
                       float sums[3])
{
    if (!(x >= 0 && y >= 0 && x < frame->width - 1 && y < frame->height - 1))
        return;
    int left = (int)x, top = (int)y, step = frame->channels;
    float across = (float)(x - left), down = (float)(y - top);
    for (int c = 0; c < 3; c++) {
        const uint8_t *above = image_row(frame, top) + left * step + (step == 3 ? c : 0);
        const uint8_t *below = above + frame->width * step;
        float upper = linear[*above] + across * (linear[above[step]] - linear[*above]);
        float lower = linear[*below] + across * (linear[below[step]] - linear[*below]);
        sums[c] += upper + down * (lower - upper);
    }
}

static struct xy source_of(const struct upright *job, int x, int y)
{
    return view_to_px(job->view, (struct xy){job->origin_mm.x + x * job->mm_per_px,
                                             job->origin_mm.y + y * job->mm_per_px});
}

static void draw_run(const struct upright *job, int first, int y)
{
    const float *linear = srgb_to_linear_table();
    struct xy at = source_of(job, first, y), end = source_of(job, first + KNOT_PX, y);
    struct xy below = source_of(job, first, y + 1);
    struct xy across = {(end.x - at.x) / KNOT_PX, (end.y - at.y) / KNOT_PX};
    struct xy down = {below.x - at.x, below.y - at.y};
    for (int x = first; x < first + KNOT_PX && x < job->out->width; x++) {
        float sums[3] = {0};
        for (int j = 0; j < job->samples; j++) {
            for (int i = 0; i < job->samples; i++) {
                double u = x - first + (i + 0.5) / job->samples, v = (j + 0.5) / job->samples;
                add_sample(job->frame, linear, at.x + u * across.x + v * down.x,
                           at.y + u * across.y + v * down.y, sums);
            }
        }
        for (int c = 0; c < 3; c++)
            image_row(job->out, y)[x * 3 + c] =
                srgb_from_linear(sums[c] / (float)(job->samples * job->samples));
    }
}

static void draw_rows(void *context, int first, int end)
{
    const struct upright *job = context;
    for (int y = first; y < end; y++)
        for (int x = 0; x < job->out->width; x += KNOT_PX)
            draw_run(job, x, y);
}

struct image *resample_upright(const struct image *frame, const struct view *view,
                               struct xy origin_mm, struct xy size_mm, double mm_per_px)
{
    struct view resized = view_resized(view, frame->width, frame->height);
    double shrink = mm_per_px / view_mm_per_px(&resized, view_to_mm(&resized, resized.centre_px));
    struct upright job = {
        .frame = frame,
        .view = &resized,
        .origin_mm = origin_mm,
        .mm_per_px = mm_per_px,
        .samples = (int)clamp(round(shrink), 1, MAX_SAMPLES_A_SIDE),
        .out = image_new((int)fmax(1, round(size_mm.x / mm_per_px)),
                         (int)fmax(1, round(size_mm.y / mm_per_px)), 3),
    };
    parallel_rows(job.out->height, draw_rows, &job);
    return job.out;
}

struct image *resample_shrunk(const struct image *frame, int shrink)
{
    const float *linear = srgb_to_linear_table();
    int channels = frame->channels;
    struct image *out = image_new(frame->width / shrink, frame->height / shrink, channels);
    size_t size = (size_t)out->width * (size_t)shrink * (size_t)channels;
    float *columns = xcalloc(size, sizeof *columns);
    for (int y = 0; y < out->height; y++) {
        memset(columns, 0, size * sizeof *columns);
        for (int line = 0; line < shrink; line++) {
            const uint8_t *codes = image_row(frame, y * shrink + line);
            for (size_t i = 0; i < size; i++)
                columns[i] += linear[codes[i]];
        }
        uint8_t *code = image_row(out, y);
        for (int x = 0; x < out->width; x++) {
            for (int c = 0; c < channels; c++) {
                float sum = 0;
                for (int i = 0; i < shrink; i++)
                    sum += columns[(x * shrink + i) * channels + c];
                *code++ = srgb_from_linear(sum / (float)(shrink * shrink));
            }
        }
    }
    free(columns);
    return out;
}
