#include "station/vision/dots/edges.h"

#include "base/parallel.h"
#include "station/vision/view/numeric.h"

#define SAMPLES_PER_PX 2.0
#define MOST_SAMPLES_A_DOT 60.0
#define PROFILE_PITCHES 1.7
#define SEARCH_PITCHES 0.3 /* either side of where an edge should be */
#define SIGMAS_A_HALF_WIDTH 2.355
#define LEAST_BLUR_PX 0.5
#define LEAST_RELIEF 0.03f /* of the light: the undriven dots of "off" may not show at all */
#define EDGE_ERROR_PX 0.3
#define SHIFT_LINES 8
#define SAME_SHIFT_MM 0.02

/* A camera adds `sharpening` times a picture's difference from itself under this blur. */
#define SHARPENING_PX 1.5
#define SHARPENING_STEP 0.1
#define MOST_SHARPENING_STEPS 20
#define OVERSHOOT_PX 5
#define LEAST_OVERSHOOT 0.005f /* of the edge's height */

/* Lines through the dots' centres along one axis, as codes. */
struct lines {
    const struct panel *panel;
    enum plain plain;
    bool down;
    int stride; /* in dots, from one line to the next */
    int count;  /* of samples for each dot */
    double step_mm;
    struct plane *codes;
};

static struct lines lines_sample(const struct panel *panel, enum plain plain, bool down, int stride)
{
    double pitch_mm = down ? panel->layout.dot_pitch_mm.y : panel->layout.dot_pitch_mm.x;
    struct lines lines = {
        panel, plain, down, stride,
        .step_mm = fmax(panel->mm_per_px / SAMPLES_PER_PX, pitch_mm / MOST_SAMPLES_A_DOT)};
    lines.count = (int)fmax(PROFILE_PITCHES * pitch_mm / lines.step_mm, 5) | 1;
    struct places along = panel_dot_places(panel, down, lines.count, lines.step_mm);
    struct places beside = panel_dot_places(panel, !down, 1, 0);
    beside.count = (beside.count + (size_t)stride - 1) / (size_t)stride;
    for (size_t i = 0; i < beside.count; i++)
        beside.items[i] = beside.items[i * (size_t)stride];
    struct image *seen = sample_image(panel->frames[plain].image, &panel->view,
                                      down ? &beside : &along, down ? &along : &beside);
    lines.codes = plane_of_codes(seen, panel->mix, BOX_OF(seen));
    image_free(seen);
    free(beside.items);
    free(along.items);
    return lines;
}

/* The mean profile of a box's driven dots, or of all its dots in "off". */
static struct plane *fold(const struct lines *lines, struct box dots)
{
    struct plane *profile = plane_new(lines->count, 1);
    float count = 0;
    for (int y = dots.top; y < dots.top + dots.height; y++) {
        for (int x = dots.left; x < dots.left + dots.width; x++) {
            int dot = lines->down ? y : x, line = lines->down ? x : y;
            if (line % lines->stride ||
                (lines->plain != PLAIN_OFF && !plain_drives(lines->panel, lines->plain, x, y)))
                continue;
            const float *first =
                lines->down ? plane_row(lines->codes, dot * lines->count) + line / lines->stride
                            : plane_row(lines->codes, line / lines->stride) + dot * lines->count;
            for (int i = 0; i < lines->count; i++)
                profile->values[i] += first[lines->down ? i * lines->codes->width : i];
            count++;
        }
    }
    for (int i = 0; i < lines->count && count > 0; i++)
        profile->values[i] /= count;
    return profile;
}

void edges_unsharpen(struct plane *codes, double sharpening, double samples_per_px)
{
    if (!(sharpening > 0))
        return;
    /* The exact inverse is an endless series of blurs. One blur of the same spread serves. */
    struct plane *wide =
        plane_blurred(codes, SHARPENING_PX * samples_per_px * sqrt(1 + sharpening));
    float share = (float)(sharpening / (1 + sharpening));
    for (size_t i = 0, size = plane_size(codes); i < size; i++)
        codes->values[i] += share * (wide->values[i] - codes->values[i]);
    plane_free(wide);
}

/* Places are in samples. All are NaN where there is no edge. */
struct edge {
    double at;
    double blur;
};

/*
 * The steepest part of a profile near one side of the dot: -1 for the first, 1 for the second. A
 * second image or a shadow makes a gentler step beside it, which moves neither its top nor its
 * width.
 */
