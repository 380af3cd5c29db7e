#include "station/vision/dots/checker.h"

#include "base/opencv_c/filter.h"
#include "station/vision/view/align.h"
#include "station/vision/view/finder.h"
#include "station/vision/view/numeric.h"

#define STEP CELL_STEPS_PER_DOT
#define TILE_DOTS 8
#define DARK_SHARE 0.15f /* of the peak light: keeps the dark surround's noise from counting */
#define LEAST_DIFFERENCE 0.006f

#define PROBES 5
#define PROBE_BLOCK_PX 8
#define PROBE_PX 48
#define MOST_PITCH_PX 20
#define AXIS_SLOPE 0.36 /* 20 degrees */
#define LEAST_REPEAT 0.2f
#define MOST_ASPECT 2.0

#define GAP_REACH 4     /* in steps: how far a cell may be from where it is expected */
#define GAPLESS_REACH 2 /* less than a dot, since a checkerboard repeats itself */
#define SECOND_REACH 8
#define INK_BLUR_STEPS 0.9
#define LEAST_MATCH 0.6
#define LEAST_SEED_MATCH 0.7
#define EXPECTED_SIGN_FAVOUR 1.04 /* settles a tie, as where every cell's first row is dead */
#define LEAST_CONTRAST_SHARE 0.15
#define SPARE_TILES 5 /* beyond the module's, so that a larger one is counted */
#define LEAST_LINE_SHARE 0.35
#define LEAST_DOTS 70 /* fewer can fit by chance */

struct search {
    struct pyramid difference;
    struct grid shape;
    bool gapless[2]; /* across and down */
    int sign;        /* 1 where the even dots of a tile are brighter in the first plane */
};

/* As a share of the light there, so that uneven light and drifting exposure do not matter. */
static struct plane *difference_of(const struct plane *first, const struct plane *second)
{
    double sums[2] = {0};
    size_t size = plane_size(first);
    for (size_t i = 0; i < size; i++) {
        sums[0] += first->values[i];
        sums[1] += second->values[i];
    }
    struct plane *difference = plane_new(first->width, first->height);
    float floor = DARK_SHARE * plane_quantile(first, 0.99), gain = (float)(sums[0] / sums[1]);
    for (size_t i = 0; i < size && floor > 0 && sums[1] > 0; i++) {
        float a = first->values[i], b = gain * second->values[i];
        difference->values[i] = (a - b) / (a + b + floor);
    }
    return difference;
}

/* The least shift along an axis that turns the picture into its opposite; NaN if there is none. */
static struct xy step_to_opposite(const struct plane *repeats, bool down)
{
    int middle = repeats->width / 2;
    for (int along = 1; along < middle; along++) {
        for (int aside = -(int)(AXIS_SLOPE * along); aside <= AXIS_SLOPE * along; aside++) {
            struct xy shift = down ? (struct xy){aside, along} : (struct xy){along, aside};
            const float *at = plane_row(repeats, middle + (int)shift.y) + middle + (int)shift.x;
            float left = at[-1] - *at, right = at[1] - *at;
            float above = at[-repeats->width] - *at, below = at[repeats->width] - *at;
            if (*at < -LEAST_REPEAT && left > 0 && right >= 0 && above > 0 && below >= 0)
                return (struct xy){shift.x + (left - right) / (left + right) / 2,
                                   shift.y + (above - below) / (above + below) / 2};
        }
    }
    return (struct xy){NAN, NAN};
}

static struct ocv_matrix square_of(const struct plane *plane, int x, int y, int reach)
{
    return plane_part(plane, (struct box){x - reach, y - reach, 2 * reach, 2 * reach});
}

/* The steps from dot to dot near a pixel, by where the picture repeats itself. */
static bool dot_steps(const struct plane *difference, struct xy px, struct axes *axes)
{
    int room =
        (difference->width < difference->height ? difference->width : difference->height) / 2;
    int shifts = clamp_int(room / 2, 0, MOST_PITCH_PX),
        half = clamp_int(room - shifts, 0, PROBE_PX / 2);
    int x = clamp_int((int)px.x, half + shifts, difference->width - half - shifts);
    int y = clamp_int((int)px.y, half + shifts, difference->height - half - shifts);
    struct plane *repeats = plane_unset(2 * shifts + 1, 2 * shifts + 1);
    ocv_correlate(square_of(difference, x, y, half + shifts), square_of(difference, x, y, half),
                  plane_matrix(repeats));
    *axes = (struct axes){px, step_to_opposite(repeats, false), step_to_opposite(repeats, true)};
    plane_free(repeats);
    return fabs(log(xy_length(axes->across) / xy_length(axes->down))) < log(MOST_ASPECT);
}

