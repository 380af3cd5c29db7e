#include "station/vision/tft/subpixels.h"

#include "base/opencv_c/regions.h"
#include "base/text/text.h"
#include "station/vision/view/numeric.h"

#define WRONG_SHARE 0.55f /* of the worst sub-pixel's departure */
#define BROKEN_LINE_PIXELS 12
#define MOST_GROUPS 50

/* x counts sub-pixels, and both count from the box's corner. */
static bool is_wrong(const struct subpixels *subpixels, int x, int y)
{
    return x >= 0 && x < subpixels->box.width && y >= 0 && y < subpixels->box.height &&
           subpixels->wrong[y * subpixels->box.width + x];
}

/* What a sub-pixel reads under the blur, if the wrong ones depart by 1. */
static double blurred(const struct subpixels *subpixels, int x, int y, struct xy leak)
{
    double sum = 0;
    for (int down = -1; down <= 1; down++)
        for (int across = -1; across <= 1; across++)
            if (is_wrong(subpixels, x + across * CHANNEL_COUNT, y + down))
                sum += (across ? leak.x : 1 - 2 * leak.x) * (down ? leak.y : 1 - 2 * leak.y);
    return sum;
}

static float *read_departures(const struct clusters *clusters, const struct cluster *cluster,
                              const struct map maps[CHANNEL_COUNT], float sign, float *worst)
{
    struct box box = cluster->box;
    float *departures =
        xcalloc((size_t)box.width * (size_t)box.height * CHANNEL_COUNT, sizeof(float));
    float *out = departures;
    for (int y = box.top; y < box.top + box.height; y++) {
        for (int x = box.left; x < box.left + box.width; x++) {
            for (enum channel c = 0; c < CHANNEL_COUNT; c++, out++) {
                if (cluster_holds(clusters, cluster, x, y))
                    *out = sign * plane_row(maps[c].departure, y)[x];
                *worst = fmaxf(*worst, *out);
            }
        }
    }
    return departures;
}

struct subpixels subpixels_fit(const struct clusters *clusters, const struct cluster *cluster,
                               const struct map maps[CHANNEL_COUNT], float sign, struct xy leak)
{
    struct box box = {cluster->box.left * CHANNEL_COUNT, cluster->box.top,
                      cluster->box.width * CHANNEL_COUNT, cluster->box.height};
    int size = box.width * box.height;
    struct subpixels subpixels = {.box = box, .wrong = xcalloc((size_t)size, 1)};
    float worst = 0, *departures = read_departures(clusters, cluster, maps, sign, &worst);
    for (int i = 0; i < size; i++)
        subpixels.count += subpixels.wrong[i] = departures[i] > WRONG_SHARE * worst;
    double *shapes = xcalloc((size_t)size, sizeof *shapes), product = 0, square = 1e-9;
    for (int i = 0; i < size; i++) {
        shapes[i] = blurred(&subpixels, i % box.width, i / box.width, leak);
        product += shapes[i] * departures[i];
        square += shapes[i] * shapes[i];
    }
    subpixels.level = fmax(product / square, 1e-9);
    for (int i = 0; i < size; i++) {
        double unexplained = fabs(departures[i] - subpixels.level * shapes[i]);
        double misfit = (unexplained - 2 * maps[i % CHANNEL_COUNT].sigma) / subpixels.level;
        if (misfit > subpixels.misfit) /* fmax here crashes GCC 12's vectoriser on arm64 */
            subpixels.misfit = misfit;
    }
    free(shapes);
    free(departures);
    return subpixels;
}

bool subpixels_are_one_pixel(const struct subpixels *subpixels)
{
    int size = subpixels->box.width * subpixels->box.height;
    for (int i = 0; i < size && subpixels->count == CHANNEL_COUNT; i += CHANNEL_COUNT)
        if (subpixels->wrong[i] && subpixels->wrong[i + 1] && subpixels->wrong[i + 2])
            return true;
    return false;
}

/* The extent of one group, across in sub-pixels. */
struct group {
    struct box box;
    int count;
};

