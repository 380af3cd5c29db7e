#include "station/vision/tft/cells.h"

#include <string.h>

#include "base/alloc.h"
#include "station/vision/view/numeric.h"

#define BLOCK_PIXELS 24   /* the panel's: over so few, the view is as good as bilinear */
#define PHASES 32         /* of a window against the camera's pixels */
#define SOFT_EDGE_PX 0.55 /* keeps the stripes' harmonics from aliasing */
#define SKIRT_PX 1.4
#define LANES 12 /* floats: four RGB pixels, and three vectors */

#define STRIPE_WIDTH 0.28 /* of the pitch, without the black matrix */
#define STRIPE_HEIGHT 0.9

/* Weights for every phase: down the rows, and across RGB pixels with a window for each colour. */
struct windows {
    int rows;
    int floats; /* across, a multiple of LANES */
    struct xy reach_px;
    float *down;
    float *across;
};

static void fill_window(float *weights, int count, int stride, double centre, double width)
{
    double total = 0, scale = 1 / (SOFT_EDGE_PX * M_SQRT2);
    for (int i = 0; i < count; i++) {
        double weight =
            erf((i - centre + width / 2) * scale) - erf((i - centre - width / 2) * scale);
        weights[i * stride] = weight > 1e-9 ? (float)weight : 0; /* subnormals are slow */
        total += weight;
    }
    for (int i = 0; i < count; i++)
        weights[i * stride] /= (float)total;
}

static struct windows windows_open(struct xy pitch_px)
{
    struct windows windows = {
        .reach_px = {pitch_px.x * (0.5 + stripe_offset(CHANNEL_BLUE)) + SKIRT_PX,
                     pitch_px.y / 2 + SKIRT_PX}};
    windows.rows = (int)ceil(2 * windows.reach_px.y);
    windows.floats = (int)ceil(2 * windows.reach_px.x * CHANNEL_COUNT / LANES) * LANES;
    windows.down = xcalloc((size_t)windows.rows * PHASES, sizeof(float));
    windows.across = xcalloc((size_t)windows.floats * PHASES, sizeof(float));
    for (int phase = 0; phase < PHASES; phase++) {
        double late = (phase + 0.5) / PHASES - 1;
        fill_window(windows.down + phase * windows.rows, windows.rows, 1, windows.reach_px.y + late,
                    pitch_px.y);
        for (enum channel c = 0; c < CHANNEL_COUNT; c++)
            fill_window(windows.across + phase * windows.floats + c, windows.floats / CHANNEL_COUNT,
                        CHANNEL_COUNT, windows.reach_px.x + late + stripe_offset(c) * pitch_px.x,
                        pitch_px.x);
    }
    return windows;
}

/* A block's part of the frame in linear RGB, small enough to stay in the cache. */
struct tile {
    struct box box;
    float *light;
    size_t capacity;
};

static void tile_load(struct tile *tile, const struct image *frame, struct box box)
{
    size_t size = (size_t)box.width * (size_t)box.height * CHANNEL_COUNT;
    if (size > tile->capacity || !tile->light) {
        tile->light = xreallocarray(tile->light, size, sizeof(float));
        tile->capacity = size;
    }
    tile->box = box;
    struct box seen = box_within(box, frame->width, frame->height);
    if (seen.width != box.width || seen.height != box.height)
        memset(tile->light, 0, size * sizeof(float));
    const float *linear = srgb_to_linear_table();
    for (int y = seen.top; y < seen.top + seen.height && seen.width; y++) {
        const uint8_t *restrict codes = image_row(frame, y) + seen.left * CHANNEL_COUNT;
        float *restrict out =
            tile->light + ((y - box.top) * box.width + seen.left - box.left) * CHANNEL_COUNT;
        for (int i = 0; i < seen.width * CHANNEL_COUNT; i++)
            out[i] = linear[codes[i]];
    }
}

/* The compiler's own vector type: SSE on x86-64, NEON on arm64. */
typedef float quad __attribute__((vector_size(16), aligned(4), may_alias));

/* x and y are the tile's, one pixel past where the windows begin. */
static inline void weigh_pixel(const struct tile *tile, const struct windows *windows, float x,
                               float y, float rgb[CHANNEL_COUNT])
{
    int fine_x = (int)(x * PHASES), fine_y = (int)(y * PHASES);
    int stride = tile->box.width * CHANNEL_COUNT;
    const float *down = windows->down + fine_y % PHASES * windows->rows;
    const float *across = windows->across + fine_x % PHASES * windows->floats;
    const float *light = tile->light + fine_y / PHASES * stride + fine_x / PHASES * CHANNEL_COUNT;
    quad rgbr = {0}, gbrg = {0}, brgb = {0};
    for (int i = 0; i < windows->floats; i += LANES) {
        quad first = {0}, second = {0}, third = {0};
        for (int row = 0; row < windows->rows; row++) {
            const quad *in = (const quad *)(light + row * stride + i);
            first += in[0] * down[row];
            second += in[1] * down[row];
            third += in[2] * down[row];
        }
        const quad *weights = (const quad *)(across + i);
        rgbr += first * weights[0];
        gbrg += second * weights[1];
        brgb += third * weights[2];
    }
    rgb[CHANNEL_RED] = rgbr[0] + rgbr[3] + gbrg[2] + brgb[1];
    rgb[CHANNEL_GREEN] = rgbr[1] + gbrg[0] + gbrg[3] + brgb[2];
    rgb[CHANNEL_BLUE] = rgbr[2] + gbrg[1] + brgb[0] + brgb[3];
}

