#include "station/vision/text/blobs.h"

#include "base/opencv_c/filter.h"
#include "base/opencv_c/regions.h"
#include "base/opencv_c/resize.h"
#include "station/vision/view/numeric.h"

#define SMOOTHING_PX 0.6
#define GROUND_WINDOW_PX 21 /* wider than a whole cell of ink */
#define PEAK_WINDOW_PX 11
#define MIN_CONTRAST 8
#define MIN_SIZE_PX 8
#define MAX_SIZE_PX 40
#define MIN_AREA_PX 12

/* Ink is bright in the result. */
static struct image *shrunk(const struct photo *photo, double shrink, bool negative)
{
    int level = clamp_int((int)(log2(shrink) + 0.01), 0, photo->codes.level_count - 1);
    const struct plane *source = photo->codes.levels[level];
    struct image *whole = image_new(source->width, source->height, 1);
    size_t count = (size_t)source->width * (size_t)source->height;
    for (size_t i = 0; i < count; i++)
        whole->pixels[i] =
            (uint8_t)(negative ? source->values[i] + 0.5f : 255.5f - source->values[i]);
    double rest = shrink / (1 << level);
    struct image *small =
        image_new((int)lround(whole->width / rest), (int)lround(whole->height / rest), 1);
    ocv_resize(image_matrix(whole), image_matrix(small));
    image_free(whole);
    ocv_gaussian_blur(image_matrix(small), image_matrix(small), SMOOTHING_PX, SMOOTHING_PX);
    return small;
}

/* Leaves in `ink` its height over the local ground where that is half the local peak, else 0. */
static void keep_strokes(struct image *ink)
{
    size_t count = (size_t)ink->width * (size_t)ink->height;
    struct image *work = image_new(ink->width, ink->height, 1);
    ocv_morph(image_matrix(ink), image_matrix(work), OCV_OPEN, GROUND_WINDOW_PX, GROUND_WINDOW_PX);
    for (size_t i = 0; i < count; i++)
        ink->pixels[i] = (uint8_t)(ink->pixels[i] - work->pixels[i]);
    ocv_morph(image_matrix(ink), image_matrix(work), OCV_DILATE, PEAK_WINDOW_PX, PEAK_WINDOW_PX);
    for (size_t i = 0; i < count; i++)
        if (work->pixels[i] < MIN_CONTRAST || 2 * ink->pixels[i] < work->pixels[i])
            ink->pixels[i] = 0;
    image_free(work);
}

/* In the pixels of `ink`. */
static struct blob measure(const struct image *ink, const int32_t *labels, int label,
                           const struct ocv_region *region, const struct xy *directions)
{
    struct blob blob = {.centre = {region->left + (region->width - 1) / 2.0,
                                   region->top + (region->height - 1) / 2.0},
                        .size = fmax(region->width, region->height)};
    float low[BLOB_DIRECTIONS] = {0}, high[BLOB_DIRECTIONS] = {0};
    for (int y = region->top; y < region->top + region->height; y++) {
        for (int x = region->left; x < region->left + region->width; x++) {
            if (labels[(size_t)y * (size_t)ink->width + (size_t)x] != label)
                continue;
            blob.contrast += (double)image_row(ink, y)[x] / region->area_px;
            struct xy place = {x - region->centre_x, y - region->centre_y};
            for (int i = 0; i < BLOB_DIRECTIONS; i++) {
                float along = (float)xy_dot(place, directions[i]);
                low[i] = along < low[i] ? along : low[i];
                high[i] = along > high[i] ? along : high[i];
            }
        }
    }
    for (int i = 0; i < BLOB_DIRECTIONS; i++)
        blob.extents[i] = high[i] - low[i] + 0.7f;
    return blob;
}

static void enlarge(struct blob *blob, struct xy scale)
{
    blob->centre =
        (struct xy){(blob->centre.x + 0.5) * scale.x - 0.5, (blob->centre.y + 0.5) * scale.y - 0.5};
    blob->size *= scale.x;
    for (int i = 0; i < BLOB_DIRECTIONS; i++)
        blob->extents[i] *= (float)scale.x;
}

static int compare_left_to_right(const void *left, const void *right)
{
    const struct blob *a = left, *b = right;
    if (a->centre.x != b->centre.x)
        return a->centre.x < b->centre.x ? -1 : 1;
    return (a->centre.y > b->centre.y) - (a->centre.y < b->centre.y);
}

struct blobs blobs_find(const struct photo *photo, double shrink, bool negative)
{
    struct image *ink = shrunk(photo, shrink, negative);
    keep_strokes(ink);
    int32_t *labels = xcalloc((size_t)ink->width * (size_t)ink->height, sizeof *labels);
    struct ocv_region *regions;
    size_t count = ocv_label_regions(
        image_matrix(ink), ocv_view(labels, ink->width, ink->height, 1, OCV_S32), &regions);

    struct xy directions[BLOB_DIRECTIONS];
    for (int i = 0; i < BLOB_DIRECTIONS; i++)
        directions[i] =
            (struct xy){cos(M_PI * i / BLOB_DIRECTIONS), sin(M_PI * i / BLOB_DIRECTIONS)};
    struct xy scale = {(double)photo->image->width / ink->width,
                       (double)photo->image->height / ink->height};
    struct blobs blobs = {0};
    for (size_t i = 0; i < count; i++) {
        double size = fmax(regions[i].width, regions[i].height);
        if (size < MIN_SIZE_PX || size > MAX_SIZE_PX || regions[i].area_px < MIN_AREA_PX)
            continue;
        struct blob *blob = LIST_APPEND(&blobs);
        *blob = measure(ink, labels, (int)i + 1, &regions[i], directions);
        enlarge(blob, scale);
    }
    if (blobs.count)
        qsort(blobs.items, blobs.count, sizeof *blobs.items, compare_left_to_right);
    free(regions);
    free(labels);
    image_free(ink);
    return blobs;
}

double blob_extent(const struct blob *blob, struct xy direction)
{
    long nearest = lround(atan2(direction.y, direction.x) / M_PI * BLOB_DIRECTIONS);
    return blob->extents[(nearest + BLOB_DIRECTIONS) % BLOB_DIRECTIONS];
}
