#include "station/vision/character/luma.h"

#include <math.h>
#include <pthread.h>
#include <string.h>

#include "base/alloc.h"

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

void luma_of_row(const struct image *image, struct luma luma, int x, int y, int count, float *out)
{
    pthread_once(&lights_once, fill_lights);
    const uint8_t *pixel = image_row(image, y) + x * image->channels;
    if (image->channels == 1) {
        for (int i = 0; i < count; i++)
            out[i] = lights[pixel[i] * STEPS_A_CODE];
        return;
    }
    unsigned red = luma.weights[0], green = luma.weights[1], blue = luma.weights[2];
    for (int i = 0; i < count; i++, pixel += 3)
        out[i] = lights[(red * pixel[0] + green * pixel[1] + blue * pixel[2] + STEP / 2) / STEP];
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

struct plane *luma_of_image(const struct image *image, struct luma luma, int shrink)
{
    pthread_once(&lights_once, fill_lights);
    struct plane *plane = plane_new(image->width / shrink, image->height / shrink);
    int step = image->channels, green = step == 3, blue = 2 * green;
    size_t size = (size_t)image->width * (size_t)step;
    uint16_t *columns = xcalloc(size, sizeof *columns);
    float steps_a_sum = STEPS_A_CODE / (float)(LUMA_SCALE * shrink * shrink);
    for (int y = 0; y < plane->height; y++) {
        memset(columns, 0, size * sizeof *columns);
        for (int line = 0; line < shrink; line++) {
            const uint8_t *restrict codes = image_row(image, y * shrink + line);
            for (size_t i = 0; i < size; i++)
                columns[i] = (uint16_t)(columns[i] + codes[i]);
        }
        const uint16_t *column = columns;
        for (int x = 0; x < plane->width; x++) {
            unsigned sums[3] = {0};
            for (int i = 0; i < shrink; i++, column += step) {
                sums[0] += column[0];
                sums[1] += column[green];
                sums[2] += column[blue];
            }
            plane_row(plane, y)[x] = light_of_sums(sums, luma, steps_a_sum);
        }
    }
    free(columns);
    return plane;
}
