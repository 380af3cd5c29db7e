#include "station/vision/view/fit.h"

#include "station/vision/view/numeric.h"

#define FIT_ROUNDS 12
#define PLAIN_ROUNDS 3 /* before outliers are weighed down */
#define SETTLED_PX 1e-4
#define OUTLIER_SIGMAS 6.0
#define LEAST_OUTLIER_PX 0.25
#define GOOD_LANDMARK_PX 0.2
#define DAMPING 1e-9

/* How large each bend is likely to be, as a share of the reach. */
#define USUAL_SWELL 0.004
#define USUAL_BEND 0.002

#define MESH_ROUNDS 2
#define MESH_MARGIN 0.06    /* of the landmarks' span: the glass goes on a little beyond them */
#define MESH_SMOOTHING 2.2  /* in the landmarks' spacing: one sigma */
#define MESH_STIFFNESS 0.02 /* against one landmark's weight; it settles what they leave open */

enum term {
    TERM_AXES,
    TERM_GAPS = TERM_AXES + 6,
    TERM_KEYSTONE = TERM_GAPS + 2,
    TERM_BENDS = TERM_KEYSTONE + 2,
    TERM_COUNT = TERM_BENDS + VIEW_BENDS,
};

static const int term_counts[] = {[VIEW_AFFINE] = TERM_KEYSTONE,
                                  [VIEW_PERSPECTIVE] = TERM_BENDS,
                                  [VIEW_LENS] = TERM_COUNT,
                                  [VIEW_ANY_LENS] = TERM_COUNT};

/* A landmark against the view. All steps are on the glass, in reaches. */
struct miss {
    struct xy point;
    struct xy bent;
    double depth;
    struct xy error;
    struct xy error_mm; /* along the axes that the landmark tells */
    double trust;
};

/* The step on the glass that a step in the perspective picture stands for. */
static struct xy unproject(const struct view *view, const struct miss *miss, struct xy step)
{
    return xy_times(xy_moved(step, miss->bent, xy_dot(view->keystone, step)), miss->depth);
}

static struct miss miss_of(const struct view *view, struct xy gap, const struct landmark *landmark,
                           double limit_mm)
{
    struct xy mm =
        xy_minus(xy_moved(landmark->mm, xy_each(landmark->gaps, gap), 1), view->origin_mm);
    struct miss miss = {.point = {mm.x / view->reach_mm.x, mm.y / view->reach_mm.y}};
    miss.bent = view_bent(view, miss.point);
    miss.depth = 1 + xy_dot(view->keystone, miss.bent);
    struct xy seen = axes_dots(&view->axes, xy_minus(landmark->px, view->axes.centre));
    miss.error = unproject(view, &miss, xy_moved(seen, miss.bent, -1 / miss.depth));
    struct xy told = {landmark->weight.x > 0, landmark->weight.y > 0};
    miss.error_mm = xy_each(xy_each(miss.error, view->reach_mm), told);
    miss.trust = miss.depth > 0 ? outlier_weight(xy_length(miss.error_mm), limit_mm) : 0;
    return miss;
}

static void observe(struct least_squares *fit, const struct view *view, struct xy gap,
                    const struct landmark *landmark, double limit_mm)
{
    struct miss miss = miss_of(view, gap, landmark, limit_mm);
    struct xy moves[TERM_COUNT];
    if (!(miss.trust > 0))
        return;
    struct xy seen = xy_times(miss.bent, 1 / miss.depth);
    for (int i = 0; i < 2; i++) {
        struct xy unit = {i == 0, i == 1};
        struct xy move = unproject(view, &miss, axes_dots(&view->axes, unit));
        moves[TERM_AXES + i] = move;
        moves[TERM_AXES + 2 + i] = xy_times(move, seen.x);
        moves[TERM_AXES + 4 + i] = xy_times(move, seen.y);
        moves[TERM_GAPS + i] =
            xy_times(unit, xy_dot(unit, landmark->gaps) / xy_dot(unit, view->reach_mm));
        moves[TERM_KEYSTONE + i] = unproject(view, &miss, xy_times(seen, -xy_dot(unit, seen)));
    }
    view_bend_moves(miss.point, moves + TERM_BENDS);
    double across[TERM_COUNT], down[TERM_COUNT];
    for (int term = 0; term < fit->terms; term++) {
        across[term] = moves[term].x * view->reach_mm.x;
        down[term] = moves[term].y * view->reach_mm.y;
    }
    least_squares_add(fit, across, miss.error_mm.x, miss.trust * landmark->weight.x);
    least_squares_add(fit, down, miss.error_mm.y, miss.trust * landmark->weight.y);
}

