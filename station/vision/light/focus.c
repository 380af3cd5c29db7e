#include "station/vision/light/focus.h"

#include <math.h>

#include "base/alloc.h"
#include "station/vision/view/plane.h"

#define ROW_STRIDE 4
#define LEVELS 256
#define BRIGHTEST_SHARE 0.01

struct sums {
    double count;
    double light;
    double squares;
    double steps; /* products of neighbouring differences, in which noise cancels out */
    double counts[LEVELS];
};

static void add_row(struct sums *sums, const float *row, int width)
{
    for (int x = 0; x + 3 < width; x++) {
        sums->count++;
        sums->light += row[x];
        sums->squares += row[x] * row[x];
        sums->steps += (row[x + 2] - row[x]) * (row[x + 3] - row[x + 1]);
        sums->counts[srgb_from_linear(row[x])]++;
    }
}

static double brightest_level(const struct sums *sums)
{
    int code = LEVELS - 1;
    for (double above = sums->counts[code]; code > 0 && above < BRIGHTEST_SHARE * sums->count;)
        above += sums->counts[--code];
    return srgb_to_linear_table()[code];
}

struct focus focus_measure(const struct image *frame)
{
    struct sums sums = {0};
    int width = frame->width / 2;
    float *row = xcalloc((size_t)width + 1, sizeof *row);
    for (int y = frame->height / 4; y < frame->height * 3 / 4; y += ROW_STRIDE) {
        light_of_row(frame, MIX_LUMINANCE, width / 2, y, width, row);
        add_row(&sums, row, width);
    }
    free(row);
    double variation = sums.squares - sums.light * sums.light / sums.count;
    bool has_edges = variation > 0 && sums.steps > 0;
    return (struct focus){has_edges ? 100 * sqrt(sums.steps / variation) : 0,
                          brightest_level(&sums)};
}
