#include "station/vision/character/lattice.h"

#include "station/vision/numeric.h"

#define LEAST_BLOBS 70 /* fewer can fit by chance */
#define MOST_BLOBS 20000
#define PROBES 61
#define AXIS_SLOPE 0.36 /* 20 degrees */
#define MOST_SKEW 0.15
#define MOST_ASPECT 2.0
#define STEP_TOLERANCE 0.15
#define MATCH_PITCHES 0.3
#define SEED_REACH_PITCHES 10.0
#define GROWTH 1.7
#define LENS_FROM_PITCHES 25.0
#define LEAST_MATCHED_SHARE 0.75
#define LEAST_FILLED_SHARE 0.3
#define MOST_ERROR_PITCHES 0.12
#define LEAST_LINE_SHARE 0.3 /* of the fullest, for a row or column of cells to count */
#define FAR_CELLS 100
#define SAME_PITCH_SHARE 0.025
#define CELL_GAP_LEAST 0.2 /* in dot pitches */
#define CELL_GAP_RANGE 1.9

static struct xy minus(struct xy a, struct xy b)
{
    return (struct xy){a.x - b.x, a.y - b.y};
}

static double length2(struct xy v)
{
    return v.x * v.x + v.y * v.y;
}

/* A place in dot pitches from a blob, by the steps between neighbouring dots there. */
struct basis {
    struct xy origin;
    struct xy across;
    struct xy down;
};

static struct xy in_pitches(const struct basis *basis, struct xy origin, struct xy px)
{
    struct xy v = minus(px, origin), a = basis->across, b = basis->down;
    double scale = 1 / (a.x * b.y - a.y * b.x);
    return (struct xy){(v.x * b.y - v.y * b.x) * scale, (a.x * v.y - a.y * v.x) * scale};
}

static const struct blob *probe(const struct blobs *blobs, size_t index)
{
    /* The golden ratio's multiples spread evenly, and fall in with no pitch. */
    return &blobs->items[(size_t)(fmod((double)index * 0.6180339887, 1) * (double)blobs->count)];
}

/* To the nearest blob of the other checkerboard along an axis; infinite if there is none. */
static struct xy step_from(const struct blobs *blobs, const struct blob *from, bool down)
{
    struct xy best = {INFINITY, 0};
    for (size_t i = 0; i < blobs->count; i++) {
        struct xy v = minus(blobs->items[i].px, from->px);
        double along = down ? v.y : v.x, aside = down ? v.x : v.y;
        if (fabs(aside) < AXIS_SLOPE * along && length2(v) < length2(best) &&
            blobs->items[i].brighter != from->brighter)
            best = v;
    }
    return best;
}

/*
 * Each blob lies where the frame that drives it has it, so a shift between the two frames makes
 * the steps from one kind longer than those from the other. Both are moved to meet halfway.
 */
static void undo_shift(struct blobs *blobs)
{
    float xs[2][PROBES], ys[2][PROBES];
    size_t counts[2] = {0};
    for (size_t p = 0; p < PROBES; p++) {
        const struct blob *from = probe(blobs, p);
        struct xy step = step_from(blobs, from, false);
        if (isfinite(step.x)) {
            xs[from->brighter][counts[from->brighter]] = (float)step.x;
            ys[from->brighter][counts[from->brighter]++] = (float)step.y;
        }
    }
    if (counts[0] < PROBES / 4 || counts[1] < PROBES / 4)
        return;
    struct xy half = {(median_of(xs[1], counts[1]) - median_of(xs[0], counts[0])) / 4,
                      (median_of(ys[1], counts[1]) - median_of(ys[0], counts[0])) / 4};
    for (size_t i = 0; i < blobs->count; i++) {
        struct blob *blob = &blobs->items[i];
        double sign = blob->brighter ? 1 : -1;
        blob->px = (struct xy){blob->px.x + sign * half.x, blob->px.y + sign * half.y};
    }
}

