#include "station/vision/text/locate.h"

#include "base/parallel.h"
#include "station/vision/text/placement.h"
#include "station/vision/text/retouch.h"
#include "station/vision/text/seed.h"

#define MAX_RUNS 120 /* tried at each scale, of each polarity */
#define MAX_GROWN 4  /* at each scale */
#define MIN_SEED_EVIDENCE 0.08
#define MIN_GRID_EVIDENCE 0.6
#define CLEAR_LETTER_EVIDENCE 0.9
#define REFINED_SHARE 0.9
#define RETOUCHED_SHARE 0.7 /* of the most evidence that any grid has had */
#define UPRIGHT_LETTERS 6   /* so many cannot be read upside down */
#define REAL_GAIN 1.1
#define SMALLEST_CELL_PX 8.0 /* its pitch, once shrunk */
#define CORNER_ERROR_DOTS 2.0
#define ODD_SHAPES_FAVOUR 0.35 /* one word outranks a connector */
#define UPRIGHT_FAVOUR 1.04
#define UPRIGHT_PATTERN_FAVOUR 1.3 /* a checkerboard reads as well upside down */

struct search {
    const struct photo *photo;
    const struct font *font;
    int columns;
    int rows;
    struct {
        LIST_OF(struct found_grid);
    } grown[2]; /* of each polarity */
    struct location *best;
    double to_retouch; /* the evidence that a grid must have */
    /* At the scale being searched, for each polarity. */
    double shrink;
    struct seed seeds[2][2 * MAX_RUNS];
};

static struct matcher matcher_of(const struct search *search, bool negative)
{
    return (struct matcher){search->photo, search->font, negative};
}

static void sow(void *context, size_t negative)
{
    struct search *search = context;
    struct matcher matcher = matcher_of(search, negative);
    struct blobs blobs = blobs_find(search->photo, search->shrink, negative);
    struct blob_runs runs = runs_find(&blobs);
    for (size_t i = 0; i < MAX_RUNS; i++) {
        struct seed *seeds = &search->seeds[negative][2 * i];
        seeds[0] = seeds[1] = (struct seed){0};
        if (i < runs.count)
            seeds_of_run(&matcher, &runs.items[i], seeds);
    }
    free(runs.items);
    free(blobs.items);
}

/* Whether the seed is one of the cells found, the same way up. */
static bool has_seed(const struct found_grid *found, const struct seed *seed)
{
    for (size_t i = 0; i < found->cells.count; i++) {
        struct axes axes = grid_axes(&found->grid, found->cells.items[i].cell);
        struct xy off = axes_dots(&axes, xy_minus(seed->axes.centre, axes.centre));
        if (xy_length(off) < 0.6 && fabs(axes_dots(&axes, seed->axes.down).y - 1) < 0.15)
            return true;
    }
    return false;
}

/* Takes the best seed that is not part of a grid already grown; false if there is none. */
static bool take_seed(struct search *search, struct seed *seed)
{
    for (;;) {
        struct seed *best = &search->seeds[0][0];
        for (int negative = 0; negative < 2; negative++)
            for (int i = 0; i < 2 * MAX_RUNS; i++)
                if (search->seeds[negative][i].evidence > best->evidence)
                    best = &search->seeds[negative][i];
        if (best->evidence < MIN_SEED_EVIDENCE)
            return false;
        *seed = *best;
        best->evidence = 0;
        bool grown = false;
        for (size_t i = 0; i < search->grown[seed->negative].count && !grown; i++)
            grown = has_seed(&search->grown[seed->negative].items[i], seed);
        if (!grown)
            return true;
    }
}

static double favoured_merit(const struct text_reading *reading)
{
    bool upright = grid_axes(&reading->grid, (struct cell){0, 0}).across.x > 0;
    double favour = reading->letters ? UPRIGHT_FAVOUR : UPRIGHT_PATTERN_FAVOUR;
    bool odd_shapes = reading->unknown > 2 * reading->named && !reading->letters;
    return reading->merit * (upright ? favour : 1) * (odd_shapes ? ODD_SHAPES_FAVOUR : 1);
}

