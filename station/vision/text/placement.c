#include "station/vision/text/placement.h"

#include "station/vision/view/numeric.h"

#define MAX_MARGIN_DOTS 14 /* between the cells and the bezel */
#define EDGE_HALF_WIDTH 2
#define EDGE_LASTS_DOTS 7 /* longer than any stroke or cell of ink across a row */
#define BORDER_DOTS (MAX_MARGIN_DOTS + EDGE_HALF_WIDTH + EDGE_LASTS_DOTS + 4)
#define MAX_BAND 256
#define OFF_CENTRE_DOTS 2.5
#define PLAIN_EDGE 0.5
#define USUAL_MARGIN_ACROSS 6.5
#define USUAL_MARGIN_DOWN 3
#define MARGIN_SPREAD 8.0
#define DRIFT_PER_DOT_SQUARED 0.0007 /* how far out the grid may be, by distance from the text */
#define COLOR_FLOOR 25.0             /* in codes: changes of a dark ground are noise */

/* What counts toward a placement, beside the evidence of the cells that it holds. */
#define CENTRED_WORTH 1.5
#define START_WORTH 0.25 /* for a character in the first column or row */
#define CHARACTER_EVIDENCE 0.25
#define EDGE_INSIDE_COST 2.0
#define INDENT_COST 0.01 /* where nothing else tells, text starts at the top left */

struct color {
    double channels[3];
};

/* The ground's colour at each dot along the rows, or down the columns. */
struct profile {
    bool down;
    int cells; /* of the display */
    double pitch;
    double half_cell;
    int first; /* the range of the cells found */
    int last;
    int origin; /* the index of cell 0's centre */
    int length;
    struct color *colors;
};

static void found_range(const struct found_grid *found, bool down, int *first, int *last)
{
    struct box box = found_grid_box(found);
    *first = down ? box.top : box.left;
    *last = *first + (down ? box.height : box.width) - 1;
}

/* The median along the gaps between the lines of text, where there is never ink. */
static struct color ground_at(const struct photo *photo, const struct found_grid *found, bool down,
                              double dots)
{
    int first, last, count = 0;
    found_range(found, !down, &first, &last);
    struct xy pitch = grid_pitch(&found->grid);
    const struct image *image = photo->image;
    float samples[3][MAX_BAND];
    for (int gap = first; gap <= last + 1 && count + 3 <= MAX_BAND; gap++) {
        for (int i = -1; i <= 1; i++, count++) {
            double along = dots + i / 3.0, across = (gap - 0.5) * (down ? pitch.x : pitch.y);
            struct xy px =
                grid_point(&found->grid, (struct cell){0, 0},
                           down ? (struct xy){across, along} : (struct xy){along, across});
            for (int c = 0; c < 3; c++) {
                samples[c][count] = 0;
                if (px.x >= 0 && px.y >= 0 && px.x < image->width && px.y < image->height)
                    samples[c][count] = image_row(
                        image, (int)px.y)[(int)px.x * image->channels + c % image->channels];
            }
        }
    }
    struct color color;
    for (int c = 0; c < 3; c++)
        color.channels[c] = median_of(samples[c], (size_t)count);
    return color;
}

static struct profile profile_of(const struct photo *photo, const struct found_grid *found,
                                 bool down)
{
    struct xy pitch = grid_pitch(&found->grid);
    struct profile profile = {.down = down,
                              .cells = down ? found->grid.rows : found->grid.columns,
                              .pitch =
                                  clamp(down ? pitch.y : pitch.x, GLYPH_WIDTH, 2 * GLYPH_HEIGHT),
                              .half_cell = (down ? GLYPH_HEIGHT : GLYPH_WIDTH) / 2.0};
    found_range(found, down, &profile.first, &profile.last);
    profile.origin = (int)(profile.cells * profile.pitch) + BORDER_DOTS;
    profile.length = 2 * profile.origin + 1;
    profile.colors = xcalloc((size_t)profile.length, sizeof *profile.colors);
    for (int i = 0; i < profile.length; i++)
        profile.colors[i] = ground_at(photo, found, down, i - profile.origin);
    return profile;
}

/* From 0 to 1. A backlight's hot spot brightens toward the edge, so darkening counts more. */
static double change(const struct color *inner, const struct color *outer)
{
    double squares = 0, size = COLOR_FLOOR * COLOR_FLOOR;
    for (int c = 0; c < 3; c++) {
        double step = outer->channels[c] - inner->channels[c];
        squares += step * step * (step > 0 ? 0.3 : 1);
        size += pow(fmax(inner->channels[c], outer->channels[c]), 2);
    }
    return sqrt(squares / size);
}