/* The usual step to the next dot along an axis. False if there is no such thing. */
static bool usual_step(const struct blobs *blobs, bool down, struct xy *step)
{
    float xs[PROBES], ys[PROBES];
    struct xy steps[PROBES];
    size_t count = 0;
    for (size_t p = 0; p < PROBES; p++) {
        struct xy best = step_from(blobs, probe(blobs, p), down);
        if (isfinite(best.x)) {
            xs[count] = (float)best.x;
            ys[count] = (float)best.y;
            steps[count++] = best;
        }
    }
    struct xy median = {median_of(xs, count), median_of(ys, count)}, sum = {0, 0};
    double alike = 0;
    for (size_t i = 0; i < count; i++) {
        if (length2(minus(steps[i], median)) < STEP_TOLERANCE * STEP_TOLERANCE * length2(median)) {
            sum = (struct xy){sum.x + steps[i].x, sum.y + steps[i].y};
            alike++;
        }
    }
    *step = (struct xy){sum.x / alike, sum.y / alike};
    return alike >= PROBES / 3.0;
}

/*
 * Blur can merge each row of a cell into one blob, and those make a lattice too, but a
 * skewed one.
 */
static bool could_be_dots(const struct basis *basis)
{
    double across = sqrt(length2(basis->across)), down = sqrt(length2(basis->down));
    double skew =
        (basis->across.x * basis->down.x + basis->across.y * basis->down.y) / (across * down);
    return fabs(skew) < MOST_SKEW && across < MOST_ASPECT * down && down < MOST_ASPECT * across;
}

/* The cells' pitch in dot pitches: where the checkerboard repeats. `expected` if it never does. */
static double cell_period(const struct blobs *blobs, const struct basis *basis, bool down,
                          double expected)
{
    double least = (down ? GLYPH_HEIGHT : GLYPH_WIDTH) + CELL_GAP_LEAST;
    float periods[PROBES];
    size_t count = 0;
    for (size_t p = 0; p < PROBES; p++) {
        const struct blob *from = probe(blobs, p);
        for (size_t i = 0; i < blobs->count; i++) {
            struct xy v = in_pitches(basis, from->px, blobs->items[i].px);
            double along = fabs(down ? v.y : v.x), aside = fabs(down ? v.x : v.y);
            if (along > least && along < least + CELL_GAP_RANGE && aside < 0.5 &&
                blobs->items[i].brighter == from->brighter) {
                periods[count++] = (float)along;
                break;
            }
        }
    }
    return count >= PROBES / 4 ? median_of(periods, count) : expected;
}

/* The dot nearest to a place along one axis, in a grid without ends, and how far off that is. */
static int snap(double pitches, double period, int per_cell, double *error)
{
    double cell =
        clamp(floor((pitches + (period - per_cell + 1) / 2) / period), -FAR_CELLS, FAR_CELLS);
    double dot = clamp(round(pitches - cell * period), 0, per_cell - 1);
    *error = pitches - cell * period - dot;
    return ((int)cell + FAR_CELLS) * per_cell + (int)dot;
}

struct growth {
    const struct blobs *blobs;
    struct basis basis; /* from the seed */
    struct xy period;
    bool even_brighter;
    struct lattice *lattice;
};

/* The dot at a place given in pitches from the first dot of the seed's cell. */
static bool match(const struct growth *growth, const struct blob *blob, struct xy pitches,
                  struct lattice_dot *dot)
{
    struct xy error;
    dot->column = snap(pitches.x, growth->period.x, GLYPH_WIDTH, &error.x);
    dot->row = snap(pitches.y, growth->period.y, GLYPH_HEIGHT, &error.y);
    dot->px = blob->px;
    bool even = (dot->column % GLYPH_WIDTH + dot->row % GLYPH_HEIGHT) % 2 == 0;
    return length2(error) < MATCH_PITCHES * MATCH_PITCHES &&
           (even == growth->even_brighter) == blob->brighter;
}

static const struct blob *middle_blob(const struct blobs *blobs)
{
    float *xs = xcalloc(2 * blobs->count, sizeof *xs), *ys = xs + blobs->count;
    for (size_t i = 0; i < blobs->count; i++) {
        xs[i] = (float)blobs->items[i].px.x;
        ys[i] = (float)blobs->items[i].px.y;
    }
    struct xy middle = {median_of(xs, blobs->count), median_of(ys, blobs->count)};
    free(xs);
    const struct blob *best = blobs->items;
    for (size_t i = 1; i < blobs->count; i++)
        if (length2(minus(blobs->items[i].px, middle)) < length2(minus(best->px, middle)))
            best = &blobs->items[i];
    return best;
}

