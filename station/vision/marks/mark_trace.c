/* Follows a long mark from end to end, so that a bent fibre gets its true length. */
#include <string.h>

#include "station/vision/marks/mark_region.h"
#include "station/vision/view/numeric.h"

#define KNOT_STEPS 8
#define LEAST_KNOTS 3
#define DIRECTIONS 8
#define MOST_SECTION_PX 60
#define FADED_SHARE 0.04

static struct box mark_region_box(const struct mark_region *region)
{
    int left = region->items[0].x, right = left, top = region->items[0].y, bottom = top;
    for (size_t i = 1; i < region->count; i++) {
        const struct mark_pixel *pixel = &region->items[i];
        left = pixel->x < left ? pixel->x : left;
        right = pixel->x > right ? pixel->x : right;
        top = pixel->y < top ? pixel->y : top;
        bottom = pixel->y > bottom ? pixel->y : bottom;
    }
    return (struct box){left, top, right - left + 1, bottom - top + 1};
}

struct walk {
    const struct mark_region *region;
    struct box box;
    int *numbers; /* over the box: a core pixel's index + 1, else 0 */
    int *steps;   /* for each core pixel, from the start */
    int *queue;
};

static int core_index(const struct walk *walk, int x, int y)
{
    x -= walk->box.left;
    y -= walk->box.top;
    if (x < 0 || y < 0 || x >= walk->box.width || y >= walk->box.height)
        return -1;
    return walk->numbers[y * walk->box.width + x] - 1;
}

/* Counts the steps from `start` to every core pixel, and gives the farthest. */
static int walk_from(struct walk *walk, int start)
{
    memset(walk->steps, -1, walk->region->core_count * sizeof *walk->steps);
    size_t count = 1;
    walk->queue[0] = start;
    walk->steps[start] = 0;
    for (size_t i = 0; i < count; i++) {
        const struct mark_pixel *pixel = &walk->region->items[walk->queue[i]];
        for (int n = 0; n < 9; n++) {
            int next = core_index(walk, pixel->x + n % 3 - 1, pixel->y + n / 3 - 1);
            if (next >= 0 && walk->steps[next] < 0) {
                walk->steps[next] = walk->steps[walk->queue[i]] + 1;
                walk->queue[count++] = next;
            }
        }
    }
    return walk->queue[count - 1];
}

struct knot {
    struct xy at;
    double weight;
    struct mark_pixel deepest;
};

/* The sum of the smoothed departure from a pixel outward, until it fades or another mark begins. */
static double sum_outward(const struct mark_region *region, struct mark_pixel from, double angle)
{
    struct xy step = {cos(angle), sin(angle)};
    double sum = from.smooth / 2, before = from.smooth;
    for (int i = 1; i <= MOST_SECTION_PX && before > FADED_SHARE * from.smooth; i++) {
        double depth = plane_sample(region->smooth, from.x + i * step.x, from.y + i * step.y) *
                       (region->bright ? 1.0 : -1.0);
        if (depth > before && before < from.smooth / 2)
            break;
        sum += before = depth;
    }
    return sum;
}

/* The way across a line is the one with the least sum. */
static float section_at(const struct mark_region *region, struct mark_pixel pixel)
{
    double least = INFINITY;
    for (int i = 0; i < DIRECTIONS; i++) {
        double angle = M_PI * i / DIRECTIONS;
        least = fmin(least,
                     sum_outward(region, pixel, angle) + sum_outward(region, pixel, angle + M_PI));
    }
    return (float)least;
}

/* How far the mark keeps half its depth beyond its last knot, going on from the one before. */
static struct xy end_beyond(const struct walk *walk, struct xy before, struct xy last, double depth,
                            int end_steps)
{
    double span = fmax(hypot(last.x - before.x, last.y - before.y), 1), reach = 0;
    struct xy along = {(last.x - before.x) / span, (last.y - before.y) / span};
    for (size_t i = 0; i < walk->region->core_count; i++) {
        const struct mark_pixel *pixel = &walk->region->items[i];
        if (abs(walk->steps[i] - end_steps) <= 2 * KNOT_STEPS && pixel->smooth >= depth / 2)
            reach = fmax(reach, (pixel->x - last.x) * along.x + (pixel->y - last.y) * along.y);
    }
    reach += 0.25; /* the contour lies, on average, this far beyond the last pixel inside it */
    return (struct xy){last.x + reach * along.x, last.y + reach * along.y};
}

static struct mark_spine spine_of(const struct walk *walk, int steps)
{
    int count = (steps + 1) / KNOT_STEPS;
    struct mark_spine spine = {0};
    if (count < LEAST_KNOTS)
        return spine;
    struct knot *knots = xcalloc((size_t)count, sizeof *knots);
    float *depths = xcalloc(2 * (size_t)count, sizeof *depths);
    for (size_t i = 0; i < walk->region->core_count; i++) {
        const struct mark_pixel *pixel = &walk->region->items[i];
        int k = clamp_int(walk->steps[i] * count / (steps + 1), 0, count - 1);
        knots[k].weight += pixel->smooth;
        knots[k].at.x += (pixel->x - knots[k].at.x) * pixel->smooth / knots[k].weight;
        knots[k].at.y += (pixel->y - knots[k].at.y) * pixel->smooth / knots[k].weight;
        if (pixel->smooth > knots[k].deepest.smooth)
            knots[k].deepest = *pixel;
    }
    float *sections = depths + count;
    for (int k = 0; k < count; k++) {
        depths[k] = knots[k].deepest.smooth;
        sections[k] = section_at(walk->region, knots[k].deepest);
    }
    const struct knot *middle = &knots[count / 2];
    spine.middle_px = (struct xy){middle->deepest.x, middle->deepest.y};
    spine.loops = core_index(walk, (int)lround(middle->at.x), (int)lround(middle->at.y)) < 0;
    spine.section = median_of(sections, (size_t)count);
    /* The deepest of several noisy pixels is about one sigma too deep. */
    spine.depth = median_of(depths, (size_t)count) - walk->region->noise;
    spine.ends_px[0] = end_beyond(walk, knots[1].at, knots[0].at, spine.depth, 0);
    spine.ends_px[1] =
        end_beyond(walk, knots[count - 2].at, knots[count - 1].at, spine.depth, steps);
    struct xy from = spine.ends_px[0];
    for (int k = 0; k <= count; k++) {
        struct xy to = k < count ? knots[k].at : spine.ends_px[1];
        spine.length_px += hypot(to.x - from.x, to.y - from.y);
        from = to;
    }
    free(depths);
    free(knots);
    return spine;
}

struct mark_spine mark_trace(const struct mark_region *region)
{
    struct walk walk = {.region = region, .box = mark_region_box(region)};
    walk.numbers = xcalloc((size_t)walk.box.width * (size_t)walk.box.height, sizeof(int));
    walk.steps = xcalloc(region->core_count, sizeof(int));
    walk.queue = xcalloc(region->core_count, sizeof(int));
    for (size_t i = 0; i < region->core_count; i++) {
        const struct mark_pixel *pixel = &region->items[i];
        walk.numbers[(pixel->y - walk.box.top) * walk.box.width + pixel->x - walk.box.left] =
            (int)i + 1;
    }
    int far_end = walk_from(&walk, walk_from(&walk, 0));
    struct mark_spine spine = spine_of(&walk, walk.steps[far_end]);
    free(walk.queue);
    free(walk.steps);
    free(walk.numbers);
    return spine;
}
