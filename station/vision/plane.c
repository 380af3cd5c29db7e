#include "station/vision/plane.h"

#include "base/alloc.h"
#include "base/image_memory.h"
#include "base/parallel.h"
#include "station/vision/numeric.h"

#define BLUR_REACH_SIGMAS 2.5
#define PARALLEL_PIXELS 200000

struct plane *plane_new(int width, int height)
{
    struct plane *plane = xmalloc(sizeof *plane);
    size_t count = (size_t)width * (size_t)height;
    *plane = (struct plane){width, height, xcalloc(count, sizeof(float))};
    image_memory_advise(plane->values, count * sizeof(float));
    return plane;
}

struct plane *plane_unset(int width, int height)
{
    struct plane *plane = xmalloc(sizeof *plane);
    size_t count = (size_t)width * (size_t)height;
    *plane = (struct plane){width, height, image_memory_new(count * sizeof(float))};
    return plane;
}

void plane_free(struct plane *plane)
{
    if (plane)
        free(plane->values);
    free(plane);
}

float plane_sample(const struct plane *plane, double x, double y)
{
    x = x > 0 ? clamp(x, 0, plane->width - 1) : 0;
    y = y > 0 ? clamp(y, 0, plane->height - 1) : 0;
    int left = (int)x, top = (int)y, right = left + (left + 1 < plane->width);
    const float *above = plane_row(plane, top);
    const float *below = plane_row(plane, top + (top + 1 < plane->height));
    float across = (float)(x - left), down = (float)(y - top);
    float upper = above[left] + across * (above[right] - above[left]);
    float lower = below[left] + across * (below[right] - below[left]);
    return upper + down * (lower - upper);
}

struct box box_within(struct box box, int width, int height)
{
    int left = clamp_int(box.left, 0, width), top = clamp_int(box.top, 0, height);
    return (struct box){left, top, clamp_int(box.left + box.width, left, width) - left,
                        clamp_int(box.top + box.height, top, height) - top};
}

struct box box_around(struct box a, struct box b)
{
    int left = a.left < b.left ? a.left : b.left, top = a.top < b.top ? a.top : b.top;
    int right = (int)fmax(a.left + a.width, b.left + b.width);
    int bottom = (int)fmax(a.top + a.height, b.top + b.height);
    return (struct box){left, top, right - left, bottom - top};
}

void light_of_row(const struct image *image, struct mix mix, int x, int y, int count, float *out)
{
    const float *linear = srgb_to_linear_table();
    const uint8_t *pixel = image_row(image, y) + x * image->channels;
    if (image->channels == 1) {
        for (int i = 0; i < count; i++)
            out[i] = linear[pixel[i]];
        return;
    }
    for (int i = 0; i < count; i++, pixel += 3)
        out[i] = mix.weights[0] * linear[pixel[0]] + mix.weights[1] * linear[pixel[1]] +
                 mix.weights[2] * linear[pixel[2]];
}

struct plane *plane_of_box(const struct image *image, struct mix mix, struct box box)
{
    struct plane *plane = plane_new(box.width, box.height);
    for (int y = 0; y < box.height; y++)
        light_of_row(image, mix, box.left, box.top + y, box.width, plane_row(plane, y));
    return plane;
}

struct plane *plane_of_image(const struct image *image, struct mix mix, int shrink)
{
    if (shrink <= 1)
        return plane_of_box(image, mix, (struct box){0, 0, image->width, image->height});
    struct plane *plane = plane_new(image->width / shrink, image->height / shrink);
    int width = plane->width * shrink;
    float *light = xcalloc(2 * (size_t)width, sizeof *light), *sums = light + width;
    for (int y = 0; y < plane->height; y++) {
        light_of_row(image, mix, 0, y * shrink, width, sums);
        for (int line = 1; line < shrink; line++) {
            light_of_row(image, mix, 0, y * shrink + line, width, light);
            for (int x = 0; x < width; x++)
                sums[x] += light[x];
        }
        float *out = plane_row(plane, y);
        for (int x = 0; x < plane->width; x++) {
            float sum = 0;
            for (int i = 0; i < shrink; i++)
                sum += sums[x * shrink + i];
            out[x] = sum / (float)(shrink * shrink);
        }
    }
    free(light);
    return plane;
}

struct blur {
    const struct plane *in;
    struct plane *out;
    const float *taps; /* from the centre outward */
    int reach;
};

static void weigh(float *restrict out, const float *in, float tap, int count)
{
    for (int x = 0; x < count; x++)
        out[x] = tap * in[x];
}

static void add_pair(float *restrict out, const float *a, const float *b, float tap, int count)
{
    for (int x = 0; x < count; x++)
        out[x] += tap * (a[x] + b[x]);
}

WIDE_VECTORS static void blur_rows(void *context, int first, int end)
{
    const struct blur *blur = context;
    int width = blur->in->width, last = blur->in->height - 1, reach = blur->reach;
    float *padded = xcalloc((size_t)width + 2 * (size_t)reach, sizeof *padded);
    float *line = padded + reach;
    for (int y = first; y < end; y++) {
        weigh(line, plane_row(blur->in, y), blur->taps[0], width);
        for (int i = 1; i <= reach; i++) {
            add_pair(line, plane_row(blur->in, clamp_int(y - i, 0, last)),
                     plane_row(blur->in, clamp_int(y + i, 0, last)), blur->taps[i], width);
        }
        for (int i = 1; i <= reach; i++) {
            line[-i] = line[0];
            line[width - 1 + i] = line[width - 1];
        }
        float *out = plane_row(blur->out, y);
        weigh(out, line, blur->taps[0], width);
        for (int i = 1; i <= reach; i++)
            add_pair(out, line - i, line + i, blur->taps[i], width);
    }
    free(padded);
}

/* OpenCV's takes a fifth longer on one core, and does not share a plane among our threads. */
struct plane *plane_blurred(const struct plane *plane, double sigma_px)
{
    int reach = (int)lround(BLUR_REACH_SIGMAS * sigma_px);
    float *taps = xcalloc((size_t)reach + 1, sizeof *taps), total = taps[0] = 1;
    for (int i = 1; i <= reach; i++)
        total += 2 * (taps[i] = (float)exp(-i * i / (2 * sigma_px * sigma_px)));
    for (int i = 0; i <= reach; i++)
        taps[i] /= total;
    struct blur blur = {plane, plane_unset(plane->width, plane->height), taps, reach};
    if (plane->width * plane->height >= PARALLEL_PIXELS)
        parallel_rows(plane->height, blur_rows, &blur);
    else if (plane->width)
        blur_rows(&blur, 0, plane->height);
    free(taps);
    return blur.out;
}
