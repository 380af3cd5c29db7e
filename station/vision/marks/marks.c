#include "station/vision/marks/marks.h"

#include "base/parallel.h"
#include "base/text/text.h"
#include "station/vision/marks/mark_region.h"
#include "station/vision/view/numeric.h"

#define LEAST_SMOOTHING_PX 1.0
#define MOST_SMOOTHING_PX 2.0
#define TILE_PX 96
#define TILE_STEP_PX 7
#define TILE_SAMPLES ((TILE_PX / TILE_STEP_PX + 1) * (TILE_PX / TILE_STEP_PX + 1))
#define LEAST_TILE_SAMPLES 24
/* Tracks and gaps fill too little of a tile to move its median. */
#define TEXTURE_QUANTILE 0.85
#define TEXTURE_SIGMAS 1.44f
/* Beyond both, a tile's figure is no texture, but comes from a bar that runs through many tiles. */
#define MOST_TEXTURES 4.0f /* times that of the whole map */
#define PLAIN_DEPARTURE 0.5
#define SURE_SIGMAS 2.5  /* beyond the threshold */
#define GROW_SHARE 0.45f /* of the seed's threshold */
#define CORE_SHARE 0.35f /* of the deepest departure */
#define SKIRT_BLURS 2.0
#define FIRM_CONTRAST 0.5 /* of a line that leads from another mark; less is that one's flank */
#define MAX_MARKS 400
#define MAX_REGIONS 20000
#define JOIN_GAP_MM 0.7
#define JOIN_ASIDE_MM 0.06
#define JOIN_BENT_MM 0.3 /* across so short a gap, a hair may also turn */
#define JOIN_WIDTH_RATIO 3.0

enum claim {
    UNCLAIMED,
    CLAIMED_NOW,
    CLAIMED_BEFORE,
};

struct seed {
    int x;
    int y;
    float depth; /* signed */
};

struct seeds {
    LIST_OF(struct seed);
};

struct scan {
    const struct mark_search *search;
    struct plane *smooth;
    struct plane *tile_noise; /* as each tile alone shows it; NaN where it is not judged */
    struct plane *noise;      /* by tile, steadied by its neighbours */
    struct seeds *seeds;      /* by row of tiles */
    uint8_t *claims;
    float most_noise;
    int skirt_px;
};

static void measure_noise(void *context, size_t row)
{
    const struct scan *scan = context;
    const struct plane *map = scan->smooth;
    for (int column = 0; column < scan->tile_noise->width; column++) {
        struct box tile =
            box_within((struct box){column * TILE_PX, (int)row * TILE_PX, TILE_PX, TILE_PX},
                       map->width, map->height);
        float samples[TILE_SAMPLES];
        size_t count = 0;
        for (int y = tile.top; y < tile.top + tile.height; y += TILE_STEP_PX)
            for (int x = tile.left; x < tile.left + tile.width; x += TILE_STEP_PX)
                if (plane_row(scan->search->departure, y)[x] != 0)
                    samples[count++] = fabsf(plane_row(map, y)[x]);
        plane_row(scan->tile_noise, (int)row)[column] =
            count < LEAST_TILE_SAMPLES
                ? NAN
                : quantile_of(samples, count, TEXTURE_QUANTILE) / TEXTURE_SIGMAS;
    }
}

/* Over the judged tiles of a box; 0 without any. */
static float noise_quantile(const struct plane *noise, struct box tiles, double share)
{
    return fmaxf(plane_box_quantile(noise, tiles, share), 0);
}

static float threshold_for(const struct scan *scan, float noise)
{
    return fmaxf((float)scan->search->sigmas * noise, (float)scan->search->least_departure);
}

static bool is_peak(const struct plane *map, int x, int y)
{
    float depth = plane_row(map, y)[x];
    for (int n = 0; n < 9; n++) {
        float other =
            plane_row(map, clamp_int(y + n / 3 - 1, 0,
                                     map->height - 1))[clamp_int(x + n % 3 - 1, 0, map->width - 1)];
        if (depth > 0 ? other > depth : other < depth)
            return false;
    }
    return true;
}

