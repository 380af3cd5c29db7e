#include "station/vision/tft/lattice.h"

#include <complex.h>

#include "base/alloc.h"
#include "station/vision/view/fit.h"
#include "station/vision/view/numeric.h"

#define PATCH_PIXELS 10 /* the panel's, a side */
#define MAX_PATCH_PX 160
#define NODE_PIXELS 32
#define LEAST_NODES 6     /* a side */
#define PROBES 3          /* a side, where a few patches will do */
#define LEAST_DEPTH 0.008 /* of a wave, as a share of the light */
#define LEAST_SCALE 0.55  /* of the expected frequency; clear of its half and its double */
#define SCALE_STEP 1.04
#define SCALE_STEPS 31
#define HIGHEST_CYCLES_PER_PX 0.45
#define WORST_LOCK_PIXELS 0.12
#define SHARP_DEPTH                                                                                \
    1.78 /* of the wave of unblurred stripes, a quarter to a third of the pitch wide */
#define EDGES_AGREE_PIXELS 0.6
#define MISCOUNT_PIXELS 0.72 /* less may be a dark stripe, or the camera's tone curve */
#define LUMA CHANNEL_COUNT

enum axis {
    AXIS_X,
    AXIS_Y,
    AXIS_COUNT,
};

static double along(struct xy point, enum axis axis)
{
    return axis == AXIS_X ? point.x : point.y;
}

/* A small square of one colour's light, less its mean, as a share of it, and under a window. */
struct patch {
    struct plane *light;
    struct xy centre_px;
    struct xy centre_mm;
    struct xy mm_per_px[AXIS_COUNT]; /* how each coordinate of the glass grows across the frame */
};

static void window_patch(struct plane *light)
{
    float window[MAX_PATCH_PX];
    int size = light->width;
    for (int i = 0; i < size; i++)
        window[i] = (float)(1 - cos(2 * M_PI * (i + 0.5) / size)) / (float)size;
    float mean = 0;
    for (int y = 0; y < size; y++)
        for (int x = 0; x < size; x++)
            mean += plane_row(light, y)[x] * window[x] * window[y];
    float gain = mean > 0 ? 1 / mean : 0;
    for (int y = 0; y < size; y++)
        for (int x = 0; x < size; x++)
            plane_row(light, y)[x] = (plane_row(light, y)[x] - mean) * gain * window[x] * window[y];
}

/* Of one colour; or for LUMA, of the grey that JPEG keeps sharp while it smears the colours. */
static struct plane *light_of(const struct image *frame, enum channel channel, struct box box)
{
    struct plane *light = plane_new(box.width, box.height);
    const float *linear = srgb_to_linear_table();
    for (int y = 0; y < box.height; y++) {
        const uint8_t *rgb = image_row(frame, box.top + y) + box.left * CHANNEL_COUNT;
        for (int x = 0; x < box.width; x++, rgb += CHANNEL_COUNT)
            plane_row(light, y)[x] =
                linear[channel == LUMA ? (77 * rgb[0] + 150 * rgb[1] + 29 * rgb[2] + 128) / 256
                                       : rgb[channel]];
    }
    return light;
}

/* `share` of the way across the part of the active area that has room for a patch. */
static struct patch patch_open(const struct image *frame, const struct geometry *geometry,
                               const struct view *view, struct xy share, enum channel channel)
{
    double side_mm = PATCH_PIXELS * geometry->dot_pitch_mm.x, margin_mm = 0.75 * side_mm;
    struct xy mm = {margin_mm + share.x * (geometry->active_mm.x - 2 * margin_mm),
                    margin_mm + share.y * (geometry->active_mm.y - 2 * margin_mm)};
    struct xy px = view_to_px(view, mm);
    int size = (int)clamp(side_mm / view_mm_per_px(view, mm), 1,
                          fmin(MAX_PATCH_PX, fmin(frame->width, frame->height)));
    struct box box = {clamp_int((int)px.x - size / 2, 0, frame->width - size),
                      clamp_int((int)px.y - size / 2, 0, frame->height - size), size, size};

    struct patch patch = {.light = light_of(frame, channel, box),
                          .centre_px = {box.left + (size - 1) / 2.0, box.top + (size - 1) / 2.0}};
    window_patch(patch.light);
    patch.centre_mm = view_to_mm(view, patch.centre_px);
    struct xy right = view_to_mm(view, (struct xy){patch.centre_px.x + 1, patch.centre_px.y});
    struct xy below = view_to_mm(view, (struct xy){patch.centre_px.x, patch.centre_px.y + 1});
    for (enum axis axis = 0; axis < AXIS_COUNT; axis++)
        patch.mm_per_px[axis] = (struct xy){along(right, axis) - along(patch.centre_mm, axis),
                                            along(below, axis) - along(patch.centre_mm, axis)};
    return patch;
}

