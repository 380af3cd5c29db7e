#include "station/vision/text/locate.h"

#include "base/parallel.h"
#include "station/vision/text/placement.h"
#include "station/vision/text/seed.h"

#define MAX_RUNS 120 /* tried at each scale, of each polarity */
#define MAX_GROWN 4  /* at each scale */
#define MIN_SEED_EVIDENCE 0.08
#define MIN_LATTICE_EVIDENCE 0.6
#define CLEAR_LETTER_EVIDENCE 0.9
#define REAL_GAIN 1.1
#define SMALLEST_CELL_PX 8.0 /* its pitch, once shrunk */
#define CORNER_ERROR_DOTS 2.0
#define ODD_SHAPES_FAVOUR 0.35 /* one word outranks a connector */
#define UPRIGHT_FAVOUR 1.04
#define UPRIGHT_PATTERN_FAVOUR 1.3 /* a checkerboard reads as well upside down */

struct lattice {
    struct found_grid found;
    bool negative;
};

struct search {
    const struct photo *photo;
    const struct font *font;
    int columns;
    int rows;
    struct {
        LIST_OF(struct lattice);
    } lattices;
    struct location *best;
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
    struct runs runs = runs_find(&blobs);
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
static bool lattice_has(const struct lattice *lattice, const struct seed *seed)
{
    const struct found_grid *found = &lattice->found;
    for (size_t i = 0; i < found->cells.count && seed->negative == lattice->negative; i++) {
        struct axes axes = grid_axes(&found->grid, found->cells.items[i].cell);
        struct xy off = axes_dots(&axes, xy_minus(seed->axes.centre, axes.centre));
        if (xy_length(off) < 0.6 && fabs(axes_dots(&axes, seed->axes.down).y - 1) < 0.15)
            return true;
    }
    return false;
}

/* Takes the best seed that is not part of a lattice already grown; false if there is none. */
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
        for (size_t i = 0; i < search->lattices.count && !grown; i++)
            grown = lattice_has(&search->lattices.items[i], seed);
        if (!grown)
            return true;
    }
}

static double favoured_merit(const struct reading *reading)
{
    bool upright = grid_axes(&reading->grid, (struct cell){0, 0}).across.x > 0;
    double favour = reading->letters ? UPRIGHT_FAVOUR : UPRIGHT_PATTERN_FAVOUR;
    bool odd_shapes = reading->unknown > 2 * reading->named && !reading->letters;
    return reading->merit * (upright ? favour : 1) * (odd_shapes ? ODD_SHAPES_FAVOUR : 1);
}

/* Keeps the reading on this grid if it is the best so far, and says whether it is. */
static bool try_grid(struct search *search, struct grid grid, bool negative)
{
    struct matcher matcher = matcher_of(search, negative);
    struct reading reading;
    reading_take(&reading, &matcher, &grid, CORNER_ERROR_DOTS);
    if (!(favoured_merit(&reading) > favoured_merit(&search->best->reading)))
        return false;
    search->best->reading = reading;
    return true;
}

static void try_lattice(struct search *search, const struct found_grid *lattice, bool negative)
{
    struct cell first = placement_find(search->photo, lattice);
    if (!try_grid(search, grid_recounted(&lattice->grid, first, false), negative))
        return;
    search->best->letters_beyond = 0;
    for (size_t i = 0; i < lattice->cells.count; i++) {
        const struct found_cell *found = &lattice->cells.items[i];
        int column = found->cell.column - first.column, row = found->cell.row - first.row;
        bool beyond = column < 0 || column >= search->columns || row < 0 || row >= search->rows;
        search->best->letters_beyond += beyond && found->evidence > CLEAR_LETTER_EVIDENCE;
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
        *LIST_APPEND(&search->lattices) = (struct lattice){found, seed.negative};
        if (found.evidence > fmax(MIN_LATTICE_EVIDENCE, favoured_merit(&search->best->reading) / 2))
            try_lattice(search, &found, seed.negative);
    }
}

void location_find(struct location *location, const struct photo *photo, const struct font *font,
                   int columns, int rows)
{
    *location = (struct location){0};
    struct search search = {
        .photo = photo, .font = font, .columns = columns, .rows = rows, .best = location};
    const struct image *image = photo->image;
    /* Coarse scales cost little, so they go first, in steps of the square root of two. */
    double coarsest = fmin(hypot(image->width, image->height) / columns,
                           fmin(image->width, image->height) / (1.2 * rows));
    for (int step = (int)floor(2 * log2(coarsest / SMALLEST_CELL_PX)); step >= 0; step--) {
        double before = favoured_merit(&location->reading);
        search.shrink = pow(2, step / 2.0);
        search_scale(&search);
        /* The first scale to show the text may show only part of it. */
        if (before >= SURE_MERIT && favoured_merit(&location->reading) < REAL_GAIN * before)
            break;
    }
    if (location->reading.merit > 0)
        try_grid(&search, grid_recounted(&location->reading.grid, (struct cell){0, 0}, true),
                 location->reading.negative);
    for (size_t i = 0; i < search.lattices.count; i++)
        found_grid_free(&search.lattices.items[i].found);
    free(search.lattices.items);
}