static void seed_tile(const struct scan *scan, struct box tile, float threshold,
                      struct seeds *seeds)
{
    float high = scan->search->full_bright > 0 ? threshold : INFINITY;
    float low = scan->search->full_dark > 0 ? -threshold : -INFINITY;
    for (int y = tile.top; y < tile.top + tile.height; y++) {
        const float *row = plane_row(scan->smooth, y);
        int beyond = 0;
        for (int x = tile.left; x < tile.left + tile.width; x++)
            beyond |= (row[x] > high) | (row[x] < low);
        for (int x = tile.left; beyond && x < tile.left + tile.width; x++)
            if ((row[x] > high || row[x] < low) && is_peak(scan->smooth, x, y))
                *LIST_APPEND(seeds) = (struct seed){x, y, row[x]};
    }
}

WIDE_VECTORS static void find_seeds(void *context, size_t index)
{
    const struct scan *scan = context;
    int row = (int)index;
    for (int column = 0; column < scan->noise->width; column++) {
        /* The neighbours' median, since a large mark swells the figure of its own tile. */
        float noise =
            noise_quantile(scan->tile_noise, (struct box){column - 1, row - 1, 3, 3}, 0.5);
        plane_row(scan->noise, row)[column] = noise = fminf(noise, scan->most_noise);
        struct box tile = {column * TILE_PX, row * TILE_PX, TILE_PX, TILE_PX};
        seed_tile(scan, box_within(tile, scan->smooth->width, scan->smooth->height),
                  threshold_for(scan, noise), &scan->seeds[row]);
    }
}

static int deeper_first(const void *a, const void *b)
{
    const struct seed *first = a, *second = b;
    if (fabsf(first->depth) != fabsf(second->depth))
        return fabsf(first->depth) > fabsf(second->depth) ? -1 : 1;
    return first->y != second->y ? first->y - second->y : first->x - second->x;
}

static struct seeds all_seeds(struct scan *scan)
{
    size_t rows = (size_t)scan->noise->height;
    scan->seeds = xcalloc(rows, sizeof *scan->seeds);
    parallel_for(rows, measure_noise, scan);
    scan->most_noise = fmaxf(MOST_TEXTURES * plane_quantile(scan->tile_noise, 0.5),
                             (float)(PLAIN_DEPARTURE / scan->search->sigmas));
    parallel_for(rows, find_seeds, scan);
    struct seeds all = {0};
    for (size_t row = 0; row < rows; row++) {
        for (size_t i = 0; i < scan->seeds[row].count; i++)
            *LIST_APPEND(&all) = scan->seeds[row].items[i];
        free(scan->seeds[row].items);
    }
    free(scan->seeds);
    if (all.count)
        qsort(all.items, all.count, sizeof *all.items, deeper_first);
    return all;
}

static uint8_t *claim_at(const struct scan *scan, int x, int y)
{
    return &scan->claims[(size_t)y * (size_t)scan->smooth->width + (size_t)x];
}

static void claim(const struct scan *scan, struct mark_region *region, int x, int y)
{
    float sign = region->bright ? 1 : -1;
    *claim_at(scan, x, y) = CLAIMED_NOW;
    *LIST_APPEND(region) =
        (struct mark_pixel){x, y, sign * plane_row(scan->search->departure, y)[x],
                            sign * plane_row(scan->smooth, y)[x]};
}

/*
 * Claims a pixel's free neighbours whose depth lies within bounds. Gives the depth of the deepest
 * that an earlier mark holds.
 */
static float spread(const struct scan *scan, struct mark_region *region, size_t from, float least,
                    float most)
{
    struct mark_pixel pixel = region->items[from];
    float contact = -INFINITY;
    for (int n = 0; n < 9; n++) {
        int x = pixel.x + n % 3 - 1, y = pixel.y + n / 3 - 1;
        if (x < 0 || y < 0 || x >= scan->smooth->width || y >= scan->smooth->height)
            continue;
        float depth = plane_row(scan->smooth, y)[x] * (region->bright ? 1.0f : -1.0f);
        if (*claim_at(scan, x, y) == CLAIMED_BEFORE)
            contact = fmaxf(contact, depth);
        else if (*claim_at(scan, x, y) == UNCLAIMED && depth >= least && depth <= most)
            claim(scan, region, x, y);
    }
    return contact;
}