/*
 * The wave of this period along an axis of the glass. Its size is its depth; its angle, in turns,
 * is what to add to the view's coordinate, in periods, so that the crests fall on the halves.
 */
static double complex patch_wave(const struct patch *patch, enum axis axis, double period_mm)
{
    int size = patch->light->width;
    double per_mm = 2 * M_PI / period_mm, middle = (size - 1) / 2.0;
    struct xy step = {per_mm * patch->mm_per_px[axis].x, per_mm * patch->mm_per_px[axis].y};
    float real[MAX_PATCH_PX], imaginary[MAX_PATCH_PX];
    double complex phasor = cexp(I * step.x * middle), turn = cexp(-I * step.x), sum = 0;
    for (int x = 0; x < size; x++, phasor *= turn) {
        real[x] = (float)creal(phasor);
        imaginary[x] = (float)cimag(phasor);
    }
    phasor = cexp(I * step.y * middle);
    turn = cexp(-I * step.y);
    for (int y = 0; y < size; y++, phasor *= turn) {
        const float *light = plane_row(patch->light, y);
        float row_real = 0, row_imaginary = 0;
#pragma omp simd reduction(+ : row_real, row_imaginary)
        for (int x = 0; x < size; x++) {
            row_real += light[x] * real[x];
            row_imaginary += light[x] * imaginary[x];
        }
        sum += (row_real + I * row_imaginary) * phasor;
    }
    return -2 * sum * cexp(-I * per_mm * along(patch->centre_mm, axis));
}

static double turns_of(double complex wave)
{
    return carg(wave) / (2 * M_PI);
}

static struct xy probe_share(int index)
{
    int column = index % PROBES, row = index / PROBES;
    return (struct xy){(column + 0.5) / PROBES, (row + 0.5) / PROBES};
}

/* The period of the deepest wave near `pitch_mm`; 0 if there is none. */
static double patch_period_mm(const struct patch *patch, enum axis axis, double pitch_mm)
{
    double depths[SCALE_STEPS] = {0};
    double mm_per_px = hypot(patch->mm_per_px[axis].x, patch->mm_per_px[axis].y);
    int best = 0;
    for (int i = 0; i < SCALE_STEPS; i++) {
        double period_mm = pitch_mm / (LEAST_SCALE * pow(SCALE_STEP, i));
        if (mm_per_px / period_mm < HIGHEST_CYCLES_PER_PX)
            depths[i] = cabs(patch_wave(patch, axis, period_mm));
        if (depths[i] > depths[best])
            best = i;
    }
    if (depths[best] < LEAST_DEPTH || best == 0 || best == SCALE_STEPS - 1)
        return 0;
    double below = depths[best] - depths[best - 1], above = depths[best] - depths[best + 1];
    return pitch_mm / (LEAST_SCALE * pow(SCALE_STEP, best + (below - above) / (below + above) / 2));
}

/* The pitch as the rough view sees it, which is off where pixels are missing or too many. */
static void find_periods(const struct image *white, const struct geometry *geometry,
                         const struct view *rough, double periods_mm[AXIS_COUNT])
{
    float found[AXIS_COUNT][PROBES * PROBES];
    for (int i = 0; i < PROBES * PROBES; i++) {
        struct patch patch = patch_open(white, geometry, rough, probe_share(i), CHANNEL_GREEN);
        for (enum axis axis = 0; axis < AXIS_COUNT; axis++)
            found[axis][i] =
                (float)patch_period_mm(&patch, axis, along(geometry->dot_pitch_mm, axis));
        plane_free(patch.light);
    }
    for (enum axis axis = 0; axis < AXIS_COUNT; axis++)
        periods_mm[axis] = median_of(found[axis], COUNT_OF(found[axis]));
}

