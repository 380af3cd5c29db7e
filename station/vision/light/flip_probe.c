#include "station/vision/light/flip_probe.h"

#include <math.h>

#include "base/alloc.h"

/* Tiles along the frame's longer side: a few to each character, and many pixels to each tile. */
#define TILES 96
/* At most this many pixels are read along each side of a tile. */
#define SAMPLES_A_SIDE 8
#define MOST_SAMPLES (4 * SAMPLES_A_SIDE * SAMPLES_A_SIDE)
/* In linear light: well above the noise of a tile's mean, and far below any usable contrast. */
#define SMALLEST_FLIP 0.004f
/* Of a tile's light in both frames: a shaking camera changes the tiles on an edge by less. */
#define SMALLEST_SHARE 0.04f
#define FEWEST_TILES 12
/*
 * Of a tile's pixels, those that change most lie inside dots. The gaps between dots never change,
 * and their light would move the voltage at which the contrast seems best.
 */
#define INSIDE_SHARE 0.1

struct sample {
    int x;
    int y;
    float change;
};

struct samples {
    LIST_OF(struct sample);
};

struct flip_probe {
    struct samples bright; /* in the first picture */
    struct samples dark;
};

struct tile {
    struct sample samples[MOST_SAMPLES];
    size_t count;
    float change; /* their mean; 0 where a shake could explain it */
};

static void read_tile(const struct image *picture, const struct image *opposite, int index,
                      struct tile *tile)
{
    int longer = picture->width > picture->height ? picture->width : picture->height;
    int side = (longer + TILES - 1) / TILES,
        stride = side / SAMPLES_A_SIDE ? side / SAMPLES_A_SIDE : 1;
    int left = index % TILES * side, top = index / TILES * side;
    float sum = 0, light = 0;
    tile->count = 0;
    for (int y = top; y < top + side && y < picture->height; y += stride)
        for (int x = left; x < left + side && x < picture->width; x += stride) {
            float first = image_luminance_at(picture, x, y),
                  second = image_luminance_at(opposite, x, y);
            float change = first - second;
            tile->samples[tile->count++] = (struct sample){x, y, change};
            sum += change;
            light += first + second;
        }
    tile->change = fabsf(sum) > SMALLEST_SHARE * light ? sum / (float)tile->count : 0;
}

static int most_changed_first(const void *a, const void *b)
{
    float first = fabsf(((const struct sample *)a)->change);
    float second = fabsf(((const struct sample *)b)->change);
    return (first < second) - (first > second);
}

static void add_insides(struct samples *samples, struct tile *tile)
{
    qsort(tile->samples, tile->count, sizeof *tile->samples, most_changed_first);
    size_t wanted = (size_t)ceil(INSIDE_SHARE * (double)tile->count);
    for (size_t i = 0; i < wanted; i++)
        if (tile->samples[i].change * tile->change > 0)
            *LIST_APPEND(samples) = tile->samples[i];
}

struct flip_probe *flip_probe_new(const struct image *picture, const struct image *opposite)
{
    struct tile tile;
    float rise = 0, fall = 0;
    for (int index = 0; index < TILES * TILES; index++) {
        read_tile(picture, opposite, index, &tile);
        rise = fmaxf(rise, tile.change);
        fall = fmaxf(fall, -tile.change);
    }
    /* Both ways, or it was the light that changed and not the picture. */
    float threshold = fmaxf(fminf(rise, fall) / 2, SMALLEST_FLIP);
    struct flip_probe *probe = xcalloc(1, sizeof *probe);
    int bright = 0, dark = 0;
    for (int index = 0; index < TILES * TILES; index++) {
        read_tile(picture, opposite, index, &tile);
        if (fabsf(tile.change) > threshold)
            add_insides(tile.change > 0 ? &probe->bright : &probe->dark, &tile);
        bright += tile.change > threshold;
        dark += tile.change < -threshold;
    }
    if (bright >= FEWEST_TILES && dark >= FEWEST_TILES)
        return probe;
    flip_probe_free(probe);
    return NULL;
}

void flip_probe_free(struct flip_probe *probe)
{
    if (!probe)
        return;
    free(probe->bright.items);
    free(probe->dark.items);
    free(probe);
}

static double mean_light(const struct samples *samples, const struct image *frame)
{
    double sum = 0;
    for (size_t i = 0; i < samples->count; i++)
        if (samples->items[i].x < frame->width && samples->items[i].y < frame->height)
            sum += image_luminance_at(frame, samples->items[i].x, samples->items[i].y);
    return sum / (double)samples->count;
}

double flip_probe_contrast(const struct flip_probe *probe, const struct image *frame)
{
    double dark = mean_light(&probe->dark, frame), bright = mean_light(&probe->bright, frame);
    return bright + dark > 0 ? (bright - dark) / (bright + dark) : 0;
}
