#include "station/vision/read/locate.h"

#include "base/parallel.h"
#include "station/vision/read/placement.h"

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

struct hunt {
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

static struct matcher matcher_of(const struct hunt *hunt, bool negative)
{
    return (struct matcher){hunt->photo, hunt->font, negative};
}

static void sow(void *context, size_t negative)
{
    struct hunt *hunt = context;
    struct matcher matcher = matcher_of(hunt, negative);
    struct blobs blobs = blobs_find(hunt->photo, hunt->shrink, negative);
    struct runs runs = runs_find(&blobs);
    for (size_t i = 0; i < MAX_RUNS; i++) {
        struct seed *seeds = &hunt->seeds[negative][2 * i];
        seeds[0] = seeds[1] = (struct seed){0};
        if (i < runs.count)
            seeds_of_run(&matcher, &runs.items[i], seeds);
    }
    free(runs.items);
    free(blobs.items);
}

/* Takes the best seed that is not part of a lattice already grown; false if there is none. */
static bool take_seed(struct hunt *hunt, struct seed *seed)
{
    for (;;) {
        struct seed *best = &hunt->seeds[0][0];
        for (int negative = 0; negative < 2; negative++)
            for (int i = 0; i < 2 * MAX_RUNS; i++)
                if (hunt->seeds[negative][i].evidence > best->evidence)
                    best = &hunt->seeds[negative][i];
        if (best->evidence < MIN_SEED_EVIDENCE)
            return false;
        *seed = *best;
        best->evidence = 0;
        bool grown = false;
        for (size_t i = 0; i < hunt->lattices.count && !grown; i++)
            grown = lattice_has(&hunt->lattices.items[i], seed);
        if (!grown)
            return true;
    }
}

static double favoured_merit(const struct reading *reading)
{
    bool upright = reading->grid.terms[GRID_ACROSS_X] > 0;
    double favour = reading->letters ? UPRIGHT_FAVOUR : UPRIGHT_PATTERN_FAVOUR;
    bool odd_shapes = reading->unknown > 2 * reading->named && !reading->letters;
    return reading->merit * (upright ? favour : 1) * (odd_shapes ? ODD_SHAPES_FAVOUR : 1);
}

/* Keeps the reading on this grid if it is the best so far, and says whether it is. */
static bool try_grid(struct hunt *hunt, struct grid grid, bool negative)
{
    struct matcher matcher = matcher_of(hunt, negative);
    struct reading reading;
    reading_take(&reading, &matcher, &grid, CORNER_ERROR_DOTS);
    if (!(favoured_merit(&reading) > favoured_merit(&hunt->best->reading)))
        return false;
    hunt->best->reading = reading;
    return true;
}

static void try_lattice(struct hunt *hunt, const struct lattice *lattice)
{
    struct cell first = placement_find(hunt->photo, lattice);
    if (!try_grid(hunt, grid_recounted(&lattice->grid, first, false), lattice->negative))
        return;
    hunt->best->letters_beyond = 0;
    for (size_t i = 0; i < lattice->found.count; i++) {
        const struct found_cell *found = &lattice->found.items[i];
        int column = found->cell.column - first.column, row = found->cell.row - first.row;
        bool beyond = column < 0 || column >= hunt->columns || row < 0 || row >= hunt->rows;
        hunt->best->letters_beyond += beyond && found->evidence > CLEAR_LETTER_EVIDENCE;
    }
}

static void search_scale(struct hunt *hunt)
{
    parallel_for(2, sow, hunt);
    struct seed seed;
    for (int grown = 0; grown < MAX_GROWN && take_seed(hunt, &seed); grown++) {
        struct matcher matcher = matcher_of(hunt, seed.negative);
        struct lattice *lattice = LIST_APPEND(&hunt->lattices);
        *lattice = lattice_grow(&matcher, hunt->columns, hunt->rows, &seed);
        if (lattice->evidence >
            fmax(MIN_LATTICE_EVIDENCE, favoured_merit(&hunt->best->reading) / 2))
            try_lattice(hunt, lattice);
    }
}

void location_find(struct location *location, const struct photo *photo, const struct font *font,
                   int columns, int rows)
{
    *location = (struct location){0};
    struct hunt hunt = {
        .photo = photo, .font = font, .columns = columns, .rows = rows, .best = location};
    const struct image *image = photo->image;
    /* Coarse scales cost little, so they go first, in steps of the square root of two. */
    double coarsest = fmin(hypot(image->width, image->height) / columns,
                           fmin(image->width, image->height) / (1.2 * rows));
    for (int step = (int)floor(2 * log2(coarsest / SMALLEST_CELL_PX)); step >= 0; step--) {
        double before = favoured_merit(&location->reading);
        hunt.shrink = pow(2, step / 2.0);
        search_scale(&hunt);
        /* The first scale to show the text may show only part of it. */
        if (before >= SURE_MERIT && favoured_merit(&location->reading) < REAL_GAIN * before)
            break;
    }
    if (location->reading.merit > 0)
        try_grid(&hunt, grid_recounted(&location->reading.grid, (struct cell){0, 0}, true),
                 location->reading.negative);
    for (size_t i = 0; i < hunt.lattices.count; i++)
        lattice_free(&hunt.lattices.items[i]);
    free(hunt.lattices.items);
}