/* Lists the blobs near the seed that fit if it is dot x, y of its cell. */
static void match_near_seed(struct growth *growth, const struct blob *seed, int x, int y)
{
    growth->even_brighter = ((x + y) % 2 == 0) == seed->brighter;
    growth->lattice->count = 0;
    for (size_t i = 0; i < growth->blobs->count; i++) {
        const struct blob *blob = &growth->blobs->items[i];
        struct xy v = in_pitches(&growth->basis, seed->px, blob->px);
        struct lattice_dot dot;
        if (fabs(v.x) < SEED_REACH_PITCHES && fabs(v.y) < SEED_REACH_PITCHES &&
            match(growth, blob, (struct xy){v.x + x, v.y + y}, &dot))
            *LIST_APPEND(growth->lattice) = dot;
    }
}

static void place_seed(struct growth *growth, const struct blob *seed, bool even_brighter)
{
    int best = 0;
    double best_score = 0;
    for (int place = 0; place < GLYPH_WIDTH * GLYPH_HEIGHT; place++) {
        match_near_seed(growth, seed, place % GLYPH_WIDTH, place / GLYPH_WIDTH);
        double score =
            (double)growth->lattice->count * (growth->even_brighter == even_brighter ? 1.02 : 1);
        if (score > best_score) {
            best_score = score;
            best = place;
        }
    }
    match_near_seed(growth, seed, best % GLYPH_WIDTH, best / GLYPH_WIDTH);
}

/* `first_cell` is the number, along both axes, of the cell that starts at 0 mm. */
static bool fit_view(struct lattice *lattice, enum view_model model, int first_cell,
                     double *error_px)
{
    struct sighting *sightings = xcalloc(lattice->count, sizeof *sightings);
    struct xy pitch = lattice->layout.cell_pitch_mm;
    for (size_t i = 0; i < lattice->count; i++) {
        const struct lattice_dot *dot = &lattice->items[i];
        struct xy mm = geometry_dot_centre(&lattice->layout, dot->column, dot->row);
        sightings[i] = (struct sighting){
            {mm.x - first_cell * pitch.x, mm.y - first_cell * pitch.y},
            dot->px,
        };
    }
    bool fits = view_fit(&lattice->view, lattice->view.width, lattice->view.height, model,
                         sightings, lattice->count, error_px);
    free(sightings);
    return fits;
}

/* Matches afresh, by the view, every blob within reach of the seed. True if that is all of them. */
static bool match_within(struct growth *growth, double reach_pitches)
{
    struct lattice *lattice = growth->lattice;
    struct xy pitch = lattice->layout.dot_pitch_mm, size = lattice->layout.dot_mm;
    bool all = true;
    lattice->count = 0;
    for (size_t i = 0; i < growth->blobs->count; i++) {
        const struct blob *blob = &growth->blobs->items[i];
        if (length2(in_pitches(&growth->basis, growth->basis.origin, blob->px)) >
            reach_pitches * reach_pitches) {
            all = false;
            continue;
        }
        struct xy mm = view_to_mm(&lattice->view, blob->px);
        struct xy pitches = {(mm.x - size.x / 2) / pitch.x, (mm.y - size.y / 2) / pitch.y};
        struct lattice_dot dot;
        if (isfinite(pitches.x + pitches.y) && match(growth, blob, pitches, &dot))
            *LIST_APPEND(lattice) = dot;
    }
    return all;
}

static bool grow(struct growth *growth)
{
    double reach = SEED_REACH_PITCHES;
    bool all = false;
    while (!all) {
        if (!fit_view(growth->lattice, reach < LENS_FROM_PITCHES ? VIEW_PERSPECTIVE : VIEW_LENS,
                      FAR_CELLS, NULL))
            return false;
        reach *= GROWTH;
        all = match_within(growth, reach);
    }
    return (double)growth->lattice->count >= LEAST_MATCHED_SHARE * (double)growth->blobs->count;
}