/* Patches all over the panel. */
struct nodes {
    int columns;
    int rows;
    struct landmark *landmarks;
    double *turns[AXIS_COUNT];
};

/*
 * Adds whole turns so that each node agrees with those before it. Going by the median of up to
 * four, a node spoilt by a defect leads no other astray.
 */
static void unwrap(double *turns, int columns, int rows)
{
    static const int before[][2] = {{-1, 0}, {0, -1}, {-1, -1}, {1, -1}};
    for (int i = 1; i < columns * rows; i++) {
        float near[COUNT_OF(before)];
        size_t count = 0;
        for (size_t k = 0; k < COUNT_OF(before); k++) {
            int x = i % columns + before[k][0], y = i / columns + before[k][1];
            if (x >= 0 && x < columns && y >= 0)
                near[count++] = (float)turns[y * columns + x];
        }
        turns[i] += round(median_of(near, count) - turns[i]);
    }
}

static void read_nodes(const struct image *white, const struct geometry *geometry,
                       const struct view *rough, const double *periods_mm, struct nodes *nodes)
{
    int count = nodes->columns * nodes->rows;
    for (int i = 0; i < count; i++) {
        int column = i % nodes->columns, row = i / nodes->columns;
        struct xy share = {column / (nodes->columns - 1.0), row / (nodes->rows - 1.0)};
        struct patch patch = patch_open(white, geometry, rough, share, CHANNEL_GREEN);
        nodes->landmarks[i] = landmark_at(patch.centre_mm, patch.centre_px);
        for (enum axis axis = 0; axis < AXIS_COUNT; axis++)
            if (periods_mm[axis] > 0)
                nodes->turns[axis][i] = turns_of(patch_wave(&patch, axis, periods_mm[axis]));
        plane_free(patch.light);
    }
    for (enum axis axis = 0; axis < AXIS_COUNT; axis++)
        unwrap(nodes->turns[axis], nodes->columns, nodes->rows);
    for (int i = 0; i < count; i++) {
        struct xy *mm = &nodes->landmarks[i].mm;
        mm->x = (mm->x / periods_mm[AXIS_X] + nodes->turns[AXIS_X][i]) * geometry->dot_pitch_mm.x;
        if (periods_mm[AXIS_Y] > 0)
            mm->y =
                (mm->y / periods_mm[AXIS_Y] + nodes->turns[AXIS_Y][i]) * geometry->dot_pitch_mm.y;
    }
}

/* Corrects the count between opposite sides, and gives the view's number for the first pixel. */
static double count_pixels(const struct outline *outline, const struct view *view, enum side side,
                           double pitch_mm, int *count)
{
    double from = outline_side_mm(outline, view, side) / pitch_mm;
    double to = outline_side_mm(outline, view, side + 1) / pitch_mm;
    if (fabs(to - from - *count) > MISCOUNT_PIXELS)
        *count = (int)lround(to - from);
    return round((from + to - *count) / 2);
}

/* The phases leave whole pixels open; the outline settles them. */
static bool fit_nodes(struct nodes *nodes, const struct geometry *geometry,
                      const struct outline *outline, struct lattice *lattice)
{
    struct view *view = &lattice->view;
    struct xy pitch = geometry->dot_pitch_mm;
    size_t count = (size_t)nodes->columns * (size_t)nodes->rows;
    double error_px;
    if (!view_fit(view, view->width, view->height, VIEW_ANY_LENS, nodes->landmarks, count,
                  &error_px) ||
        error_px * view_mm_per_px(view, nodes->landmarks[count / 2].mm) >
            WORST_LOCK_PIXELS * pitch.x)
        return false;
    double left = count_pixels(outline, view, SIDE_LEFT, pitch.x, &lattice->columns);
    double top = count_pixels(outline, view, SIDE_TOP, pitch.y, &lattice->rows);
    *view = view_relabelled(view, (struct xy){1, 1}, (struct xy){-left * pitch.x, -top * pitch.y});
    return true;
}

static int nodes_across(double size_mm, double period_mm)
{
    return (int)fmax(LEAST_NODES, period_mm > 0 ? size_mm / period_mm / NODE_PIXELS + 1 : 0);
}

