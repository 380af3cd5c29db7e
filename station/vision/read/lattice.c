#include "station/vision/read/lattice.h"

#include "station/vision/read/align.h"

#define MIN_FIT 0.15
#define MAX_CONTRAST_RATIO 2.5
#define ROW_DISTANCE 1.6  /* in columns */
#define MAX_DISTANCE 13.0 /* beyond it the grid is too unsure for a search to find a cell */
#define SEED_ERROR_DOTS 0.5

struct growth {
    const struct matcher *matcher;
    struct lattice lattice;
    struct landmarks landmarks;
    /* For each cell that could share a display with the seed. */
    struct prospect {
        struct cell cell;
        bool tried;
        double distance;
        size_t nearest; /* of those found */
    } * prospects;
    int prospect_count;
};

static void list_prospects(struct growth *growth, int columns, int rows)
{
    int across = 2 * columns - 1;
    growth->prospect_count = across * (2 * rows - 1);
    growth->prospects = xcalloc((size_t)growth->prospect_count, sizeof *growth->prospects);
    for (int i = 0; i < growth->prospect_count; i++) {
        struct cell cell = {i % across - (columns - 1), i / across - (rows - 1)};
        growth->prospects[i] =
            (struct prospect){.cell = cell, .distance = cell.column || cell.row ? INFINITY : 0};
    }
}

static struct prospect *next_prospect(struct growth *growth)
{
    struct prospect *next = NULL;
    double least = INFINITY;
    for (int i = 0; i < growth->prospect_count; i++) {
        struct prospect *prospect = &growth->prospects[i];
        /* Near the seed first, so that the fit is spread evenly as it grows. */
        double order = prospect->distance + 0.1 * abs(prospect->cell.column);
        if (!prospect->tried && prospect->distance <= MAX_DISTANCE && order < least) {
            least = order;
            next = prospect;
        }
    }
    return next;
}

/* The bezel and the board have shapes that match too, but not on the same ground. */
static bool belongs(const struct match *match, const struct found_cell *near, double distance)
{
    bool alike = match->contrast < MAX_CONTRAST_RATIO * near->contrast &&
                 (match->contrast * MAX_CONTRAST_RATIO > near->contrast || match_is_block(match));
    double drift = (0.45 + 0.05 * distance) * fmax(near->contrast, 0.3 * near->ground);
    return alike && fabs(match->ground - near->ground) < drift;
}

static void accept(struct growth *growth, const struct prospect *prospect,
                   const struct match *match)
{
    struct lattice *lattice = &growth->lattice;
    struct found_cell found = {prospect->cell, match_evidence(match), match->contrast,
                               match->ground};
    /* An undriven cell that shows faintly says nothing of how strong ink is. */
    if (match_is_block(match) && lattice->found.count)
        found.contrast = fmax(found.contrast, lattice->found.items[prospect->nearest].contrast);
    *LIST_APPEND(&lattice->found) = found;
    lattice->evidence += found.evidence;
    landmarks_add_match(&growth->landmarks, found.cell, match, found.contrast);
    grid_improve(&lattice->grid, &growth->landmarks, 3);
    grid_improve(&lattice->grid, &growth->landmarks, 1.2);
    for (int i = 0; i < growth->prospect_count; i++) {
        struct prospect *other = &growth->prospects[i];
        double distance = hypot(other->cell.column - found.cell.column,
                                ROW_DISTANCE * (other->cell.row - found.cell.row));
        if (distance < other->distance) {
            other->distance = distance;
            other->nearest = lattice->found.count - 1;
        }
    }
}

static void try_prospect(struct growth *growth, struct prospect *prospect)
{
    const struct lattice *lattice = &growth->lattice;
    struct axes axes = grid_axes(&lattice->grid, prospect->cell);
    prospect->tried = true;
    if (!picture_holds(growth->matcher->photo->image, axes.centre))
        return;
    struct match match;
    match_cell(growth->matcher, &axes, MATCH_MAX_REACH, &match);
    /* The further from what is known, the more chances there are of a false match. */
    if (match.fit < MIN_FIT || (prospect->distance > 2 && match_evidence(&match) < MIN_FIT))
        return;
    if (!lattice->found.count ||
        belongs(&match, &lattice->found.items[prospect->nearest], prospect->distance))
        accept(growth, prospect, &match);
}

struct lattice lattice_grow(const struct matcher *matcher, int columns, int rows,
                            const struct seed *seed)
{
    struct growth growth = {.matcher = matcher,
                            .lattice = {.grid = grid_from_axes(columns, rows, &seed->axes),
                                        .negative = matcher->negative}};
    const double weight = 1 / (SEED_ERROR_DOTS * SEED_ERROR_DOTS);
    for (int i = 0; i < 4; i++) {
        struct xy dots = {i % 2 ? GLYPH_WIDTH : -GLYPH_WIDTH, i / 2 ? 4 : -4};
        *LIST_APPEND(&growth.landmarks) = (struct landmark){
            .dots = dots, .px = axes_point(&seed->axes, dots), .weight = {weight, weight}};
    }
    list_prospects(&growth, columns, rows);
    for (struct prospect *next; (next = next_prospect(&growth));)
        try_prospect(&growth, next);
    free(growth.prospects);
    free(growth.landmarks.items);
    return growth.lattice;
}

void lattice_free(struct lattice *lattice)
{
    free(lattice->found.items);
}

bool lattice_has(const struct lattice *lattice, const struct seed *seed)
{
    if (seed->negative != lattice->negative)
        return false;
    for (size_t i = 0; i < lattice->found.count; i++) {
        struct axes axes = grid_axes(&lattice->grid, lattice->found.items[i].cell);
        struct xy off = axes_dots(&axes, xy_minus(seed->axes.centre, axes.centre));
        struct xy down = axes_dots(&axes, seed->axes.down);
        if (xy_length(off) < 0.6 && fabs(down.y - 1) < 0.15)
            return true;
    }
    return false;
}
