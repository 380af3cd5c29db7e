#include "station/vision/view.h"

#include <string.h>

#include "base/alloc.h"
#include "station/vision/numeric.h"

#define AFFINE_TERMS 6
#define HOMOGRAPHY_TERMS 8
#define ALL_TERMS (HOMOGRAPHY_TERMS + VIEW_LENS_TERMS)
#define FIT_ROUNDS 10
#define PLAIN_ROUNDS 2 /* before outliers are weighed down */
#define SETTLED_PX 1e-4
#define OUTLIER_MEDIANS 5.0
#define LEAST_OUTLIER_PX 0.25
#define MEDIAN_DISTANCE_PER_SIGMA 1.1774
#define UNBEND_ROUNDS 12
#define UNBEND_DONE 1e-7
#define ROW_STEP_PX 32
#define BOX_STEPS 8
#define FAR_PX 1e6

/* How far each lens term is likely to be from 0, against sightings good to SIGHTING_PX. */
static const double lens_spread[VIEW_LENS_TERMS] = {0.2, 0.01, 0.002, 0.002};
#define SIGHTING_PX 0.2

struct xy view_from_centre(const struct view *view, struct xy px)
{
    return (struct xy){(px.x - view->centre_px.x) / view->radius_px,
                       (px.y - view->centre_px.y) / view->radius_px};
}

/* How far a unit of each lens term moves the point. */
static void lens_moves(struct xy p, struct xy moves[VIEW_LENS_TERMS])
{
    double r2 = p.x * p.x + p.y * p.y;
    moves[0] = (struct xy){p.x * r2, p.y * r2};
    moves[1] = (struct xy){p.x * r2 * r2, p.y * r2 * r2};
    moves[2] = (struct xy){2 * p.x * p.y, r2 + 2 * p.y * p.y};
    moves[3] = (struct xy){r2 + 2 * p.x * p.x, 2 * p.x * p.y};
}

static struct xy straightened(const struct view *view, struct xy p)
{
    struct xy moves[VIEW_LENS_TERMS];
    lens_moves(p, moves);
    for (int i = 0; i < VIEW_LENS_TERMS; i++) {
        p.x += view->lens[i] * moves[i].x;
        p.y += view->lens[i] * moves[i].y;
    }
    return p;
}

static struct xy project(const double *h, struct xy p)
{
    double scale = 1 / (h[6] * p.x + h[7] * p.y + h[8]);
    return (struct xy){(h[0] * p.x + h[1] * p.y + h[2]) * scale,
                       (h[3] * p.x + h[4] * p.y + h[5]) * scale};
}

struct xy view_to_mm(const struct view *view, struct xy px)
{
    return project(view->to_glass, straightened(view, view_from_centre(view, px)));
}

struct xy view_to_px(const struct view *view, struct xy mm)
{
    struct xy ideal = project(view->from_glass, mm), p = ideal;
    for (int round = 0; round < UNBEND_ROUNDS; round++) {
        struct xy got = straightened(view, p);
        double r2 = p.x * p.x + p.y * p.y;
        double slope = clamp(1 + r2 * (3 * view->lens[0] + 5 * view->lens[1] * r2), 0.7, 3);
        p = (struct xy){p.x + (ideal.x - got.x) / slope, p.y + (ideal.y - got.y) / slope};
        if (fabs(ideal.x - got.x) + fabs(ideal.y - got.y) < UNBEND_DONE)
            break;
    }
    /* Far outside the frame the lens's terms mean nothing, but callers still need a number. */
    struct xy px = {p.x * view->radius_px + view->centre_px.x,
                    p.y * view->radius_px + view->centre_px.y};
    return fabs(px.x) + fabs(px.y) < FAR_PX ? px : (struct xy){-FAR_PX, -FAR_PX};
}

