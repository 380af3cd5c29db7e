#include "station/vision/view/plane.h"

#include <pthread.h>
#include <string.h>

#include "base/alloc.h"
#include "base/image/memory.h"
#include "base/opencv_c/filter.h"
#include "base/opencv_c/resize.h"
#include "base/parallel.h"
#include "station/vision/view/numeric.h"

#define QUANTILE_SAMPLES 4096
#define QUARTILES_APART_SIGMAS 1.349
#define STEPS_A_CODE 16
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

struct plane *plane_cropped(const struct plane *plane, struct box box)
{
    struct plane *part = plane_unset(box.width, box.height);
    for (int y = 0; y < box.height; y++)
        memcpy(plane_row(part, y), plane_row(plane, box.top + y) + box.left,
               (size_t)box.width * sizeof(float));
    return part;
}

void plane_fill(struct plane *plane, struct box box, float value)
{
    for (int y = box.top; y < box.top + box.height; y++)
        for (int x = box.left; x < box.left + box.width; x++)
            plane_row(plane, y)[x] = value;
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

void plane_for_rows(int width, int height, void (*body)(void *context, int first, int end),
                    void *context)
{
    if (width * height >= PARALLEL_PIXELS)
        parallel_rows(height, body, context);
    else
        body(context, 0, height);
}

float plane_box_quantile(const struct plane *plane, struct box box, double share)
{
    box = box_within(box, plane->width, plane->height);
    int size = box.width * box.height, count = clamp_int(size, 0, QUANTILE_SAMPLES);
    float values[QUANTILE_SAMPLES];
    double place = 0;
    for (int i = 0; i < count; i++) {
        int at = count == size ? i : (int)(place * size);
        values[i] = plane_row(plane, box.top + at / box.width)[box.left + at % box.width];
        /* Steps of the golden ratio fall in with no pitch. */
        place += (sqrt(5) - 1) / 2;
        place -= place >= 1;
    }
    return known_quantile_of(values, (size_t)count, share);
}

float plane_quantile(const struct plane *plane, double share)
{
    return plane_box_quantile(plane, BOX_OF(plane), share);
}

double plane_sigma(const struct plane *plane)
{
    return (plane_quantile(plane, 0.75) - plane_quantile(plane, 0.25)) / QUARTILES_APART_SIGMAS;
}

WIDE_VECTORS static void mix_codes(const uint8_t *restrict codes, struct mix mix, int count,
                                   float *restrict out)
{
    for (int i = 0; i < count; i++)
        out[i] = mix.weights[0] * (float)codes[3 * i] + mix.weights[1] * (float)codes[3 * i + 1] +
                 mix.weights[2] * (float)codes[3 * i + 2];
}

struct plane *plane_of_codes(const struct image *image, struct mix mix, struct box box)
{
    struct plane *plane = plane_unset(box.width, box.height);
    for (int y = 0; y < box.height; y++) {
        const uint8_t *codes = image_row(image, box.top + y) + box.left * image->channels;
        if (image->channels == 3)
            mix_codes(codes, mix, box.width, plane_row(plane, y));
        for (int x = 0; x < box.width && image->channels == 1; x++)
            plane_row(plane, y)[x] = codes[x];
    }
    return plane;
}

static float lights[UINT8_MAX * STEPS_A_CODE + 1];

static void fill_lights(void)
{
    const float *linear = srgb_to_linear_table();
    for (size_t i = 0; i < COUNT_OF(lights); i++) {
        const float *below = &linear[i / STEPS_A_CODE];
        float share = (float)(i % STEPS_A_CODE) / STEPS_A_CODE;
        lights[i] = share > 0 ? below[0] + share * (below[1] - below[0]) : below[0];
    }
}

void plane_decode(struct plane *plane)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_lights);
    for (size_t i = 0, size = plane_size(plane); i < size; i++)
        plane->values[i] = lights[clamp_int((int)(plane->values[i] * STEPS_A_CODE + 0.5f), 0,
                                            UINT8_MAX * STEPS_A_CODE)];
}

struct plane *plane_of_luma(const struct image *image, struct mix mix)
{
    struct plane *plane = plane_of_codes(image, mix, BOX_OF(image));
    plane_decode(plane);
    return plane;
}

static void shrink_whole_blocks(struct ocv_matrix in, size_t pixel_bytes, int shrink,
                                struct ocv_matrix out)
{
    in.row_bytes = (size_t)in.width * pixel_bytes;
    in.width = out.width * shrink;
    in.height = out.height * shrink;
    ocv_shrink(in, out);
}

struct plane *plane_shrunk(const struct plane *plane, int shrink)
{
    struct plane *small = plane_unset(plane->width / shrink, plane->height / shrink);
    shrink_whole_blocks(plane_matrix(plane), sizeof(float), shrink, plane_matrix(small));
    return small;
}

struct plane *plane_shrunk_known(const struct plane *plane, int shrink)
{
    struct plane *values = plane_unset(plane->width, plane->height),
                 *known = plane_unset(plane->width, plane->height);
    for (size_t i = 0; i < plane_size(plane); i++) {
        known->values[i] = isnan(plane->values[i]) ? 0.0f : 1.0f;
        values->values[i] = isnan(plane->values[i]) ? 0 : plane->values[i];
    }
    struct plane *means = plane_shrunk(values, shrink), *shares = plane_shrunk(known, shrink);
    for (size_t i = 0; i < plane_size(means); i++)
        means->values[i] = shares->values[i] > 0.49f ? means->values[i] / shares->values[i] : NAN;
    plane_free(shares);
    plane_free(known);
    plane_free(values);
    return means;
}

struct image *image_shrunk(const struct image *image, int shrink)
{
    struct image *small = image_new(image->width / shrink, image->height / shrink, image->channels);
    shrink_whole_blocks(image_matrix(image), (size_t)image->channels, shrink, image_matrix(small));
    return small;
}

struct image *image_shrunk_in_light(const struct image *image, int shrink)
{
    const float *linear = srgb_to_linear_table();
    int channels = image->channels;
    struct image *small = image_new(image->width / shrink, image->height / shrink, channels);
    struct plane *band = plane_unset(image->width * channels, shrink);
    struct plane *means = plane_unset(small->width * channels, 1);
    for (int y = 0; y < small->height; y++) {
        const uint8_t *codes = image_row(image, y * shrink);
        for (size_t i = 0, size = plane_size(band); i < size; i++)
            band->values[i] = linear[codes[i]];
        shrink_whole_blocks(ocv_view(band->values, image->width, shrink, channels, OCV_F32),
                            (size_t)channels * sizeof(float), shrink,
                            ocv_view(means->values, small->width, 1, channels, OCV_F32));
        for (int i = 0; i < means->width; i++)
            image_row(small, y)[i] = srgb_from_linear(means->values[i]);
    }
    plane_free(means);
    plane_free(band);
    return small;
}

struct plane *plane_blurred(const struct plane *plane, double sigma_px)
{
    struct plane *blurred = plane_unset(plane->width, plane->height);
    if (plane_size(plane))
        ocv_gaussian_blur(plane_matrix(plane), plane_matrix(blurred), sigma_px, sigma_px);
    return blurred;
}