static struct edge find_edge(const struct lines *lines, const struct plane *profile, int side)
{
    const struct geometry *layout = &lines->panel->layout;
    double expected =
        (lines->count - 1) / 2.0 +
        side * (lines->down ? layout->dot_mm.y : layout->dot_mm.x) / 2 / lines->step_mm;
    double reach = SEARCH_PITCHES / PROFILE_PITCHES * lines->count;
    float sign = layout->negative == (side < 0) ? 1 : -1,
          slopes[(int)(MOST_SAMPLES_A_DOT * PROFILE_PITCHES) + 2];
    int top = clamp_int((int)expected, 0, lines->count - 2);
    for (int i = 0; i + 1 < lines->count; i++)
        slopes[i] = sign * (profile->values[i + 1] - profile->values[i]);
    for (int i = 0; i + 1 < lines->count; i++)
        if (fabs(i + 0.5 - expected) < reach && slopes[i] > slopes[top])
            top = i;
    double ends[2];
    for (int way = -1; way <= 1; way += 2) {
        int i = top;
        while (i >= 0 && i + 1 < lines->count && slopes[i] > slopes[top] / 2)
            i += way;
        bool ended = i != top && i >= 0 && i + 1 < lines->count;
        ends[way > 0] =
            ended ? i + 0.5 -
                        (double)way * (slopes[top] / 2 - slopes[i]) / (slopes[i - way] - slopes[i])
                  : NAN;
    }
    return (struct edge){(ends[0] + ends[1]) / 2, (ends[1] - ends[0]) / SIGMAS_A_HALF_WIDTH};
}

/* In millimetres. */
struct dot_edges {
    double offset; /* of the dot's centre, from where the view has it */
    double size;
    double blur;
};

/* Frees the profile. */
static struct dot_edges edges_of(const struct lines *lines, struct plane *profile)
{
    edges_unsharpen(profile, lines->panel->sharpening, lines->panel->mm_per_px / lines->step_mm);
    plane_decode(profile);
    bool shows = plane_quantile(profile, 1) > (1 + LEAST_RELIEF) * plane_quantile(profile, 0);
    struct edge first = find_edge(lines, profile, -1), second = find_edge(lines, profile, 1);
    plane_free(profile);
    double step_mm = shows ? lines->step_mm : NAN;
    /* Bad focus blurs both edges alike, and a second image only one. */
    return (struct dot_edges){(first.at + second.at - (lines->count - 1)) / 2 * step_mm,
                              (second.at - first.at) * step_mm,
                              fmin(first.blur, second.blur) * step_mm};
}

/* How far the profile goes beyond the dot's own level just inside its edges. */
static double overshoot_of(const struct lines *lines, const struct plane *profile)
{
    float toward = lines->panel->layout.negative ? 1 : -1;
    int middle = lines->count / 2;
    int reach =
        (int)(fmin(OVERSHOOT_PX * lines->panel->mm_per_px, lines->panel->layout.dot_mm.x / 2) /
              lines->step_mm);
    float height = toward * (profile->values[middle] - profile->values[0]), sum = 0;
    for (int side = -1; side <= 1; side += 2) {
        struct edge edge = find_edge(lines, profile, side);
        float peak = -INFINITY, drop = 0;
        for (int i = 0; i < reach && !isnan(edge.at); i++) {
            float level =
                toward * profile->values[clamp_int((int)edge.at - side * i, 0, lines->count - 1)];
            peak = fmaxf(peak, level);
            drop = fmaxf(drop, peak - level);
        }
        sum += drop;
    }
    return height > 0 ? sum / 2 / height : 0;
}

/* The least that leaves no overshoot once it is undone. */
static double sharpening_of(const struct lines *lines, struct box dots)
{
    struct plane *seen = fold(lines, dots);
    double overshoot = INFINITY;
    int steps = -1;
    while (overshoot > LEAST_OVERSHOOT && steps < MOST_SHARPENING_STEPS) {
        struct plane *profile = plane_cropped(seen, (struct box){0, 0, seen->width, 1});
        edges_unsharpen(profile, ++steps * SHARPENING_STEP,
                        lines->panel->mm_per_px / lines->step_mm);
        overshoot = overshoot_of(lines, profile);
        plane_free(profile);
    }
    plane_free(seen);
    /* What no blur removes is not sharpening. */
    return overshoot > LEAST_OVERSHOOT ? 0 : steps * SHARPENING_STEP;
}

/* One for each quarter of a tile, so that the dots' own pitch is fitted too. */
static void add_landmarks(const struct lines lines[2], int tile, struct landmarks *landmarks)
{
    const struct panel *panel = lines->panel;
    const struct grid *grid = &panel->grid;
    struct box whole = panel_tile(panel, tile);
    struct xy pitch = panel->layout.dot_pitch_mm;
    for (int i = 0; i < 4; i++) {
        struct box box = {whole.left, whole.top, (whole.width + 1) / 2, (whole.height + 1) / 2};
        box.left += i % 2 * (whole.width - box.width);
        box.top += i / 2 * (whole.height - box.height);
        struct xy offset = {edges_of(&lines[0], fold(&lines[0], box)).offset / pitch.x,
                            edges_of(&lines[1], fold(&lines[1], box)).offset / pitch.y};
        struct cell cell = {tile % grid->columns, tile / grid->columns};
        struct xy dots = {box.left - whole.left + (box.width - grid->dots.column) / 2.0,
                          box.top - whole.top + (box.height - grid->dots.row) / 2.0};
        double weight = pow(pitch.x / (EDGE_ERROR_PX * panel->mm_per_px), 2);
        if (!isnan(offset.x + offset.y))
            grid_add_landmark(grid, landmarks, cell, dots,
                              grid_point(grid, cell, xy_moved(dots, offset, 1)),
                              (struct xy){weight, weight});
    }
}