/* Places the display on the cells found and reads it. Keeps a reading that beats this merit. */
static bool try_found(struct search *search, const struct found_grid *found, bool negative,
                      bool retouched, double to_beat)
{
    struct matcher matcher = matcher_of(search, negative);
    struct cell first = placement_find(search->photo, found);
    struct grid grid = grid_recounted(&found->grid, first, false);
    struct location location = {0};
    reading_take(&location.reading, &matcher, &grid, CORNER_ERROR_DOTS);
    if (retouched)
        retouch_reading(&location.reading, &matcher, &grid, CORNER_ERROR_DOTS);
    for (size_t i = 0; i < found->cells.count; i++) {
        const struct found_cell *cell = &found->cells.items[i];
        int column = cell->cell.column - first.column, row = cell->cell.row - first.row;
        bool beyond = column < 0 || column >= search->columns || row < 0 || row >= search->rows;
        location.letters_beyond += beyond && cell->evidence > CLEAR_LETTER_EVIDENCE;
    }
    if (!(favoured_merit(&location.reading) > to_beat))
        return false;
    *search->best = location;
    return true;
}

/* Grows and places the best reading anew from its clearest cell, both ways up. */
static void refine(struct search *search)
{
    const struct text_reading best = search->best->reading;
    struct matcher matcher = matcher_of(search, best.negative);
    /* Many letters give a surer place when grown anew. A lone word is moved only for a gain. */
    bool many = best.letters >= UPRIGHT_LETTERS;
    double to_beat = (many ? REFINED_SHARE : REAL_GAIN) * favoured_merit(&best);
    struct cell seeds[] = {
        best.clearest,
        {best.clearest.column + 1 - search->columns, best.clearest.row + 1 - search->rows}};
    for (int turned = 0; turned < (many ? 1 : 2); turned++) {
        struct grid grid = grid_recounted(&best.grid, seeds[turned], turned);
        struct found_grid found = retouch_find_grid(&matcher, &grid);
        if (try_found(search, &found, best.negative, true, to_beat))
            to_beat = favoured_merit(&search->best->reading);
        found_grid_free(&found);
    }
}

static void search_scale(struct search *search)
{
    parallel_for(2, sow, search);
    struct seed seed;
    for (int grown = 0; grown < MAX_GROWN && take_seed(search, &seed); grown++) {
        struct matcher matcher = matcher_of(search, seed.negative);
        struct grid shape = match_grid_shape(search->photo->image, search->columns, search->rows);
        struct grid start = grid_on_axes(&shape, &seed.axes);
        struct found_grid found = grid_find(&start, match_any_glyph, &matcher);
        *LIST_APPEND(&search->grown[seed.negative]) = found;
        /* Retouching is slow, so it is spent only on the grids that promise most. */
        bool retouched =
            found.evidence > search->to_retouch && !reading_is_sure(&search->best->reading);
        search->to_retouch = fmax(search->to_retouch, RETOUCHED_SHARE * found.evidence);
        double to_beat = favoured_merit(&search->best->reading);
        if (found.evidence > fmax(MIN_GRID_EVIDENCE, to_beat / 2) || retouched)
            try_found(search, &found, seed.negative, retouched, to_beat);
    }
}

void location_find(struct location *location, const struct photo *photo, const struct font *font,
                   int columns, int rows)
{
    struct search search = {.photo = photo,
                            .font = font,
                            .columns = columns,
                            .rows = rows,
                            .best = location,
                            .to_retouch = MIN_GRID_EVIDENCE};
    const struct image *image = photo->image;
    /* Coarse scales cost little, so they go first, in steps of the square root of two. */
    double coarsest = fmin(hypot(image->width, image->height) / columns,
                           fmin(image->width, image->height) / (1.2 * rows));
    for (int step = (int)floor(2 * log2(coarsest / SMALLEST_CELL_PX)); step >= 0; step--) {
        double before = favoured_merit(&location->reading);
        bool sure = reading_is_sure(&location->reading);
        search.shrink = pow(2, step / 2.0);
        search_scale(&search);
        /* The first scale to show the text may show only part of it. */
        if (sure && favoured_merit(&location->reading) < REAL_GAIN * before)
            break;
    }
    if (location->reading.merit > 0)
        refine(&search);
    for (int negative = 0; negative < 2; negative++) {
        for (size_t i = 0; i < search.grown[negative].count; i++)
            found_grid_free(&search.grown[negative].items[i]);
        free(search.grown[negative].items);
    }
}