/* The first row or column of cells that holds more than strays, and how many there are from it. */
static void occupied(const int *dots_by_cell, int *first, int *count)
{
    int fullest = 0;
    for (int cell = 0; cell <= 2 * FAR_CELLS; cell++)
        fullest = dots_by_cell[cell] > fullest ? dots_by_cell[cell] : fullest;
    *first = *count = 0;
    for (int cell = 0; cell <= 2 * FAR_CELLS; cell++) {
        if (dots_by_cell[cell] > LEAST_LINE_SHARE * fullest) {
            *first = *count ? *first : cell;
            *count = cell - *first + 1;
        }
    }
}

static void number_from_first_cell(struct lattice *lattice)
{
    int across[2 * FAR_CELLS + 1] = {0}, down[2 * FAR_CELLS + 1] = {0}, left, top;
    for (size_t i = 0; i < lattice->count; i++) {
        across[lattice->items[i].column / GLYPH_WIDTH]++;
        down[lattice->items[i].row / GLYPH_HEIGHT]++;
    }
    occupied(across, &left, &lattice->layout.columns);
    occupied(down, &top, &lattice->layout.rows);
    size_t kept = 0;
    for (size_t i = 0; i < lattice->count; i++) {
        struct lattice_dot dot = lattice->items[i];
        dot.column -= left * GLYPH_WIDTH;
        dot.row -= top * GLYPH_HEIGHT;
        if (dot.column >= 0 && dot.column < geometry_dot_columns(&lattice->layout) &&
            dot.row >= 0 && dot.row < geometry_dot_rows(&lattice->layout))
            lattice->items[kept++] = dot;
    }
    lattice->count = kept;
}

/* Blobs are too rough to improve on the drawing's figure, unless that is plainly not so. */
static double settle_period(double seen, double drawn)
{
    return fabs(seen / drawn - 1) < SAME_PITCH_SHARE ? drawn : seen;
}

bool lattice_fit(struct lattice *lattice, struct blobs *blobs, const struct geometry *geometry,
                 bool even_brighter, int width, int height)
{
    *lattice = (struct lattice){.layout = *geometry, .view = {.width = width, .height = height}};
    struct growth growth = {.blobs = blobs, .lattice = lattice};
    if (blobs->count < LEAST_BLOBS || blobs->count > MOST_BLOBS)
        return false;
    undo_shift(blobs);
    if (!usual_step(blobs, false, &growth.basis.across) ||
        !usual_step(blobs, true, &growth.basis.down) || !could_be_dots(&growth.basis))
        return false;
    struct xy cell = geometry->cell_pitch_mm, pitch = geometry->dot_pitch_mm;
    struct xy drawn = {cell.x / pitch.x, cell.y / pitch.y};
    growth.period = (struct xy){
        settle_period(cell_period(blobs, &growth.basis, false, drawn.x), drawn.x),
        settle_period(cell_period(blobs, &growth.basis, true, drawn.y), drawn.y),
    };
    lattice->layout.dot_pitch_mm = (struct xy){cell.x / growth.period.x, cell.y / growth.period.y};
    lattice->layout.dot_mm.x *= drawn.x / growth.period.x;
    lattice->layout.dot_mm.y *= drawn.y / growth.period.y;

    const struct blob *seed = middle_blob(blobs);
    growth.basis.origin = seed->px;
    place_seed(&growth, seed, even_brighter);
    double error_px = INFINITY;
    if (grow(&growth)) {
        number_from_first_cell(lattice);
        double places =
            geometry_dot_columns(&lattice->layout) * geometry_dot_rows(&lattice->layout);
        if (lattice->count >= LEAST_BLOBS &&
            (double)lattice->count >= LEAST_FILLED_SHARE * places &&
            fit_view(lattice, VIEW_LENS, 0, &error_px) &&
            error_px < MOST_ERROR_PITCHES * sqrt(length2(growth.basis.across)))
            return true;
    }
    free(lattice->items);
    return false;
}

bool lattice_move(struct lattice *lattice, int cells_across, int cells_down)
{
    for (size_t i = 0; i < lattice->count; i++) {
        lattice->items[i].column += cells_across * GLYPH_WIDTH;
        lattice->items[i].row += cells_down * GLYPH_HEIGHT;
    }
    return fit_view(lattice, VIEW_LENS, 0, NULL);
}