static void measure_tiles(struct panel *panel, const struct lines lines[2],
                          struct landmarks *landmarks)
{
    enum {
        WIDTH,
        HEIGHT,
        BLUR,
        WORST_BLUR,
        FIGURES
    };
    int tiles = panel->grid.columns * panel->grid.rows, sharp = 0;
    struct plane *figures = plane_new(tiles, FIGURES);
    for (int tile = 0; tile < tiles; tile++) {
        struct dot_edges across = edges_of(&lines[0], fold(&lines[0], panel_tile(panel, tile)));
        struct dot_edges down = edges_of(&lines[1], fold(&lines[1], panel_tile(panel, tile)));
        /* A dead tile has only noise for edges, and they are seldom a dot apart. */
        bool dots = fabs(across.size / panel->layout.dot_mm.x - 1) < SEARCH_PITCHES &&
                    fabs(down.size / panel->layout.dot_mm.y - 1) < SEARCH_PITCHES;
        double values[FIGURES] = {across.size, down.size, hypot(across.blur, down.blur) * M_SQRT1_2,
                                  fmax(across.blur, down.blur)};
        for (int i = 0; i < FIGURES; i++)
            plane_row(figures, i)[tile] = dots ? (float)values[i] : NAN;
        if (dots)
            add_landmarks(lines, tile, landmarks);
        sharp += dots;
    }
    float usual[FIGURES];
    for (int i = 0; i < FIGURES; i++)
        usual[i] =
            plane_box_quantile(figures, (struct box){0, i, tiles, 1}, i == WORST_BLUR ? 0.9 : 0.5);
    plane_free(figures);
    double least_mm = LEAST_BLUR_PX * panel->mm_per_px;
    panel->dot_mm = sharp ? (struct xy){usual[WIDTH], usual[HEIGHT]} : panel->layout.dot_mm;
    panel->blur_mm = sharp ? fmax(usual[BLUR], least_mm) : INFINITY;
    panel->worst_blur_mm = sharp ? fmax(usual[WORST_BLUR], least_mm) : INFINITY;
}

static void measure_shift(void *context, size_t plain)
{
    struct panel *panel = context;
    double offsets_mm[2];
    if (!panel->frames[plain].image)
        return;
    for (int down = 0; down < 2; down++) {
        int stride = ((down ? panel->columns : panel->rows) / SHIFT_LINES) | 1;
        struct lines lines = lines_sample(panel, (enum plain)plain, down, stride);
        /* Noise gives the two halves different answers. */
        struct box half = {0, 0, panel->columns / 2, panel->rows};
        double left = edges_of(&lines, fold(&lines, half)).offset;
        half.left = half.width;
        double right = edges_of(&lines, fold(&lines, half)).offset;
        offsets_mm[down] = fabs(left - right) < SAME_SHIFT_MM ? (left + right) / 2 : NAN;
        plane_free(lines.codes);
    }
    struct axes axes = view_axes(&panel->view, xy_times(panel->layout.active_mm, 0.5));
    if (!isnan(offsets_mm[0] + offsets_mm[1]))
        panel->frames[plain].shift_px =
            xy_minus(axes_point(&axes, (struct xy){offsets_mm[0], offsets_mm[1]}), axes.centre);
}

void edges_measure(struct panel *panel)
{
    static const double limits_dots[] = {0.8, 0.5, 0.25};
    enum plain plain = panel->frames[PLAIN_CHECKER].image ? PLAIN_CHECKER : PLAIN_CHECKER_INV;
    struct lines lines[2] = {lines_sample(panel, plain, false, 1),
                             lines_sample(panel, plain, true, 1)};
    /* A second image fills the overshoot, except toward the ends, where it is displaced. */
    int end = panel->columns / 4;
    panel->sharpening =
        (sharpening_of(&lines[0], (struct box){0, 0, end, panel->rows}) +
         sharpening_of(&lines[0], (struct box){panel->columns - end, 0, end, panel->rows})) /
        2;
    struct landmarks landmarks = {0};
    measure_tiles(panel, lines, &landmarks);
    bool spread = landmarks.count >= 2 * (size_t)panel->grid.columns * (size_t)panel->grid.rows;
    for (size_t i = 0; i < COUNT_OF(limits_dots) && spread; i++)
        grid_improve(&panel->grid, i ? VIEW_ANY_LENS : VIEW_LENS, &landmarks, limits_dots[i]);
    panel_follow_grid(panel, panel->columns, panel->rows);
    free(landmarks.items);
    plane_free(lines[0].codes);
    plane_free(lines[1].codes);
    parallel_for(PLAIN_COUNT, measure_shift, panel);
}
