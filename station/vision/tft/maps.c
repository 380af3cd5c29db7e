#include "station/vision/tft/maps.h"

#include "base/alloc.h"
#include "station/vision/view/numeric.h"

#define BLOCK 16       /* the panel's pixels, a side */
#define BLOCK_STRIDE 5 /* a prime, so that the sample takes in every row and column */
#define NEAR_BLOCKS 2
/* A block that differs by so much of full light is a defect itself, and no ground. */
#define UNLIKE_NEIGHBOURS 0.15f
#define UNLIKE_PANEL 0.7f
#define LEAST_LIGHT 1e-5f
#define MOST_LACK 0.25

const char *const channel_names[CHANNEL_COUNT] = {"red", "green", "blue"};

const char *state_pattern(enum state state, enum channel channel)
{
    static const char *const names[STATE_COUNT] = {
        [STATE_WHITE] = "white", [STATE_GRAY] = "gray", [STATE_BLACK] = "black"};
    return state == STATE_PURE ? channel_names[channel] : names[state];
}

static float box_median(const struct plane *plane, struct box box, int stride)
{
    float values[BLOCK * BLOCK];
    size_t count = 0;
    box = box_within(box, plane->width, plane->height);
    for (int y = 0, x = 0; y < box.height; y++, x -= box.width)
        for (; x < box.width; x += stride)
            values[count++] = plane_row(plane, box.top + y)[box.left + x];
    return median_of(values, count);
}

static bool are_alike(float a, float b, float full)
{
    return fabsf(a - b) <= UNLIKE_NEIGHBOURS * fmaxf(full, fminf(a, b));
}

/* Takes each block that is like a neighbour already taken. True if there was any. */
static bool spread_ground(const struct plane *blocks, struct plane *ground, float full)
{
    static const int steps[4][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};
    bool grew = false;
    for (int y = 0; y < ground->height; y++) {
        for (int x = 0; x < ground->width; x++) {
            float *own = &plane_row(ground, y)[x], seen = plane_row(blocks, y)[x];
            for (size_t i = 0; i < COUNT_OF(steps) && isnan(*own); i++) {
                const float *row =
                    plane_row(ground, clamp_int(y + steps[i][1], 0, ground->height - 1));
                if (are_alike(seen, row[clamp_int(x + steps[i][0], 0, ground->width - 1)], full)) {
                    *own = seen;
                    grew = true;
                }
            }
        }
    }
    return grew;
}

/*
 * Glare and shades come on gradually, and are ground however strong; a faulty region has
 * an edge.
 */
static void level_faulty_regions(struct plane *blocks, float typical, float full)
{
    struct plane *ground = plane_new(blocks->width, blocks->height);
    int count = blocks->width * blocks->height;
    for (int i = 0; i < count; i++)
        ground->values[i] =
            fabsf(blocks->values[i] - typical) > UNLIKE_PANEL * full ? NAN : blocks->values[i];
    while (spread_ground(blocks, ground, full))
        continue;
    for (int i = 0; i < count; i++)
        blocks->values[i] = isnan(ground->values[i]) ? typical : ground->values[i];
    plane_free(ground);
}

static struct plane *ground_of(const struct plane *light, float typical, float full)
{
    int columns = (light->width + BLOCK / 2) / BLOCK, rows = (light->height + BLOCK / 2) / BLOCK;
    struct plane *blocks = plane_new(columns < 1 ? 1 : columns, rows < 1 ? 1 : rows);
    struct plane *ground = plane_new(blocks->width, blocks->height);
    for (int y = 0; y < blocks->height; y++)
        for (int x = 0; x < blocks->width; x++)
            plane_row(blocks, y)[x] =
                box_median(light, (struct box){x * BLOCK, y * BLOCK, BLOCK, BLOCK}, BLOCK_STRIDE);
    for (int y = 0; y < blocks->height; y++) {
        for (int x = 0; x < blocks->width; x++) {
            float value = plane_row(blocks, y)[x];
            if (fabsf(value - typical) > UNLIKE_NEIGHBOURS * full) {
                int side = 2 * NEAR_BLOCKS + 1;
                float near = box_median(
                    blocks, (struct box){x - NEAR_BLOCKS, y - NEAR_BLOCKS, side, side}, 1);
                value = are_alike(value, near, full) ? value : near;
            }
            plane_row(ground, y)[x] = value;
        }
    }
    plane_free(blocks);
    level_faulty_regions(ground, typical, full);
    return ground;
}

/* The two blocks about a pixel, and how far it is from the first; at the border, beyond them. */
static float block_share(double pixel, int blocks, int *first, int *second)
{
    double at = (pixel + 0.5) / BLOCK - 0.5;
    *second = clamp_int((int)at + 1, 0, blocks - 1);
    *first = clamp_int(*second - 1, 0, blocks - 1);
    return (float)(at - *first);
}

float map_ground_at(const struct map *map, double column, double row)
{
    int left, right, top, bottom;
    float across = block_share(column, map->ground->width, &left, &right);
    float down = block_share(row, map->ground->height, &top, &bottom);
    const float *above = plane_row(map->ground, top), *below = plane_row(map->ground, bottom);
    return (above[left] + across * (above[right] - above[left])) * (1 - down) +
           (below[left] + across * (below[right] - below[left])) * down;
}

/* Straight between every eighth pixel, which takes in the blocks' middles. */
static void ground_of_row(const struct map *map, int row, int width, float *out)
{
    float from = map_ground_at(map, -0.5, row);
    for (int start = 0; start < width; start += BLOCK / 2) {
        float to = map_ground_at(map, start + (BLOCK - 1) / 2.0, row);
        for (int i = 0; i < BLOCK / 2; i++)
            out[start + i] = from + (to - from) * ((float)i + 0.5f) * 2 / BLOCK;
        from = to;
    }
}

/* An outermost line has one lit neighbour fewer. Of two opposite ones, one may be faulty too. */
static double lack_at_edges(const struct plane *departure, bool upright)
{
    int count = upright ? departure->height : departure->width;
    int step = upright ? departure->width : 1;
    int opposite = upright ? departure->width - 1 : (departure->height - 1) * departure->width;
    float *values = xcalloc((size_t)count, sizeof *values);
    double lack = MOST_LACK;
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < count; i++)
            values[i] = departure->values[i * step + side * opposite];
        lack = clamp(-median_of(values, (size_t)count), 0, lack);
    }
    free(values);
    return lack;
}

struct map map_open(struct plane *light, const struct map *white)
{
    float typical = plane_quantile(light, 0.5);
    float full = white ? plane_quantile(white->ground, 0.5) : typical;
    struct map map = {.departure = light, .ground = ground_of(light, typical, full)};
    size_t room = (size_t)light->width + BLOCK;
    float *ground = xcalloc(2 * room, sizeof *ground), *unit = white ? ground + room : ground;
    for (int y = 0; y < light->height; y++) {
        float *row = plane_row(light, y);
        ground_of_row(&map, y, light->width, ground);
        if (white)
            ground_of_row(white, y, light->width, unit);
        for (int x = 0; x < light->width; x++)
            row[x] = (row[x] - ground[x]) / (unit[x] > LEAST_LIGHT ? unit[x] : LEAST_LIGHT);
    }
    free(ground);
    map.sigma = plane_sigma(light);
    if (!white)
        map.edge_lack = (struct xy){lack_at_edges(light, true), lack_at_edges(light, false)};
    return map;
}

void map_close(struct map *map)
{
    plane_free(map->departure);
    plane_free(map->ground);
    *map = (struct map){0};
}
