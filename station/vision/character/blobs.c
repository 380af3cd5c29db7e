#include "station/vision/character/blobs.h"

#include "station/vision/numeric.h"

#define SAMPLE_STEP 13
#define PEAK_QUANTILE 0.99
#define DARK_SHARE 0.15f /* of the peak light: keeps the dark surround's noise from counting */
#define BLOB_SHARE 0.35f /* of the peak difference */
#define LEAST_DIFFERENCE 0.008f
#define LEAST_AREA 2
#define AREA_RANGE 2.5f

static size_t size_of(const struct plane *plane)
{
    return (size_t)plane->width * (size_t)plane->height;
}

static float peak_of(const struct plane *plane)
{
    size_t count = size_of(plane) / SAMPLE_STEP;
    float *samples = xcalloc(count, sizeof *samples);
    for (size_t i = 0; i < count; i++)
        samples[i] = fabsf(plane->values[i * SAMPLE_STEP]);
    float peak = quantile_of(samples, count, PEAK_QUANTILE);
    free(samples);
    return peak;
}

/* As a share of the light there, so that uneven light and drifting exposure do not matter. */
static struct plane *difference_of(const struct plane *first, const struct plane *second)
{
    double sums[2] = {0};
    for (size_t i = 0; i < size_of(first); i += SAMPLE_STEP) {
        sums[0] += first->values[i];
        sums[1] += second->values[i];
    }
    struct plane *difference = plane_new(first->width, first->height);
    float floor = DARK_SHARE * peak_of(first);
    if (!(floor > 0 && sums[1] > 0))
        return difference;
    float gain = (float)(sums[0] / sums[1]);
    for (size_t i = 0; i < size_of(first); i++) {
        float a = first->values[i], b = gain * second->values[i];
        difference->values[i] = (a - b) / (a + b + floor);
    }
    return difference;
}

/*
 * Takes the blob at `start` out of the plane. `stack` has room for every pixel. OpenCV's labelling
 * of the two signs alone takes over twice as long as all of this file, and weighs no centres.
 */
static struct blob take_blob(struct plane *plane, int start, float threshold, int *stack)
{
    float sign = plane->values[start] > 0 ? 1 : -1;
    struct blob blob = {.brighter = sign > 0};
    double total = 0;
    size_t count = 0;
    int width = plane->width;
    for (int at = start, next = 0; at >= 0; at = count ? stack[--count] : -1) {
        int x = at % width, y = at / width;
        int around[] = {at, x > 0 ? at - 1 : at, x + 1 < width ? at + 1 : at,
                        y > 0 ? at - width : at, y + 1 < plane->height ? at + width : at};
        for (size_t n = 0; n < COUNT_OF(around); n++) {
            next = around[n];
            double weight = sign * plane->values[next] - threshold;
            if (weight <= 0)
                continue;
            int column = next % width, row = next / width;
            blob.px = (struct xy){blob.px.x + weight * column, blob.px.y + weight * row};
            total += weight;
            blob.area++;
            plane->values[next] = 0;
            stack[count++] = next;
        }
    }
    blob.px = (struct xy){blob.px.x / total, blob.px.y / total};
    return blob;
}

/* The area that most of the blobs' pixels belong to, were none of them huge. */
static float common_area(const struct blobs *blobs)
{
    float *areas = xcalloc(blobs->count, sizeof *areas);
    for (size_t i = 0; i < blobs->count; i++)
        areas[i] = blobs->items[i].area;
    float large = quantile_of(areas, blobs->count, 0.9);
    size_t count = 0;
    for (size_t i = 0; i < blobs->count; i++)
        if (areas[i] * AREA_RANGE >= large)
            areas[count++] = areas[i];
    float area = median_of(areas, count);
    free(areas);
    return area;
}

struct blobs blobs_between(const struct plane *first, const struct plane *second, int shrink)
{
    struct plane *difference = difference_of(first, second);
    float threshold = fmaxf(BLOB_SHARE * peak_of(difference), LEAST_DIFFERENCE);
    int *stack = xreallocarray(NULL, size_of(first), sizeof *stack);
    struct blobs blobs = {0};
    for (size_t i = 0; i < size_of(first); i++) {
        if (fabsf(difference->values[i]) <= threshold)
            continue;
        struct blob blob = take_blob(difference, (int)i, threshold, stack);
        blob.px = (struct xy){(blob.px.x + 0.5) * shrink - 0.5, (blob.px.y + 0.5) * shrink - 0.5};
        if (blob.area >= LEAST_AREA)
            *LIST_APPEND(&blobs) = blob;
    }
    free(stack);
    plane_free(difference);
    float area = common_area(&blobs);
    size_t kept = 0;
    for (size_t i = 0; i < blobs.count; i++)
        if (blobs.items[i].area * AREA_RANGE >= area && blobs.items[i].area <= AREA_RANGE * area)
            blobs.items[kept++] = blobs.items[i];
    blobs.count = kept;
    return blobs;
}