/* A tile and the ring around it, which is blank where there is a gap. */
static struct plane *tile_pattern(const struct search *search)
{
    struct plane *pattern = plane_new(search->shape.dots.column + 2, search->shape.dots.row + 2);
    for (int y = !search->gapless[1]; y < pattern->height - !search->gapless[1]; y++)
        for (int x = !search->gapless[0]; x < pattern->width - !search->gapless[0]; x++)
            plane_row(pattern, y)[x] = (float)((x + y) % 2 ? -search->sign : search->sign);
    return pattern;
}

struct tile_match {
    double match; /* a correlation */
    double contrast;
    struct axes axes;
    struct plane *ink;
};

static double correlation_at(const struct plane *ink, const struct plane *pattern, int left,
                             int top, double *contrast)
{
    float product = 0, squares = 0, count = 0;
    for (int y = 0; y < pattern->height; y++) {
        for (int x = 0; x < pattern->width; x++) {
            float seen = plane_row(ink, top + y * STEP)[left + x * STEP];
            float drawn = plane_row(pattern, y)[x];
            product += seen * drawn;
            squares += seen * seen;
            count += drawn * drawn;
        }
    }
    *contrast = product / count;
    return *contrast > LEAST_DIFFERENCE ? product / sqrtf(squares * count) : 0;
}

/* The best place within `reach` steps of the axes. The caller frees `ink`. */
static struct tile_match match_tile(const struct search *search, const struct plane *pattern,
                                    const struct axes *axes, struct cell reach)
{
    struct cell size = {CELL_SAMPLES(pattern->width - 2), CELL_SAMPLES(pattern->height - 2)};
    struct plane *raw = plane_unset(size.column + 2 * reach.column, size.row + 2 * reach.row);
    struct xy first = {(1 - raw->width) / (2.0 * STEP), (1 - raw->height) / (2.0 * STEP)};
    sample_patch(&search->difference, axes, first, STEP, raw);
    struct plane *ink = plane_blurred(raw, INK_BLUR_STEPS);
    struct tile_match best = {.axes = *axes};
    struct cell at = reach;
    for (int y = 0; y <= 2 * reach.row; y++) {
        for (int x = 0; x <= 2 * reach.column; x++) {
            double contrast, match = correlation_at(ink, pattern, x, y, &contrast);
            if (match * contrast > best.match * best.contrast) {
                best.match = match;
                best.contrast = contrast;
                at = (struct cell){x, y};
            }
        }
    }
    struct xy shift = {at.column - reach.column, at.row - reach.row};
    best.axes.centre = axes_point(axes, xy_times(shift, 1.0 / STEP));
    best.ink = plane_cropped(ink, (struct box){at.column, at.row, size.column, size.row});
    plane_free(ink);
    plane_free(raw);
    return best;
}

static struct cell reach_of(const struct search *search, int with_gaps)
{
    return (struct cell){search->gapless[0] ? GAPLESS_REACH : with_gaps,
                         search->gapless[1] ? GAPLESS_REACH : with_gaps};
}

static bool match_checker(const void *context, const struct candidate *candidate,
                          struct found_cell *found, struct landmarks *landmarks)
{
    const struct search *search = context;
    struct plane *pattern = tile_pattern(search);
    struct tile_match tile =
        match_tile(search, pattern, &candidate->axes, reach_of(search, GAP_REACH));
    bool there = tile.match > LEAST_MATCH &&
                 (!candidate->nearest ||
                  tile.contrast > LEAST_CONTRAST_SHARE * candidate->nearest->contrast);
    if (there) {
        *found = (struct found_cell){candidate->cell, tile.match * tile.contrast, tile.contrast, 0};
        struct seen_cell seen = {candidate->cell, tile.axes, pattern, tile.ink, pow(tile.match, 8)};
        align_cell(candidate->grid, &seen, landmarks);
    }
    plane_free(tile.ink);
    plane_free(pattern);
    return there;
}

