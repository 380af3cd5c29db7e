#include "station/vision/character/luma.h"

#include <math.h>
#include <pthread.h>
#include <string.h>

#include "base/alloc.h"
#include "station/vision/numeric.h"

#define CHUNK_PX 256 /* mixed in one go, since looking their light up does not vectorise */
#define STEPS_A_CODE 16
#define STEP (LUMA_SCALE / STEPS_A_CODE)

static float lights[UINT8_MAX * STEPS_A_CODE + 1];
static pthread_once_t lights_once = PTHREAD_ONCE_INIT;

static void fill_lights(void)
{
    const float *linear = srgb_to_linear_table();
    for (size_t i = 0; i < COUNT_OF(lights); i++) {
        const float *below = &linear[i / STEPS_A_CODE];
        float share = (float)(i % STEPS_A_CODE) / STEPS_A_CODE;
        lights[i] = share > 0 ? below[0] + share * (below[1] - below[0]) : below[0];
    }
}

WIDE_VECTORS static void lights_of_colors(const uint8_t *restrict pixels, struct luma luma,
                                          size_t count, float *restrict out)
{
    uint16_t red = luma.weights[0], green = luma.weights[1], blue = luma.weights[2];
    uint16_t steps[CHUNK_PX];
    for (size_t first = 0; first < count; first += CHUNK_PX) {
        size_t size = count - first < CHUNK_PX ? count - first : CHUNK_PX;
        const uint8_t *codes = pixels + 3 * first;
        for (size_t i = 0; i < size; i++)
            steps[i] = (uint16_t)(red * codes[3 * i] + green * codes[3 * i + 1] +
                                  blue * codes[3 * i + 2] + STEP / 2) /
                       STEP;
#pragma GCC unroll 8
        for (size_t i = 0; i < size; i++)
            out[first + i] = lights[steps[i]];
    }
}

void luma_of_row(const struct image *image, struct luma luma, int x, int y, int count, float *out)
{
    pthread_once(&lights_once, fill_lights);
    const uint8_t *pixel = image_row(image, y) + x * image->channels;
    if (image->channels == 1) {
        for (int i = 0; i < count; i++)
            out[i] = lights[pixel[i] * STEPS_A_CODE];
        return;
    }
    lights_of_colors(pixel, luma, (size_t)count, out);
}

/* The light of a block whose channels add up to these sums. */
static float light_of_sums(const unsigned sums[3], struct luma luma, float steps_a_sum)
{
    float mixed = (float)sums[0] * (float)luma.weights[0] +
                  (float)sums[1] * (float)luma.weights[1] + (float)sums[2] * (float)luma.weights[2];
    return lights[(int)(mixed * steps_a_sum + 0.5f)];
}

float luma_of_patch(const struct image *image, struct luma luma, struct xy px, int reach_px)
{
    pthread_once(&lights_once, fill_lights);
    int side = 2 * reach_px + 1, step = image->channels, green = step == 3, blue = 2 * green;
    double left = px.x + 0.5 - reach_px, top = px.y + 0.5 - reach_px;
    if (!(left >= 0 && top >= 0 && left + side < image->width + 1 &&
          top + side < image->height + 1))
        return NAN;
    unsigned sums[3] = {0};
    for (int y = 0; y < side; y++) {
        const uint8_t *pixel = image_row(image, (int)top + y) + (int)left * step;
        for (int x = 0; x < side; x++, pixel += step) {
            sums[0] += pixel[0];
            sums[1] += pixel[green];
            sums[2] += pixel[blue];
        }
    }
    return light_of_sums(sums, luma, STEPS_A_CODE / (float)(LUMA_SCALE * side * side));
}

/* Adds up each column of `lines` rows, and then mixes its channels. */
WIDE_VECTORS static void mix_columns(const struct image *image, struct luma luma, int top,
                                     int lines, uint16_t *restrict sums, uint32_t *restrict mixed)
{
    size_t width = (size_t)image->width, size = width * (size_t)image->channels;
    memset(sums, 0, size * sizeof *sums);
    for (int line = 0; line < lines; line++) {
        const uint8_t *restrict codes = image_row(image, top + line);
        for (size_t i = 0; i < size; i++)
            sums[i] = (uint16_t)(sums[i] + codes[i]);
    }
    uint32_t red = luma.weights[0], green = luma.weights[1], blue = luma.weights[2];
    if (image->channels == 1) {
        for (size_t x = 0; x < width; x++)
            mixed[x] = (uint32_t)LUMA_SCALE * sums[x];
    } else {
        for (size_t x = 0; x < width; x++)
            mixed[x] = red * sums[3 * x] + green * sums[3 * x + 1] + blue * sums[3 * x + 2];
    }
}

struct plane *luma_of_image(const struct image *image, struct luma luma, int shrink)
{
    pthread_once(&lights_once, fill_lights);
    struct plane *plane = plane_unset(image->width / shrink, image->height / shrink);
    uint16_t *sums = xcalloc((size_t)image->width * (size_t)image->channels, sizeof *sums);
    uint32_t *mixed = xcalloc((size_t)image->width, sizeof *mixed);
    float steps_a_sum = STEPS_A_CODE / (float)(LUMA_SCALE * shrink * shrink);
    for (int y = 0; y < plane->height; y++) {
        mix_columns(image, luma, y * shrink, shrink, sums, mixed);
        const uint32_t *column = mixed;
        float *out = plane_row(plane, y);
        for (int x = 0; x < plane->width; x++) {
            uint32_t sum = 0;
            for (int i = 0; i < shrink; i++)
                sum += *column++;
            out[x] = lights[(int)((float)sum * steps_a_sum + 0.5f)];
        }
    }
    free(mixed);
    free(sums);
    return plane;
}