/* How much the ground changes for good on passing this dot `outward`, which is 1 or -1. */
static double edge_at(const struct profile *profile, int index, int outward)
{
    const struct color *inner = &profile->colors[index - outward * EDGE_HALF_WIDTH];
    double sharp = change(inner, &profile->colors[index + outward * EDGE_HALF_WIDTH]);
    double sharpest = change(&profile->colors[index - outward], &profile->colors[index + outward]);
    double lasting = 0;
    for (int i = 0; i < EDGE_LASTS_DOTS; i++)
        lasting += change(inner, &profile->colors[index + outward * (EDGE_HALF_WIDTH + i)]);
    return fmin((sharp + sharpest) / 2, lasting / EDGE_LASTS_DOTS);
}

static double drift(const struct profile *profile, double index)
{
    double dots = index - profile->origin;
    double beyond =
        dots - clamp(dots, profile->first * profile->pitch, profile->last * profile->pitch);
    return DRIFT_PER_DOT_SQUARED * beyond * beyond;
}

/* The edges at each dot outward from `from`, less any earlier ones: a window ends at its first. */
static void first_edges(const struct profile *profile, double from, int outward,
                        double edges[MAX_MARGIN_DOTS])
{
    int start = (int)lround(from);
    double passed = 0;
    for (int i = 0; i < MAX_MARGIN_DOTS; i++) {
        if (i >= 2 * EDGE_HALF_WIDTH - 1)
            passed = fmax(passed,
                          edge_at(profile, start + outward * (i - 2 * EDGE_HALF_WIDTH), outward));
        double oddness =
            (i - (profile->down ? USUAL_MARGIN_DOWN : USUAL_MARGIN_ACROSS)) / MARGIN_SPREAD;
        edges[i] = edge_at(profile, start + outward * i, outward) *
                   fmax(1 - passed / PLAIN_EDGE, 0) / (1 + oddness * oddness);
    }
}

/* How like the two sides of a window the edges beyond these ends of the cells are. */
static double centring(const struct profile *profile, double start, double end)
{
    double before[MAX_MARGIN_DOTS], after[MAX_MARGIN_DOTS], best = 0;
    double slack = 2 * OFF_CENTRE_DOTS + drift(profile, start) + drift(profile, end);
    first_edges(profile, start, -1, before);
    first_edges(profile, end, 1, after);
    for (int i = 0; i < MAX_MARGIN_DOTS; i++) {
        for (int j = 0; j < MAX_MARGIN_DOTS; j++) {
            double skew = (i - j) / slack;
            double both = sqrt(before[i] * after[j]) + (before[i] + after[j]) / 4;
            best = fmax(best, both / (1 + skew * skew));
        }
    }
    return best;
}

static double worth(const struct profile *profile, const struct found_grid *found, int first)
{
    double start = profile->origin + first * profile->pitch - profile->half_cell;
    double end = start + (profile->cells - 1) * profile->pitch + 2 * profile->half_cell;
    double inside = 0;
    bool starts = false;
    for (int i = (int)lround(start) + 1; i < lround(end); i++)
        if (drift(profile, i) < fmin(i - start, end - i))
            inside = fmax(inside, edge_at(profile, i, i < profile->origin ? -1 : 1));
    double total = CENTRED_WORTH * centring(profile, start, end) - EDGE_INSIDE_COST * inside -
                   INDENT_COST * abs(profile->first - first);
    for (size_t i = 0; i < found->cells.count; i++) {
        const struct found_cell *cell = &found->cells.items[i];
        int index = profile->down ? cell->cell.row : cell->cell.column;
        if (index >= first && index < first + profile->cells)
            total += cell->evidence;
        starts |= index == first && cell->evidence > CHARACTER_EVIDENCE;
    }
    return total + (starts ? START_WORTH : 0);
}

static int place_along(const struct photo *photo, const struct found_grid *found, bool down)
{
    struct profile profile = profile_of(photo, found, down);
    int best = 0;
    double most = -INFINITY;
    for (int first = 1 - profile.cells; first <= 0; first++) {
        double total = worth(&profile, found, first);
        if (total > most) {
            most = total;
            best = first;
        }
    }
    free(profile.colors);
    return best;
}

struct cell placement_find(const struct photo *photo, const struct found_grid *found)
{
    return (struct cell){place_along(photo, found, false), place_along(photo, found, true)};
}