/* Places spread over where the planes differ most, with the steps from dot to dot there. */
static size_t list_probes(const struct plane *difference, struct axes probes[PROBES])
{
    struct plane *sizes = plane_unset(difference->width, difference->height);
    for (size_t i = 0; i < plane_size(sizes); i++)
        sizes->values[i] = fabsf(difference->values[i]);
    struct plane *blocks = plane_shrunk(sizes, PROBE_BLOCK_PX), *means = plane_blurred(blocks, 1);
    float peak = 0;
    for (size_t i = 0; i < plane_size(means); i++)
        peak = fmaxf(peak, means->values[i]);
    size_t count = 0, passed = 0, tried = 0, listed = 0;
    for (size_t i = 0; i < plane_size(means); i++)
        count += means->values[i] > 0.6f * peak;
    for (int x = 0; x < means->width; x++)
        for (int y = 0; y < means->height; y++)
            if (plane_row(means, y)[x] > 0.6f * peak && tried < PROBES &&
                ++passed * (PROBES + 1) > (tried + 1) * count) {
                tried++;
                listed +=
                    dot_steps(difference, xy_times((struct xy){x + 0.5, y + 0.5}, PROBE_BLOCK_PX),
                              &probes[listed]);
            }
    plane_free(means);
    plane_free(blocks);
    plane_free(sizes);
    return listed;
}

/* The tile that matches best near any probe, with the search's sign. */
static bool find_seed(const struct search *search, const struct axes *probes, size_t count,
                      struct axes *seed)
{
    struct plane *pattern = tile_pattern(search);
    double best = LEAST_SEED_MATCH;
    for (size_t i = 0; i < count; i++) {
        struct tile_match tile = match_tile(
            search, pattern, &probes[i], reach_of(search, (search->shape.dots.row + 2) * STEP / 2));
        plane_free(tile.ink);
        /* The first look may end two rows out, where the tile itself was beyond its reach. */
        tile = match_tile(search, pattern, &tile.axes, reach_of(search, SECOND_REACH));
        plane_free(tile.ink);
        *seed = tile.match > best ? tile.axes : *seed;
        best = fmax(best, tile.match);
    }
    plane_free(pattern);
    return best > LEAST_SEED_MATCH;
}

/*
 * A tile that is a row out, with the other sign, matches nearly as well as the right one. Only the
 * whole grid tells them apart, so one is grown for each sign. It sets the search's sign.
 */
static struct found_grid grow_either_sign(struct search *search, int expected_sign)
{
    struct axes probes[PROBES], axes = {0};
    size_t count = list_probes(search->difference.levels[0], probes);
    struct found_grid grown[2] = {0};
    for (int other = 0; other < 2; other++) {
        search->sign = other ? -expected_sign : expected_sign;
        /* Without gaps either sign fits, a dot apart. */
        bool settled = grown[0].cells.count && search->gapless[0] && search->gapless[1];
        if (!settled && find_seed(search, probes, count, &axes)) {
            struct grid seed = grid_on_axes(&search->shape, &axes);
            grown[other] = grid_find(&seed, match_checker, search);
        }
    }
    bool other = grown[1].evidence > EXPECTED_SIGN_FAVOUR * grown[0].evidence;
    search->sign = other ? -expected_sign : expected_sign;
    found_grid_free(&grown[!other]);
    return grown[other];
}

/* The difference at each dot of a box of tiles. */
static struct plane *sample_tiles(const struct search *search, const struct grid *grid,
                                  struct box tiles)
{
    struct places across = {0}, down = {0};
    struct cell dots = grid->dots;
    for (int i = 0; i < tiles.width * dots.column; i++)
        *LIST_APPEND(&across) =
            (float)grid_place(grid, (struct cell){tiles.left + i / dots.column, 0},
                              (struct xy){i % dots.column - (dots.column - 1) / 2.0, 0})
                .x;
    for (int i = 0; i < tiles.height * dots.row; i++)
        *LIST_APPEND(&down) = (float)grid_place(grid, (struct cell){0, tiles.top + i / dots.row},
                                                (struct xy){0, i % dots.row - (dots.row - 1) / 2.0})
                                  .y;
    struct plane *signal = sample_plane(search->difference.levels[0], &grid->view, &across, &down);
    free(down.items);
    free(across.items);
    return signal;
}