struct cell_reader {
    const struct image *frame;
    const struct geometry *geometry;
    const struct view *view;
    struct windows windows;
    struct tile tile;
    struct cells cells;
};

static struct xy between(struct xy from, struct xy to, double share)
{
    return (struct xy){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

/* Loads the block's tile, and gives its corners as weigh_pixel wants them. */
static void load_block(struct cell_reader *reader, struct box block, struct xy corners[4])
{
    struct xy pitch = reader->geometry->dot_pitch_mm, reach = reader->windows.reach_px;
    struct xy low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (int i = 0; i < 4; i++) {
        struct xy px =
            view_to_px(reader->view, (struct xy){(block.left + i % 2 * block.width) * pitch.x,
                                                 (block.top + (i >= 2) * block.height) * pitch.y});
        corners[i] = (struct xy){clamp(px.x, 0, reader->frame->width) - reach.x + 1,
                                 clamp(px.y, 0, reader->frame->height) - reach.y + 1};
        low = (struct xy){fmin(low.x, corners[i].x), fmin(low.y, corners[i].y)};
        high = (struct xy){fmax(high.x, corners[i].x), fmax(high.y, corners[i].y)};
    }
    struct box box = {(int)floor(low.x), (int)floor(low.y), 0, 0};
    box.width = (int)ceil(high.x) - box.left + reader->windows.floats / CHANNEL_COUNT;
    box.height = (int)ceil(high.y) - box.top + reader->windows.rows;
    tile_load(&reader->tile, reader->frame, box);
    for (int i = 0; i < 4; i++)
        corners[i] = (struct xy){corners[i].x - box.left, corners[i].y - box.top};
}

static void read_block(struct cell_reader *reader, struct box block)
{
    struct xy corners[4];
    load_block(reader, block, corners);
    for (int row = 0; row < block.height; row++) {
        struct xy from = between(corners[0], corners[2], (row + 0.5) / block.height);
        struct xy to = between(corners[1], corners[3], (row + 0.5) / block.height);
        struct xy step = {(to.x - from.x) / block.width, (to.y - from.y) / block.width};
        int first = (block.top + row) * reader->geometry->columns + block.left;
        for (int i = 0; i < block.width; i++) {
            float rgb[CHANNEL_COUNT];
            weigh_pixel(&reader->tile, &reader->windows, (float)(from.x + step.x * (i + 0.5)),
                        (float)(from.y + step.y * (i + 0.5)), rgb);
            for (enum channel c = 0; c < CHANNEL_COUNT; c++)
                reader->cells.light[c]->values[first + i] = rgb[c];
        }
    }
}

struct cells cells_read(const struct image *frame, const struct geometry *geometry,
                        const struct view *view)
{
    struct xy pitch = geometry->dot_pitch_mm;
    double mm_per_px =
        view_mm_per_px(view, (struct xy){geometry->active_mm.x / 2, geometry->active_mm.y / 2});
    struct cell_reader reader = {
        .frame = frame,
        .geometry = geometry,
        .view = view,
        .windows = windows_open((struct xy){pitch.x / mm_per_px, pitch.y / mm_per_px})};
    for (enum channel c = 0; c < CHANNEL_COUNT; c++)
        reader.cells.light[c] = plane_new(geometry->columns, geometry->rows);
    for (int top = 0; top < geometry->rows; top += BLOCK_PIXELS)
        for (int left = 0; left < geometry->columns; left += BLOCK_PIXELS)
            read_block(&reader, box_within((struct box){left, top, BLOCK_PIXELS, BLOCK_PIXELS},
                                           geometry->columns, geometry->rows));
    free(reader.tile.light);
    free(reader.windows.down);
    free(reader.windows.across);
    return reader.cells;
}

void cells_clear(struct cells *cells)
{
    for (enum channel c = 0; c < CHANNEL_COUNT; c++)
        plane_free(cells->light[c]);
    *cells = (struct cells){0};
}

/* The area under the normal distribution's tail, from z outward. */
static double tail_area(double z)
{
    return exp(-z * z / 2) / sqrt(2 * M_PI) - z * erfc(z / M_SQRT2) / 2;
}

static double leak_of(double sigma, double size)
{
    return sigma / size * (tail_area((1 - size) / 2 / sigma) - tail_area((1 + size) / 2 / sigma));
}

struct xy cells_leak(double blur_px, double pitch_px)
{
    double sigma = hypot(blur_px, SOFT_EDGE_PX) / pitch_px;
    return (struct xy){leak_of(sigma, STRIPE_WIDTH), leak_of(sigma, STRIPE_HEIGHT)};
}

double cells_blur(double blur_px, double pitch_px)
{
    return hypot(hypot(blur_px, SOFT_EDGE_PX) / pitch_px, 1 / sqrt(12));
}

struct plane *cells_mean(struct plane *const planes[CHANNEL_COUNT])
{
    struct plane *mean = plane_new(planes[0]->width, planes[0]->height);
    const float *red = planes[0]->values, *green = planes[1]->values, *blue = planes[2]->values;
    for (int i = 0, count = mean->width * mean->height; i < count; i++)
        mean->values[i] = (red[i] + green[i] + blue[i]) / CHANNEL_COUNT;
    return mean;
}