void view_row_to_mm(const struct view *view, int x, int y, int count, float *x_mm, float *y_mm)
{
    struct xy from = view_to_mm(view, (struct xy){x, y});
    for (int start = 0; start < count; start += ROW_STEP_PX) {
        struct xy to = view_to_mm(view, (struct xy){x + start + ROW_STEP_PX, y});
        float across = (float)(to.x - from.x) / ROW_STEP_PX;
        float down = (float)(to.y - from.y) / ROW_STEP_PX;
        int steps = clamp_int(count - start, 0, ROW_STEP_PX);
        for (int i = 0; i < steps; i++) {
            x_mm[start + i] = (float)from.x + across * (float)i;
            y_mm[start + i] = (float)from.y + down * (float)i;
        }
        from = to;
    }
}

static double scale_at(const struct view *view, struct xy px)
{
    struct xy at = view_to_mm(view, px);
    struct xy right = view_to_mm(view, (struct xy){px.x + 1, px.y});
    struct xy below = view_to_mm(view, (struct xy){px.x, px.y + 1});
    return sqrt(fabs((right.x - at.x) * (below.y - at.y) - (right.y - at.y) * (below.x - at.x)));
}

double view_mm_per_px(const struct view *view, struct xy mm)
{
    return scale_at(view, view_to_px(view, mm));
}

struct box view_box(const struct view *view, struct xy origin_mm, struct xy size_mm)
{
    struct xy low = {FAR_PX, FAR_PX}, high = {-FAR_PX, -FAR_PX};
    for (int row = 0; row <= BOX_STEPS; row++) {
        int step = row % BOX_STEPS ? BOX_STEPS : 1; /* the outline is enough */
        for (int column = 0; column <= BOX_STEPS; column += step) {
            struct xy px =
                view_to_px(view, (struct xy){origin_mm.x + size_mm.x * column / BOX_STEPS,
                                             origin_mm.y + size_mm.y * row / BOX_STEPS});
            low = (struct xy){fmin(low.x, px.x), fmin(low.y, px.y)};
            high = (struct xy){fmax(high.x, px.x), fmax(high.y, px.y)};
        }
    }
    int left = (int)floor(low.x), top = (int)floor(low.y);
    return (struct box){left, top, (int)ceil(high.x) - left + 1, (int)ceil(high.y) - top + 1};
}

struct view view_shifted(const struct view *view, struct xy by_px)
{
    struct view shifted = *view;
    shifted.centre_px = (struct xy){view->centre_px.x + by_px.x, view->centre_px.y + by_px.y};
    return shifted;
}

struct view view_resized(const struct view *view, int width, int height)
{
    double scale = (double)width / view->width;
    struct view resized = *view;
    resized.width = width;
    resized.height = height;
    resized.radius_px *= scale;
    resized.centre_px = (struct xy){(view->centre_px.x + 0.5) * scale - 0.5,
                                    (view->centre_px.y + 0.5) * scale - 0.5};
    return resized;
}

/* The adjugate, which as a homography is the inverse. */
static bool invert(const double *m, double *out)
{
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            int a = (column + 1) % 3 * 3, b = (column + 2) % 3 * 3;
            int c = (row + 1) % 3, d = (row + 2) % 3;
            out[row * 3 + column] = m[a + c] * m[b + d] - m[a + d] * m[b + c];
        }
    }
    return isnormal(m[0] * out[0] + m[1] * out[3] + m[2] * out[6]);
}

/* The two equations of a sighting: linear in the homography, and to first order in the lens. */
static void observe(struct least_squares *fit, const struct view *view,
                    const struct sighting *sighting, double weight)
{
    const double *h = view->to_glass;
    struct xy p = view_from_centre(view, sighting->px), u = straightened(view, p),
              mm = sighting->mm;
    double across[ALL_TERMS] = {u.x, u.y, 1, 0, 0, 0, -mm.x * u.x, -mm.x * u.y};
    double down[ALL_TERMS] = {0, 0, 0, u.x, u.y, 1, -mm.y * u.x, -mm.y * u.y};
    struct xy moves[VIEW_LENS_TERMS];
    lens_moves(p, moves);
    for (int i = 0; i < VIEW_LENS_TERMS; i++) {
        across[HOMOGRAPHY_TERMS + i] =
            (h[0] - mm.x * h[6]) * moves[i].x + (h[1] - mm.x * h[7]) * moves[i].y;
        down[HOMOGRAPHY_TERMS + i] =
            (h[3] - mm.y * h[6]) * moves[i].x + (h[4] - mm.y * h[7]) * moves[i].y;
    }
    least_squares_add(fit, across, mm.x, weight);
    least_squares_add(fit, down, mm.y, weight);
}

