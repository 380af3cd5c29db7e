#include "station/vision/light/flip_probe.h"

#include <math.h>

#include "base/alloc.h"

/* Tiles along the frame's longer side: a few to each character, and many pixels to each tile. */
#define TILES 96
#define TILE_COUNT (TILES * TILES)
/* In linear light: well above the noise of a tile's mean, and far below any usable contrast. */
#define SMALLEST_FLIP 0.004f
#define FEWEST_TILES 12

struct flip_probe {
    int8_t side[TILE_COUNT]; /* 1 where the picture is bright, -1 where dark, else 0 */
};

static float *tile_means(const struct image *image)
{
    const float *linear = srgb_to_linear_table();
    float *sums = xcalloc(TILE_COUNT, sizeof *sums);
    int *counts = xcalloc(TILE_COUNT, sizeof *counts);
    int longer = image->width > image->height ? image->width : image->height;
    int stride = longer / (TILES * 8) + 1;
    for (int y = 0; y < image->height; y += stride)
        for (int x = 0; x < image->width; x += stride) {
            int tile = y * TILES / longer * TILES + x * TILES / longer;
            for (int channel = 0; channel < image->channels; channel++)
                sums[tile] += linear[image_row(image, y)[x * image->channels + channel]];
            counts[tile] += image->channels;
        }
    for (int tile = 0; tile < TILE_COUNT; tile++)
        sums[tile] /= counts[tile] ? (float)counts[tile] : 1;
    free(counts);
    return sums;
}

struct flip_probe *flip_probe_new(const struct image *picture, const struct image *opposite)
{
    float *change = tile_means(picture), *other = tile_means(opposite);
    float rise = 0, fall = 0;
    for (int tile = 0; tile < TILE_COUNT; tile++) {
        change[tile] -= other[tile];
        rise = fmaxf(rise, change[tile]);
        fall = fmaxf(fall, -change[tile]);
    }
    /* Both ways, or it was the light that changed and not the picture. */
    float threshold = fmaxf(fminf(rise, fall) / 2, SMALLEST_FLIP);
    struct flip_probe *probe = xcalloc(1, sizeof *probe);
    int bright = 0, dark = 0;
    for (int tile = 0; tile < TILE_COUNT; tile++) {
        probe->side[tile] = (int8_t)((change[tile] > threshold) - (change[tile] < -threshold));
        bright += probe->side[tile] > 0;
        dark += probe->side[tile] < 0;
    }
    free(change);
    free(other);
    if (bright >= FEWEST_TILES && dark >= FEWEST_TILES)
        return probe;
    free(probe);
    return NULL;
}

void flip_probe_free(struct flip_probe *probe)
{
    free(probe);
}

double flip_probe_contrast(const struct flip_probe *probe, const struct image *frame)
{
    float *means = tile_means(frame);
    double sums[3] = {0}, counts[3] = {0};
    for (int tile = 0; tile < TILE_COUNT; tile++) {
        sums[probe->side[tile] + 1] += means[tile];
        counts[probe->side[tile] + 1]++;
    }
    free(means);
    double dark = sums[0] / counts[0], bright = sums[2] / counts[2];
    return bright + dark > 0 ? (bright - dark) / (bright + dark) : 0;
}