/* Holds a term that is `excess` above its usual value, where the landmarks do not decide it. */
static void hold(struct least_squares *fit, int term, double excess, double spread)
{
    if (term < fit->terms)
        least_squares_hold(fit, term, -excess, 1 / (spread * spread));
}

/* Gives the sigma over which the landmarks are smoothed. */
static double lay_mesh(struct view *view, const struct miss *misses, size_t count)
{
    struct xy low = misses->point, high = low;
    for (size_t i = 0; i < count; i++) {
        low = (struct xy){fmin(low.x, misses[i].point.x), fmin(low.y, misses[i].point.y)};
        high = (struct xy){fmax(high.x, misses[i].point.x), fmax(high.y, misses[i].point.y)};
    }
    struct xy span = xy_minus(high, low);
    if (view->mesh_step.x == 0 && span.x * span.y > 0) {
        view->mesh_origin = xy_moved(low, span, -MESH_MARGIN);
        view->mesh_step = xy_times(span, (1 + 2 * MESH_MARGIN) / (VIEW_MESH - 1));
    }
    return MESH_SMOOTHING * sqrt(span.x * span.y / (double)count);
}

/* The height at a node of the parabola through the errors around it. */
static struct xy error_at(struct xy node, const struct miss *misses, size_t count, double sigma)
{
    struct least_squares fits[2] = {{.terms = 6}, {.terms = 6}};
    for (size_t i = 0; i < count; i++) {
        struct xy at = xy_times(xy_minus(misses[i].point, node), 1 / sigma);
        if (xy_dot(at, at) > 3 * 3)
            continue;
        double row[] = {1, at.x, at.y, at.x * at.x, at.x * at.y, at.y * at.y};
        double weight = misses[i].trust * exp(-xy_dot(at, at) / 2);
        least_squares_add(&fits[0], row, misses[i].error.x, weight);
        least_squares_add(&fits[1], row, misses[i].error.y, weight);
    }
    double solutions[2][6] = {{0}};
    for (int axis = 0; axis < 2; axis++) {
        for (int term = 0; term < 6; term++)
            least_squares_hold(&fits[axis], term, 0, MESH_STIFFNESS);
        if (!least_squares_solve(&fits[axis], solutions[axis]))
            return (struct xy){0, 0};
    }
    return (struct xy){solutions[0][0], solutions[1][0]};
}

/* Adds to the mesh whatever error neighbouring landmarks share. */
static void improve_mesh(struct view *view, struct xy gap, const struct landmark *landmarks,
                         size_t count, double limit_mm)
{
    struct miss *misses = xcalloc(count, sizeof *misses);
    for (size_t i = 0; i < count; i++)
        misses[i] = miss_of(view, gap, &landmarks[i], limit_mm);
    double sigma = lay_mesh(view, misses, count);
    for (int y = 0; y < VIEW_MESH && sigma > 0; y++) {
        for (int x = 0; x < VIEW_MESH; x++) {
            struct xy node =
                xy_moved(view->mesh_origin, xy_each(view->mesh_step, (struct xy){x, y}), 1);
            struct xy error = error_at(node, misses, count, sigma);
            view->mesh[0][y][x] += (float)error.x;
            view->mesh[1][y][x] += (float)error.y;
        }
    }
    free(misses);
}

bool view_improve(struct view *view, struct gaps *gaps, enum view_model model,
                  const struct landmark *landmarks, size_t count, double limit_mm)
{
    struct gaps none = {.spread = {1, 1}};
    gaps = gaps ? gaps : &none;
    struct least_squares fit = {.terms = term_counts[model]};
    for (size_t i = 0; i < count; i++)
        observe(&fit, view, gaps->size, &landmarks[i], limit_mm);
    for (int term = TERM_AXES; term < TERM_GAPS; term++)
        least_squares_hold(&fit, term, 0, DAMPING);
    hold(&fit, TERM_GAPS, gaps->size.x - gaps->usual.x, gaps->spread.x);
    hold(&fit, TERM_GAPS + 1, gaps->size.y - gaps->usual.y, gaps->spread.y);
    hold(&fit, TERM_KEYSTONE, view->keystone.x, VIEW_USUAL_KEYSTONE);
    hold(&fit, TERM_KEYSTONE + 1, view->keystone.y, VIEW_USUAL_KEYSTONE);
    for (int i = 0; i < VIEW_BENDS; i++)
        hold(&fit, TERM_BENDS + i, view->bends[i], i ? USUAL_BEND : USUAL_SWELL);

    double step[TERM_COUNT] = {0};
    if (!least_squares_solve(&fit, step))
        return false;
    struct xy *pairs[] = {&view->axes.centre, &view->axes.across, &view->axes.down, &gaps->size,
                          &view->keystone};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        *pairs[i] = xy_moved(*pairs[i], (struct xy){step[2 * i], step[2 * i + 1]}, 1);
    for (int i = 0; i < VIEW_BENDS; i++)
        view->bends[i] += step[TERM_BENDS + i];
    if (model == VIEW_ANY_LENS && count)
        improve_mesh(view, gaps->size, landmarks, count, limit_mm);
    return true;
}