static struct group group_of(const struct subpixels *subpixels, const int32_t *labels, int label)
{
    int width = subpixels->box.width, left = width, right = 0, top = -1, bottom = 0, count = 0;
    for (int i = 0; i < width * subpixels->box.height; i++) {
        if (!subpixels->wrong[i] || labels[i / CHANNEL_COUNT] != label)
            continue;
        left = i % width < left ? i % width : left;
        right = i % width > right ? i % width : right;
        top = top < 0 ? i / width : top;
        bottom = i / width;
        count++;
    }
    return (struct group){
        {subpixels->box.left + left, subpixels->box.top + top, right - left + 1, bottom - top + 1},
        count};
}

static enum finding_kind kind_of(struct box box, const struct geometry *geometry, bool bright)
{
    int right = CHANNEL_COUNT * geometry->columns;
    if (box.height >= BROKEN_LINE_PIXELS && box.width <= CHANNEL_COUNT &&
        (box.top == 0 || box.top + box.height == geometry->rows))
        return bright ? FINDING_STUCK_COLUMN : FINDING_MISSING_COLUMN;
    if (box.width >= CHANNEL_COUNT * BROKEN_LINE_PIXELS && box.height == 1 &&
        (box.left < CHANNEL_COUNT || box.left + box.width > right - CHANNEL_COUNT))
        return bright ? FINDING_STUCK_ROW : FINDING_MISSING_ROW;
    return FINDING_DISPLAY_SPOT;
}

static void report_group(struct group group, const struct geometry *geometry, const char *word,
                         const char *pattern, struct findings *findings)
{
    struct box box = group.box;
    struct finding *finding =
        findings_add(findings, kind_of(box, geometry, text_equal(word, "bright")), "%s ", word);
    if (group.count == 1)
        TEXT_APPEND(finding->detail, "%s sub-pixel", channel_names[box.left % CHANNEL_COUNT]);
    else if (group.count == CHANNEL_COUNT && box.width == CHANNEL_COUNT && box.height == 1 &&
             box.left % CHANNEL_COUNT == 0)
        TEXT_APPEND(finding->detail, "pixel");
    else
        TEXT_APPEND(finding->detail, "group of %d sub-pixels from", group.count);
    TEXT_APPEND(finding->detail, " %d,%d", box.left / CHANNEL_COUNT, box.top);
    struct xy step = {geometry->dot_pitch_mm.x / CHANNEL_COUNT, geometry->dot_pitch_mm.y};
    struct xy size = {box.width * step.x, box.height * step.y};
    finding->placed = true;
    finding->x_mm = box.left * step.x + size.x / 2;
    finding->y_mm = box.top * step.y + size.y / 2;
    finding->length_mm = fmax(size.x, size.y);
    finding->width_mm = fmin(size.x, size.y);
    finding->angle_deg = size.y > size.x ? 90 : 0;
    TEXT_COPY(finding->pattern, pattern);
}

void subpixels_report(const struct subpixels *subpixels, const struct geometry *geometry,
                      const char *word, const char *pattern, struct findings *findings)
{
    int columns = subpixels->box.width / CHANNEL_COUNT, rows = subpixels->box.height;
    uint8_t *pixels = xcalloc((size_t)columns * (size_t)rows, 1);
    int32_t *labels = xcalloc((size_t)columns * (size_t)rows, sizeof *labels);
    for (int i = 0; i < subpixels->box.width * rows; i++)
        pixels[i / CHANNEL_COUNT] |= subpixels->wrong[i];
    struct ocv_region *regions;
    size_t count = ocv_label_regions(ocv_view(pixels, columns, rows, 1, OCV_U8),
                                     ocv_view(labels, columns, rows, 1, OCV_S32), &regions);
    for (size_t i = 0; i < count && i < MOST_GROUPS; i++)
        report_group(group_of(subpixels, labels, (int)i + 1), geometry, word, pattern, findings);
    free(regions);
    free(labels);
    free(pixels);
}