/* Gathers a seed's core and skirt. False if it is only a ripple on an earlier mark's flank. */
static bool gather(const struct scan *scan, struct seed seed, struct mark_region *region)
{
    float noise = plane_row(scan->noise, seed.y / TILE_PX)[seed.x / TILE_PX];
    float threshold = threshold_for(scan, noise), faint = GROW_SHARE * threshold;
    float depth = fabsf(seed.depth), contact = -INFINITY;
    region->count = 0;
    region->bright = seed.depth > 0;
    region->noise = noise;
    region->rim = fmaxf(faint, CORE_SHARE * depth);
    claim(scan, region, seed.x, seed.y);
    for (size_t i = 0; i < region->count; i++)
        contact = fmaxf(contact, spread(scan, region, i, region->rim, INFINITY));
    region->core_count = region->count;
    /* The skirt never climbs, so it stops at the valley before a neighbouring mark. */
    size_t next = 0;
    for (int ring = 0; ring < scan->skirt_px; ring++)
        for (size_t end = region->count; next < end; next++)
            spread(scan, region, next, -threshold, fmaxf(faint, region->items[next].smooth));
    for (size_t i = 0; i < region->count; i++)
        *claim_at(scan, region->items[i].x, region->items[i].y) = CLAIMED_BEFORE;
    return depth - contact > threshold;
}

