/*
 * Fits a view to an outline. A point on an edge tells only one coordinate of the glass, so it gives
 * one equation where view_fit wants two.
 */
#include "station/vision/numeric.h"
#include "station/vision/tft/outline.h"

#define TERMS 9 /* a homography's eight, and the lens's first */
#define BEND 8
#define ROUNDS 8
#define PLAIN_ROUNDS 3 /* before outliers are weighed down */
#define OUTLIER_SIGMAS 5
#define LEAST_OUTLIER_PX 1.0
#define WORST_FIT_PX 2.0
#define BEND_HOLD 1e-3
#define GRID 5

static struct xy on_glass(const double *terms, struct xy p)
{
    double bend = 1 + terms[BEND] * (p.x * p.x + p.y * p.y);
    double depth = 1 + bend * (terms[6] * p.x + terms[7] * p.y);
    return (struct xy){(bend * (terms[0] * p.x + terms[1] * p.y) + terms[2]) / depth,
                       (bend * (terms[3] * p.x + terms[4] * p.y) + terms[5]) / depth};
}

/* Linear in the homography, and to first order in the lens. Gives the error before the step. */
static double observe(struct least_squares *fit, const double *terms, struct xy p, bool upright,
                      double edge_mm, double limit_mm)
{
    double r2 = p.x * p.x + p.y * p.y, bend = 1 + terms[BEND] * r2, row[TERMS] = {0};
    int first = upright ? 0 : 3;
    row[first] = bend * p.x;
    row[first + 1] = bend * p.y;
    row[first + 2] = 1;
    row[6] = -edge_mm * bend * p.x;
    row[7] = -edge_mm * bend * p.y;
    row[BEND] = r2 * ((terms[first] - edge_mm * terms[6]) * p.x +
                      (terms[first + 1] - edge_mm * terms[7]) * p.y);
    struct xy mm = on_glass(terms, p);
    double error_mm = (upright ? mm.x : mm.y) - edge_mm;
    least_squares_add(fit, row, edge_mm + row[BEND] * terms[BEND],
                      outlier_weight(error_mm, limit_mm));
    return error_mm;
}

static bool fit_terms(const struct outline *outline, struct xy size_mm, const struct view *view,
                      double terms[TERMS])
{
    double mm_per_px = view_mm_per_px(view, (struct xy){size_mm.x / 2, size_mm.y / 2});
    double sigma_mm = 0;
    for (int round = 0; round < ROUNDS; round++) {
        double limit_mm = round <= PLAIN_ROUNDS
                              ? INFINITY
                              : fmax(OUTLIER_SIGMAS * sigma_mm, LEAST_OUTLIER_PX * mm_per_px);
        struct least_squares fit = {.terms = TERMS};
        float errors_mm[SIDE_COUNT * OUTLINE_POINTS];
        size_t count = 0;
        for (enum side side = 0; side < SIDE_COUNT; side++) {
            double edge_mm = side == SIDE_RIGHT ? size_mm.x : side == SIDE_BOTTOM ? size_mm.y : 0;
            for (size_t i = 0; i < outline->counts[side]; i++)
                errors_mm[count++] =
                    (float)observe(&fit, terms, view_from_centre(view, outline->points_px[side][i]),
                                   side <= SIDE_RIGHT, edge_mm, limit_mm);
        }
        sigma_mm = robust_sigma_of(errors_mm, count);
        least_squares_hold(&fit, BEND, 0, BEND_HOLD);
        if (!least_squares_solve(&fit, terms))
            return false;
    }
    return sigma_mm < WORST_FIT_PX * mm_per_px;
}

bool outline_fit(const struct outline *outline, const struct geometry *geometry, struct view *view)
{
    struct xy size_mm = geometry->active_mm;
    double terms[TERMS] = {0};
    if (!fit_terms(outline, size_mm, view, terms))
        return false;
    struct sighting sightings[GRID * GRID];
    for (int row = 0; row < GRID; row++) {
        for (int column = 0; column < GRID; column++) {
            struct xy px = view_to_px(
                view, (struct xy){size_mm.x * column / (GRID - 1), size_mm.y * row / (GRID - 1)});
            sightings[row * GRID + column] =
                (struct sighting){on_glass(terms, view_from_centre(view, px)), px};
        }
    }
    return view_fit(view, view->width, view->height, VIEW_LENS, sightings, COUNT_OF(sightings),
                    NULL);
}
