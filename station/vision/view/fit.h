/* The one fit of perspective and lens, for every kind of display and for photographs. */
#pragma once

#include "station/vision/view/view.h"

/* How much smaller than its middle one end of a display in a photograph typically is. */
#define VIEW_USUAL_KEYSTONE 0.1

enum view_model {
    VIEW_AFFINE,      /* from 3 landmarks */
    VIEW_PERSPECTIVE, /* from 4 */
    VIEW_LENS,        /* with a round lens: from a dozen or more */
    VIEW_ANY_LENS,    /* with any smooth distortion: from many, spread over all the glass */
};

/* A point of the glass, and where it was seen. */
struct landmark {
    struct xy mm;
    struct xy px;
    /* Across and down: one over the variance in mm. A point on an edge has 0 along that edge. */
    struct xy weight;
    struct xy gaps; /* how many of the unknown gaps lie between the origin and the point */
};

struct landmarks {
    LIST_OF(struct landmark);
};

/* The gaps between cells, where they are fitted too. A landmark is at mm + gaps * size. */
struct gaps {
    struct xy size;
    struct xy usual;
    struct xy spread; /* how far from usual they are likely to be */
};

/*
 * One step toward the landmarks. The further one is from the view, the less it counts, and none
 * counts beyond `limit_mm`. `gaps` may be NULL. False, with nothing changed, if there is no step.
 */
bool view_improve(struct view *view, struct gaps *gaps, enum view_model model,
                  const struct landmark *landmarks, size_t count, double limit_mm);

/*
 * Fits a view of a frame of this size from nothing, unmoved by a minority of wrong landmarks. Their
 * weights are taken as shares of a good one's. `error_px`, unless NULL, gets the typical error
 * along one axis. False if the landmarks do not decide a view.
 */
MUST_CHECK bool view_fit(struct view *view, int width, int height, enum view_model model,
                         const struct landmark *landmarks, size_t count, double *error_px);

static inline struct landmark landmark_at(struct xy mm, struct xy px)
{
    return (struct landmark){.mm = mm, .px = px, .weight = {1, 1}};
}