static bool improve(struct view *view, int terms, const struct sighting *sightings,
                    const float *errors_px, size_t count, double limit_px)
{
    struct least_squares fit = {.terms = terms};
    for (size_t i = 0; i < count; i++)
        observe(&fit, view, &sightings[i], outlier_weight(errors_px[i], limit_px));
    for (int i = HOMOGRAPHY_TERMS; i < terms; i++) {
        int term = i - HOMOGRAPHY_TERMS;
        double hold = SIGHTING_PX * scale_at(view, view->centre_px) / lens_spread[term];
        least_squares_hold(&fit, i, -view->lens[term], hold * hold);
    }
    double solution[ALL_TERMS] = {0};
    if (!least_squares_solve(&fit, solution))
        return false;
    memcpy(view->to_glass, solution, HOMOGRAPHY_TERMS * sizeof *solution);
    for (int i = 0; i < VIEW_LENS_TERMS; i++)
        view->lens[i] += solution[HOMOGRAPHY_TERMS + i];
    return true;
}

/* Fills `errors_px`, which has room for twice `count`, and gives their median. */
static double measure_errors(const struct view *view, const struct sighting *sightings,
                             size_t count, float *errors_px)
{
    double mm_per_px = scale_at(view, sightings[count / 2].px);
    for (size_t i = 0; i < count; i++) {
        struct xy mm = view_to_mm(view, sightings[i].px);
        double across = mm.x - sightings[i].mm.x, down = mm.y - sightings[i].mm.y;
        errors_px[count + i] = errors_px[i] =
            (float)(sqrt(across * across + down * down) / mm_per_px);
    }
    return median_of(errors_px + count, count);
}

bool view_fit(struct view *view, int width, int height, enum view_model model,
              const struct sighting *sightings, size_t count, double *error_px)
{
    int terms = model == VIEW_AFFINE ? AFFINE_TERMS : HOMOGRAPHY_TERMS;
    struct view fitted = {.width = width,
                          .height = height,
                          .centre_px = {(width - 1) / 2.0, (height - 1) / 2.0},
                          .radius_px = hypot(width, height) / 2,
                          .to_glass[8] = 1};
    float *errors_px = xcalloc(2 * count, sizeof *errors_px);
    bool fits = count && improve(&fitted, terms, sightings, errors_px, count, INFINITY);
    double median_px = fits ? measure_errors(&fitted, sightings, count, errors_px) : NAN;
    if (model == VIEW_LENS)
        terms = ALL_TERMS;
    for (int round = 1; fits && round < FIT_ROUNDS; round++) {
        bool plain = round < PLAIN_ROUNDS || count < (size_t)terms;
        double limit_px = plain ? INFINITY : fmax(OUTLIER_MEDIANS * median_px, LEAST_OUTLIER_PX);
        if (!improve(&fitted, terms, sightings, errors_px, count, limit_px))
            break;
        double before_px = median_px;
        median_px = measure_errors(&fitted, sightings, count, errors_px);
        if (!plain && fabs(median_px - before_px) < SETTLED_PX)
            break;
    }
    free(errors_px);
    if (!fits || !isfinite(median_px) || !invert(fitted.to_glass, fitted.from_glass))
        return false;
    *view = fitted;
    if (error_px)
        *error_px = median_px / MEDIAN_DISTANCE_PER_SIGMA;
    return true;
}