static bool fit_axes(struct view *view, const struct landmark *landmarks, size_t count)
{
    struct xy origin = {0, 0};
    double reach = 0;
    for (size_t i = 0; i < count; i++)
        origin = xy_moved(origin, landmarks[i].mm, 1 / (double)count);
    struct least_squares fits[2] = {{.terms = 3}, {.terms = 3}};
    for (size_t i = 0; i < count; i++) {
        struct xy mm = xy_minus(landmarks[i].mm, origin);
        reach = fmax(reach, xy_length(mm));
        least_squares_add(&fits[0], (double[]){1, mm.x, mm.y}, landmarks[i].px.x, 1);
        least_squares_add(&fits[1], (double[]){1, mm.x, mm.y}, landmarks[i].px.y, 1);
    }
    double x[3], y[3];
    if (!least_squares_solve(&fits[0], x) || !least_squares_solve(&fits[1], y))
        return false;
    struct axes axes = {{x[0], y[0]}, {x[1], y[1]}, {x[2], y[2]}};
    *view = view_from_axes(view->width, view->height, origin, reach, &axes);
    return isnormal(xy_cross(axes.across, axes.down));
}

static double typical_error_mm(const struct view *view, const struct landmark *landmarks,
                               size_t count)
{
    float *errors = xcalloc(2 * count, sizeof *errors);
    size_t told = 0;
    for (size_t i = 0; i < count; i++) {
        struct xy error = miss_of(view, (struct xy){0, 0}, &landmarks[i], INFINITY).error_mm;
        if (landmarks[i].weight.x > 0)
            errors[told++] = (float)error.x;
        if (landmarks[i].weight.y > 0)
            errors[told++] = (float)error.y;
    }
    double sigma = robust_sigma_of(errors, told);
    free(errors);
    return sigma;
}

bool view_fit(struct view *view, int width, int height, enum view_model model,
              const struct landmark *landmarks, size_t count, double *error_px)
{
    struct view fitted = {.width = width, .height = height};
    if (!fit_axes(&fitted, landmarks, count))
        return false;
    double mm_per_px = view_mm_per_px(&fitted, fitted.origin_mm), sigma_px = INFINITY;
    struct landmark *weighed = xcalloc(count, sizeof *weighed);
    for (size_t i = 0; i < count; i++) {
        weighed[i] = landmarks[i];
        weighed[i].weight = xy_times(weighed[i].weight, pow(GOOD_LANDMARK_PX * mm_per_px, -2));
    }
    for (int round = 0; round < FIT_ROUNDS; round++) {
        bool plain = round < PLAIN_ROUNDS || count < (size_t)term_counts[model];
        double limit_px = plain ? INFINITY : fmax(OUTLIER_SIGMAS * sigma_px, LEAST_OUTLIER_PX);
        /* The mesh would follow the outliers, so they are found first without it. */
        if (!view_improve(&fitted, NULL, model == VIEW_ANY_LENS ? VIEW_LENS : model, weighed, count,
                          limit_px * mm_per_px))
            break;
        double before_px = sigma_px;
        sigma_px = typical_error_mm(&fitted, weighed, count) / mm_per_px;
        if (round > PLAIN_ROUNDS && fabs(sigma_px - before_px) < SETTLED_PX)
            break;
    }
    for (int round = 0; round < MESH_ROUNDS && model == VIEW_ANY_LENS; round++) {
        improve_mesh(&fitted, (struct xy){0, 0}, weighed, count,
                     (round ? 1 : 2) * OUTLIER_SIGMAS * fmax(sigma_px, GOOD_LANDMARK_PX) *
                         mm_per_px);
        sigma_px = typical_error_mm(&fitted, weighed, count) / mm_per_px;
    }
    free(weighed);
    if (!isfinite(sigma_px))
        return false;
    *view = fitted;
    if (error_px)
        *error_px = sigma_px;
    return true;
}