/* The first and last dots along an axis that work, in whole cells where there are gaps. */
static void working_span(const struct search *search, const struct plane *signal, bool down,
                         int *first, int *count)
{
    struct cell dots = search->shape.dots;
    int unit = search->gapless[down] ? 1 : down ? dots.row : dots.column;
    struct plane *sums = plane_new((down ? signal->height : signal->width) / unit, 1);
    for (int y = 0; y < signal->height; y++) {
        for (int x = 0; x < signal->width; x++) {
            int sign = (x % dots.column + y % dots.row) % 2 ? -search->sign : search->sign;
            if (!isnan(plane_row(signal, y)[x]))
                sums->values[(down ? y : x) / unit] += (float)sign * plane_row(signal, y)[x];
        }
    }
    float fullest = plane_quantile(sums, 1);
    *first = *count = 0;
    for (int i = 0; i < sums->width; i++) {
        if (sums->values[i] > LEAST_LINE_SHARE * fullest) {
            *first = *count ? *first : i * unit;
            *count = (i + 1) * unit - *first;
        }
    }
    plane_free(sums);
}

static bool trim(const struct search *search, const struct found_grid *grown,
                 struct checkerboard *found)
{
    struct box tiles = found_grid_box(grown), dots;
    tiles = (struct box){tiles.left - 1, tiles.top - 1, tiles.width + 2, tiles.height + 2};
    struct plane *signal = sample_tiles(search, &grown->grid, tiles);
    working_span(search, signal, false, &dots.left, &dots.width);
    working_span(search, signal, true, &dots.top, &dots.height);
    bool enough = dots.width * dots.height >= LEAST_DOTS;
    if (enough) {
        found->grid = grown->grid;
        found->grid.middle.x -= tiles.left + (double)dots.left / grown->grid.dots.column;
        found->grid.middle.y -= tiles.top + (double)dots.top / grown->grid.dots.row;
        found->signal = plane_cropped(signal, dots);
        float full = fmaxf(plane_quantile(found->signal, 0.9), LEAST_DIFFERENCE);
        for (size_t i = 0; i < plane_size(found->signal); i++)
            found->signal->values[i] /= full;
    }
    plane_free(signal);
    return enough;
}

static void shape_search(struct search *search, const struct geometry *geometry)
{
    struct grid *shape = &search->shape;
    search->gapless[0] = geometry->cell_columns > GRID_MAX_CELL_DOTS;
    search->gapless[1] = geometry->cell_rows > GRID_MAX_CELL_DOTS;
    shape->dots = (struct cell){search->gapless[0] ? TILE_DOTS : geometry->cell_columns,
                                search->gapless[1] ? TILE_DOTS : geometry->cell_rows};
    shape->columns = geometry_dot_columns(geometry) / shape->dots.column + SPARE_TILES;
    shape->rows = geometry_dot_rows(geometry) / shape->dots.row + SPARE_TILES / 2;
    struct xy drawn = {geometry->cell_pitch_mm.x / geometry->dot_pitch_mm.x -
                           geometry->cell_columns,
                       geometry->cell_pitch_mm.y / geometry->dot_pitch_mm.y - geometry->cell_rows};
    struct xy gapped = {!search->gapless[0], !search->gapless[1]};
    shape->gaps.size = shape->gaps.usual = xy_each(drawn, gapped);
    shape->gaps.spread =
        xy_moved((struct xy){1e-6, 1e-6}, xy_each(GRID_USUAL_GAPS.spread, gapped), 1);
}

bool checkerboard_find(const struct plane *first, const struct plane *second,
                       const struct geometry *geometry, struct checkerboard *found)
{
    if (first->width < 2 * PROBE_BLOCK_PX || first->height < 2 * PROBE_BLOCK_PX)
        return false;
    struct search search = {.difference = pyramid_open(difference_of(first, second)),
                            .shape.view = {.width = first->width, .height = first->height}};
    shape_search(&search, geometry);
    struct found_grid grown = grow_either_sign(&search, geometry->negative ? 1 : -1);
    bool ok = grown.cells.count && trim(&search, &grown, found);
    found_grid_free(&grown);
    pyramid_close(&search.difference);
    return ok;
}