bool lattice_lock(const struct image *white, const struct geometry *geometry,
                  const struct outline *outline, const struct view *rough, struct lattice *lattice)
{
    double periods_mm[AXIS_COUNT];
    find_periods(white, geometry, rough, periods_mm);
    if (!(periods_mm[AXIS_X] > 0))
        return false;
    struct nodes nodes = {.columns = nodes_across(geometry->active_mm.x, periods_mm[AXIS_X]),
                          .rows = nodes_across(geometry->active_mm.y, periods_mm[AXIS_Y] > 0
                                                                          ? periods_mm[AXIS_Y]
                                                                          : periods_mm[AXIS_X])};
    size_t count = (size_t)nodes.columns * (size_t)nodes.rows;
    nodes.landmarks = xcalloc(count, sizeof *nodes.landmarks);
    nodes.turns[AXIS_X] = xcalloc(AXIS_COUNT * count, sizeof(double));
    nodes.turns[AXIS_Y] = nodes.turns[AXIS_X] + count;
    read_nodes(white, geometry, rough, periods_mm, &nodes);
    *lattice = (struct lattice){*rough, geometry->columns, geometry->rows};
    bool locked = fit_nodes(&nodes, geometry, outline, lattice);
    free(nodes.turns[AXIS_X]);
    free(nodes.landmarks);
    return locked;
}

double lattice_blur_px(const struct image *green, const struct geometry *geometry,
                       const struct view *view)
{
    double pitch_mm = geometry->dot_pitch_mm.x;
    float blurs_px[PROBES * PROBES];
    for (int i = 0; i < PROBES * PROBES; i++) {
        struct patch patch = patch_open(green, geometry, view, probe_share(i), LUMA);
        double left = clamp(cabs(patch_wave(&patch, AXIS_X, pitch_mm)) / SHARP_DEPTH, 1e-3, 1);
        double pitch_px = pitch_mm / hypot(patch.mm_per_px[AXIS_X].x, patch.mm_per_px[AXIS_X].y);
        blurs_px[i] = (float)(pitch_px * sqrt(-log(left) / 2) / M_PI);
        plane_free(patch.light);
    }
    return median_of(blurs_px, COUNT_OF(blurs_px));
}

/* In pixels. Where opposite edges disagree, an outermost line is dark: trust the stiller one. */
static double shift_of_edges(double first, double second)
{
    if (fabs(first - second) < EDGES_AGREE_PIXELS)
        return (first + second) / 2;
    return fabs(first) < fabs(second) ? first : second;
}

struct view lattice_follow(const struct lattice *lattice, const struct image *frame,
                           const struct geometry *geometry, const struct outline *outline,
                           enum channel lit)
{
    const struct view *view = &lattice->view;
    double complex waves[AXIS_COUNT] = {0};
    for (int i = 0; i < PROBES * PROBES; i++) {
        struct patch patch = patch_open(frame, geometry, view, probe_share(i), lit);
        for (enum axis axis = 0; axis < AXIS_COUNT; axis++)
            waves[axis] += patch_wave(&patch, axis, along(geometry->dot_pitch_mm, axis));
        plane_free(patch.light);
    }
    double by_mm[AXIS_COUNT];
    for (enum axis axis = 0; axis < AXIS_COUNT; axis++) {
        double pitch = along(geometry->dot_pitch_mm, axis);
        double offset = axis == AXIS_X ? stripe_offset(lit) : 0;
        enum side side = axis == AXIS_X ? SIDE_LEFT : SIDE_TOP;
        double by_edges =
            offset + shift_of_edges(outline_side_mm(outline, view, side) / pitch - offset,
                                    (outline_side_mm(outline, view, side + 1) -
                                     along(geometry->active_mm, axis)) /
                                            pitch -
                                        offset);
        double by_phase = -turns_of(waves[axis]);
        bool clear = cabs(waves[axis]) > PROBES * PROBES * LEAST_DEPTH / 2;
        by_mm[axis] = ((clear ? by_phase + round(by_edges - by_phase) : by_edges) - offset) * pitch;
    }
    struct xy centre = {geometry->active_mm.x / 2, geometry->active_mm.y / 2};
    struct xy from = view_to_px(view, centre);
    struct xy to =
        view_to_px(view, (struct xy){centre.x + by_mm[AXIS_X], centre.y + by_mm[AXIS_Y]});
    return view_shifted(view, (struct xy){to.x - from.x, to.y - from.y});
}
