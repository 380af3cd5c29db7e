#include "station/vision/view/finder.h"

#define ROW_DISTANCE 1.6  /* in columns */
#define MAX_DISTANCE 13.0 /* beyond it the grid is too unsure for a search to find a cell */
#define SEED_ERROR_DOTS 0.5
#define REFIT_GROWTH 1.1 /* a cell beside many known ones hardly moves the grid */

/* A cell that could share a display with the seed. */
struct prospect {
    struct cell cell;
    bool tried;
    double distance;
    size_t nearest; /* of those found */
};

struct growth {
    struct found_grid found;
    struct landmarks landmarks;
    size_t fitted_count; /* of cells, at the last fit */
    struct {
        LIST_OF(struct prospect);
    } prospects;
};

static void list_prospects(struct growth *growth)
{
    const struct grid *grid = &growth->found.grid;
    for (int row = 1 - grid->rows; row < grid->rows; row++)
        for (int column = 1 - grid->columns; column < grid->columns; column++)
            *LIST_APPEND(&growth->prospects) =
                (struct prospect){.cell = {column, row}, .distance = column || row ? INFINITY : 0};
}

static struct prospect *next_prospect(struct growth *growth)
{
    struct prospect *next = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < growth->prospects.count; i++) {
        struct prospect *prospect = &growth->prospects.items[i];
        /* Near the seed first, so that the fit is spread evenly as it grows. */
        double order = prospect->distance + 0.1 * abs(prospect->cell.column);
        if (!prospect->tried && prospect->distance <= MAX_DISTANCE && order < least) {
            least = order;
            next = prospect;
        }
    }
    return next;
}

static void refit(struct growth *growth)
{
    grid_improve(&growth->found.grid, VIEW_LENS, &growth->landmarks, 3);
    grid_improve(&growth->found.grid, VIEW_LENS, &growth->landmarks, 1.2);
    growth->fitted_count = growth->found.cells.count;
}

static void accept(struct growth *growth, struct found_cell cell, double distance)
{
    struct found_grid *found = &growth->found;
    *LIST_APPEND(&found->cells) = cell;
    found->evidence += cell.evidence;
    if (distance > 1 || (double)found->cells.count > REFIT_GROWTH * (double)growth->fitted_count)
        refit(growth);
    for (size_t i = 0; i < growth->prospects.count; i++) {
        struct prospect *other = &growth->prospects.items[i];
        double apart = xy_length((struct xy){other->cell.column - cell.cell.column,
                                             ROW_DISTANCE * (other->cell.row - cell.cell.row)});
        if (apart < other->distance) {
            other->distance = apart;
            other->nearest = found->cells.count - 1;
        }
    }
}

struct found_grid grid_find(const struct grid *seed, cell_matcher *match, const void *context)
{
    struct growth growth = {.found.grid = *seed};
    struct found_grid *found = &growth.found;
    const struct cell origin = {0, 0};
    const double weight = 1 / (SEED_ERROR_DOTS * SEED_ERROR_DOTS);
    for (int i = 0; i < 4; i++) {
        struct xy dots = {i % 2 ? 5 : -5, i / 2 ? 4 : -4};
        grid_add_landmark(seed, &growth.landmarks, origin, dots, grid_point(seed, origin, dots),
                          (struct xy){weight, weight});
    }
    list_prospects(&growth);
    for (struct prospect *next; (next = next_prospect(&growth));) {
        const struct grid *grid = &found->grid;
        struct candidate candidate = {
            grid, next->cell, grid_axes(grid, next->cell),
            found->cells.count ? &found->cells.items[next->nearest] : NULL, next->distance};
        struct found_cell cell = {.cell = next->cell};
        next->tried = true;
        if (view_holds(&grid->view, grid_place(grid, next->cell, (struct xy){0, 0})) &&
            match(context, &candidate, &cell, &growth.landmarks))
            accept(&growth, cell, next->distance);
    }
    refit(&growth);
    free(growth.prospects.items);
    free(growth.landmarks.items);
    return *found;
}

void found_grid_free(struct found_grid *found)
{
    free(found->cells.items);
}

struct box found_grid_box(const struct found_grid *found)
{
    struct box box = {0, 0, 1, 1};
    for (size_t i = 0; i < found->cells.count; i++) {
        struct cell cell = found->cells.items[i].cell;
        box = box_around(box, (struct box){cell.column, cell.row, 1, 1});
    }
    return box;
}
