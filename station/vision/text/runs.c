#include "station/vision/text/runs.h"

#define MAX_LENGTH 5 /* short enough for keystone not to matter */
#define MAX_NEIGHBOURS 8

/* Lower-case letters are 5 dots tall, and a cell's pitch is about 6 dots that may be tall ones. */
#define MIN_HEIGHT_PER_PITCH 0.68
#define MAX_HEIGHT_PER_PITCH 2.6
#define MAX_WIDTH_PER_PITCH 1.2
#define MAX_SIZE_RATIO 1.9
#define MAX_CONTRAST_RATIO 2.0

/* In pitches: narrow letters are off centre, and lower-case ones more so. */
#define SLACK_ALONG 0.2
#define SLACK_ACROSS 0.5

struct links {
    size_t neighbours[MAX_NEIGHBOURS];
    bool used[MAX_NEIGHBOURS];
    int count;
};

static struct xy normal_of(struct xy step)
{
    return (struct xy){-step.y, step.x};
}

static bool within_ratio(double a, double b, double ratio)
{
    return a < ratio * b && b < ratio * a;
}

static bool could_be_neighbours(const struct blob *a, const struct blob *b)
{
    struct xy step = xy_minus(b->centre, a->centre);
    double pitch = xy_length(step);
    if (pitch * MIN_HEIGHT_PER_PITCH > 1.4 * fmax(a->size, b->size) ||
        !within_ratio(a->size, b->size, MAX_SIZE_RATIO) ||
        !within_ratio(a->contrast, b->contrast, MAX_CONTRAST_RATIO))
        return false;
    double height_a = blob_extent(a, normal_of(step)), height_b = blob_extent(b, normal_of(step));
    return fmax(height_a, height_b) > MIN_HEIGHT_PER_PITCH * pitch &&
           fmax(height_a, height_b) < MAX_HEIGHT_PER_PITCH * pitch &&
           within_ratio(height_a, height_b, MAX_SIZE_RATIO) &&
           blob_extent(a, step) + blob_extent(b, step) < 2 * MAX_WIDTH_PER_PITCH * pitch;
}

static struct links *link_neighbours(const struct blobs *blobs)
{
    struct links *links = xcalloc(blobs->count + 1, sizeof *links);
    for (size_t i = 0; i < blobs->count; i++) {
        const struct blob *blob = &blobs->items[i];
        double limit = blob->centre.x + blob->size * MAX_SIZE_RATIO / MIN_HEIGHT_PER_PITCH;
        for (size_t j = i + 1; j < blobs->count && blobs->items[j].centre.x < limit; j++) {
            if (links[i].count == MAX_NEIGHBOURS || links[j].count == MAX_NEIGHBOURS ||
                !could_be_neighbours(blob, &blobs->items[j]))
                continue;
            links[i].neighbours[links[i].count++] = j;
            links[j].neighbours[links[j].count++] = i;
        }
    }
    return links;
}

/* The link from the chain's last blob that carries it on best; -1 if none does. */
static int next_link(const struct blobs *blobs, const struct links *links, const size_t *chain,
                     int length)
{
    struct xy last = blobs->items[chain[length - 1]].centre;
    struct xy step = xy_times(xy_minus(last, blobs->items[chain[0]].centre), 1.0 / (length - 1));
    struct axes axes = {xy_moved(last, step, 1), step, normal_of(step)};
    const struct links *from = &links[chain[length - 1]];
    int best = -1;
    double least = 1;
    for (int i = 0; i < from->count; i++) {
        struct xy centre = blobs->items[from->neighbours[i]].centre;
        struct xy miss = axes_dots(&axes, xy_minus(centre, axes.centre));
        double error = hypot(miss.x / SLACK_ALONG, miss.y / SLACK_ACROSS);
        if (error < least) {
            least = error;
            best = i;
        }
    }
    return best;
}

static struct blob_run run_of(const struct blobs *blobs, const size_t *chain, int length)
{
    struct blob_run run = {.length = length};
    double spread = length * (length * length - 1) / 12.0, contrast = 0;
    for (int i = 0; i < length; i++) {
        const struct blob *blob = &blobs->items[chain[i]];
        run.middle = xy_moved(run.middle, blob->centre, 1.0 / length);
        run.step = xy_moved(run.step, blob->centre, (i - (length - 1) / 2.0) / spread);
        contrast += blob->contrast / length;
    }
    for (int i = 0; i < length; i++)
        run.height = fmax(run.height, blob_extent(&blobs->items[chain[i]], normal_of(run.step)));
    run.promise = (length - 1.5) * sqrt(contrast);
    return run;
}

static void use_link(struct links *links, size_t a, size_t b)
{
    for (int i = 0; i < links[a].count; i++)
        links[a].used[i] |= links[a].neighbours[i] == b;
    for (int i = 0; i < links[b].count; i++)
        links[b].used[i] |= links[b].neighbours[i] == a;
}

/* Adds the runs of at least `min_length` that start on a link which no run has yet. */
static void add_runs(struct blob_runs *runs, const struct blobs *blobs, struct links *links,
                     int min_length)
{
    for (size_t first = 0; first < blobs->count; first++) {
        for (int link = 0; link < links[first].count; link++) {
            if (links[first].used[link])
                continue;
            size_t chain[MAX_LENGTH] = {first, links[first].neighbours[link]};
            int length = 2;
            for (; length < MAX_LENGTH; length++) {
                int next = next_link(blobs, links, chain, length);
                if (next < 0)
                    break;
                chain[length] = links[chain[length - 1]].neighbours[next];
            }
            if (length < min_length)
                continue;
            *LIST_APPEND(runs) = run_of(blobs, chain, length);
            for (int i = 1; i < length; i++)
                use_link(links, chain[i - 1], chain[i]);
        }
    }
}

static int compare_promise(const void *left, const void *right)
{
    const struct blob_run *a = left, *b = right;
    return (a->promise < b->promise) - (a->promise > b->promise);
}

struct blob_runs runs_find(const struct blobs *blobs)
{
    struct links *links = link_neighbours(blobs);
    struct blob_runs runs = {0};
    for (int min_length = MAX_LENGTH; min_length >= 2; min_length--)
        add_runs(&runs, blobs, links, min_length);
    free(links);
    if (runs.count)
        qsort(runs.items, runs.count, sizeof *runs.items, compare_promise);
    return runs;
}