static double distance(struct xy a, struct xy b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

/* Makes `line` the whole of two pieces, if `piece` carries on from one of its ends. */
static bool join(struct mark *line, const struct mark *piece)
{
    if (!line->line || !piece->line || line->bright != piece->bright ||
        fabs(log(line->width_mm / piece->width_mm)) > log(JOIN_WIDTH_RATIO))
        return false;
    for (int n = 0; n < 4; n++) {
        struct xy near = line->ends_mm[n / 2], first = line->ends_mm[1 - n / 2];
        struct xy next = piece->ends_mm[n % 2], last = piece->ends_mm[1 - n % 2];
        double gap = distance(near, next);
        double detour = distance(first, near) + gap + distance(next, last) - distance(first, last);
        bool bends = gap < JOIN_BENT_MM &&
                     xy_dot(xy_minus(near, line->middle_mm), xy_minus(piece->middle_mm, next)) > 0;
        if (!bends && (gap > JOIN_GAP_MM || detour > JOIN_ASIDE_MM))
            continue;
        double share = piece->length_mm / (line->length_mm + piece->length_mm);
        line->centre_mm.x += share * (piece->centre_mm.x - line->centre_mm.x);
        line->centre_mm.y += share * (piece->centre_mm.y - line->centre_mm.y);
        line->width_mm += share * (piece->width_mm - line->width_mm);
        line->length_mm += gap + piece->length_mm;
        line->ends_mm[n / 2] = last;
        line->middle_mm = near;
        return true;
    }
    return false;
}

/* A line may come in pieces, where it crosses a spot or fades for a moment. */
static void join_lines(struct marks *marks)
{
    for (size_t i = 0; i < marks->count; i++) {
        for (size_t j = i + 1; j < marks->count; j++) {
            if (join(&marks->items[i], &marks->items[j])) {
                marks->items[j] = marks->items[--marks->count];
                j = i;
            }
        }
    }
}

static bool is_wanted(const struct mark_search *search, const struct mark *mark, bool stands_out)
{
    if (mark->line)
        return mark->width_mm >= search->least_line_mm &&
               (stands_out || mark->contrast > FIRM_CONTRAST);
    return stands_out && (mark->length_mm + mark->width_mm) / 2 >= search->least_spot_mm;
}

static void collect(struct scan *scan, double smoothing_px, struct marks *marks)
{
    struct seeds seeds = all_seeds(scan);
    struct mark_region region = {.smooth = scan->smooth, .smoothing_px = smoothing_px};
    size_t regions = 0;
    for (size_t i = 0; i < seeds.count && !marks->crowded; i++) {
        if (*claim_at(scan, seeds.items[i].x, seeds.items[i].y) != UNCLAIMED)
            continue;
        bool stands_out = gather(scan, seeds.items[i], &region);
        struct mark found[MARKS_A_REGION];
        size_t count = mark_measure(scan->search, &region, found);
        for (size_t j = 0; j < count; j++) {
            found[j].prominence = region.items->smooth / threshold_for(scan, (float)region.noise);
            if (is_wanted(scan->search, &found[j], stands_out))
                *LIST_APPEND(marks) = found[j];
        }
        marks->crowded = marks->count >= MAX_MARKS || ++regions >= MAX_REGIONS;
    }
    free(region.items);
    free(seeds.items);
}

static void set_sure_sizes(const struct scan *scan, double blur_px, struct marks *marks)
{
    const struct mark_search *search = scan->search;
    struct box all = {0, 0, scan->noise->width, scan->noise->height};
    float noise = noise_quantile(scan->tile_noise, all, 0.75);
    marks->texture = noise;
    double full = search->full_dark > 0 ? search->full_dark : search->full_bright;
    struct xy middle = {search->left + scan->smooth->width / 2.0,
                        search->top + scan->smooth->height / 2.0};
    double blur_mm = blur_px * view_mm_per_px(search->view, view_to_mm(search->view, middle));
    double spot_share = (threshold_for(scan, noise) + SURE_SIGMAS * noise) / full;
    /* A line has many chances to cross the threshold, so it needs no margin. */
    double line_share = threshold_for(scan, noise) / full;
    marks->sure_spot_mm = spot_share < 1 ? blur_mm * sqrt(-8 * log1p(-spot_share)) : INFINITY;
    marks->sure_line_mm =
        line_share < 1 ? blur_mm * sqrt(-2 * M_PI * log1p(-line_share * line_share)) : INFINITY;
}

struct marks marks_find(const struct mark_search *search)
{
    const struct plane *map = search->departure;
    double smoothing_px = clamp(search->blur_px, LEAST_SMOOTHING_PX, MOST_SMOOTHING_PX);
    double blur_px = hypot(search->blur_px, smoothing_px);
    int across = (map->width + TILE_PX - 1) / TILE_PX, down = (map->height + TILE_PX - 1) / TILE_PX;
    struct scan scan = {
        .search = search,
        .smooth = plane_blurred(map, smoothing_px),
        .tile_noise = plane_new(across, down),
        .noise = plane_new(across, down),
        .claims = xcalloc((size_t)map->width, (size_t)map->height),
        .skirt_px = (int)ceil(SKIRT_BLURS * blur_px),
    };
    struct marks marks = {.smoothing_px = smoothing_px};
    collect(&scan, smoothing_px, &marks);
    join_lines(&marks);
    set_sure_sizes(&scan, blur_px, &marks);
    free(scan.claims);
    plane_free(scan.noise);
    plane_free(scan.tile_noise);
    plane_free(scan.smooth);
    return marks;
}

struct finding *mark_report(const struct mark *mark, enum finding_kind kind, const char *pattern,
                            struct findings *findings)
{
    struct finding *finding = findings_add(findings, kind, "%s", mark->bright ? "bright" : "dark");
    finding->placed = true;
    finding->x_mm = mark->centre_mm.x;
    finding->y_mm = mark->centre_mm.y;
    finding->length_mm = mark->length_mm;
    finding->width_mm = mark->width_mm;
    finding->angle_deg = mark->angle_deg;
    finding->length_error_mm = mark->length_error_mm;
    finding->width_error_mm = mark->width_error_mm;
    TEXT_COPY(finding->pattern, pattern);
    return finding;
}
