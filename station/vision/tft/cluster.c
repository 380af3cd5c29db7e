#include "station/vision/tft/cluster.h"

#include "base/opencv_c/regions.h"
#include "station/vision/view/numeric.h"

#define SOFT_STEP 0.25 /* of the peak, from one pixel to the next */
#define PEAK_NOISE_SIGMAS 1.5
#define STEP_NOISE_SIGMAS 4.5

static int by_peak(const void *a, const void *b)
{
    float first = ((const struct cluster *)a)->peak, second = ((const struct cluster *)b)->peak;
    return (first < second) - (first > second);
}

static void describe(const struct clusters *clusters, const struct plane *evidence, double sigma,
                     const uint8_t *taken, struct cluster *cluster)
{
    struct box box = cluster->box;
    float steepest = 0;
    double sum = 0, squares = 0;
    for (int y = box.top; y < box.top + box.height; y++) {
        for (int x = box.left; x < box.left + box.width; x++) {
            int at = y * clusters->columns + x, below = at + clusters->columns;
            if (!cluster_holds(clusters, cluster, x, y))
                continue;
            float value = evidence->values[at];
            cluster->peak = fmaxf(cluster->peak, value);
            sum += value;
            squares += value * value;
            if (x + 1 < clusters->columns && !taken[at + 1])
                steepest = fmaxf(steepest, fabsf(evidence->values[at + 1] - value));
            if (y + 1 < clusters->rows && !taken[below])
                steepest = fmaxf(steepest, fabsf(evidence->values[below] - value));
        }
    }
    cluster->soft = steepest - STEP_NOISE_SIGMAS * sigma < SOFT_STEP * cluster->peak;
    /* Across a blurred edge, share * (1 - share) adds up to sigma / sqrt(pi). */
    double depth = fmax(cluster->peak - PEAK_NOISE_SIGMAS * sigma, cluster->peak / 2),
           area = fmax(sum / depth, 1);
    cluster->fade = (area - squares / (depth * depth)) / (2 * sqrt(area));
}

/* Sets each pixel that reaches `least` and its neighbours. False if none reaches twice that. */
static bool mark_pixels(const struct plane *evidence, float least, const uint8_t *taken,
                        uint8_t *mask)
{
    bool any = false;
    for (int at = 0; at < evidence->width * evidence->height; at++) {
        if (evidence->values[at] <= least || taken[at])
            continue;
        any |= evidence->values[at] > 2 * least;
        struct box box = {at % evidence->width - 1, at / evidence->width - 1, 3, 3};
        box = box_within(box, evidence->width, evidence->height);
        for (int y = box.top; y < box.top + box.height; y++)
            for (int x = box.left; x < box.left + box.width; x++)
                mask[y * evidence->width + x] = !taken[y * evidence->width + x];
    }
    return any;
}

struct clusters clusters_find(const struct plane *evidence, double least, double sigma,
                              const uint8_t *taken)
{
    int columns = evidence->width, rows = evidence->height;
    struct clusters clusters = {.columns = columns, .rows = rows};
    uint8_t *mask = xcalloc((size_t)columns * (size_t)rows, 1);
    struct ocv_region *regions = NULL;
    size_t count = 0;
    if (mark_pixels(evidence, (float)(least / 2), taken, mask)) {
        clusters.labels = xcalloc((size_t)columns * (size_t)rows, sizeof *clusters.labels);
        count = ocv_label_regions(ocv_view(mask, columns, rows, 1, OCV_U8),
                                  ocv_view(clusters.labels, columns, rows, 1, OCV_S32), &regions);
    }
    for (size_t i = 0; i < count; i++) {
        struct cluster cluster = {
            .label = (int)i + 1,
            .box = {regions[i].left, regions[i].top, regions[i].width, regions[i].height}};
        describe(&clusters, evidence, sigma, taken, &cluster);
        if (cluster.peak > least)
            *LIST_APPEND(&clusters) = cluster;
    }
    if (clusters.count)
        qsort(clusters.items, clusters.count, sizeof *clusters.items, by_peak);
    free(regions);
    free(mask);
    return clusters;
}

void clusters_clear(struct clusters *clusters)
{
    free(clusters->items);
    free(clusters->labels);
    *clusters = (struct clusters){0};
}

double cluster_sum(const struct clusters *clusters, const struct cluster *cluster,
                   const struct map *map)
{
    double sum = 0;
    for (int y = cluster->box.top; y < cluster->box.top + cluster->box.height; y++)
        for (int x = cluster->box.left; x < cluster->box.left + cluster->box.width; x++)
            if (cluster_holds(clusters, cluster, x, y))
                sum += plane_row(map->departure, y)[x];
    return sum;
}
