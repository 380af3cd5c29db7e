/* Where the glass lies in a frame: a homography behind a lens that bends. */
#pragma once

#include "limits/geometry.h"
#include "station/vision/plane.h"

#define VIEW_LENS_TERMS 4

struct view {
    int width; /* of the frame */
    int height;
    struct xy centre_px;
    double radius_px;             /* the unit of the lens's terms: half the diagonal */
    double lens[VIEW_LENS_TERMS]; /* Brown's k1, k2, p1, p2, from the frame to an ideal one */
    double to_glass[9];
    double from_glass[9];
};

/* A point of the glass, and where it was seen. A pixel's centre has whole coordinates. */
struct sighting {
    struct xy mm;
    struct xy px;
};

enum view_model {
    VIEW_AFFINE,      /* from 3 sightings */
    VIEW_PERSPECTIVE, /* from 4 */
    VIEW_LENS,        /* with distortion: from a dozen or more, spread over the glass */
};

/*
 * Fits a view of a frame of this size, unmoved by a minority of wrong sightings. `error_px`, unless
 * NULL, gets the typical error along one axis. False if the sightings do not decide a view.
 */
MUST_CHECK bool view_fit(struct view *view, int width, int height, enum view_model model,
                         const struct sighting *sightings, size_t count, double *error_px);

/* A pixel's place from the frame's centre, in units of radius_px. */
struct xy view_from_centre(const struct view *view, struct xy px);

struct xy view_to_mm(const struct view *view, struct xy px);
struct xy view_to_px(const struct view *view, struct xy mm);

/* view_to_mm for `count` pixels from x, y, several times faster and within a fiftieth of one. */
void view_row_to_mm(const struct view *view, int x, int y, int count, float *x_mm, float *y_mm);

/* The side of a square of glass with the area of the pixel at this place. */
double view_mm_per_px(const struct view *view, struct xy mm);

/* The pixels that hold a rectangle of glass. They may reach beyond the frame. */
struct box view_box(const struct view *view, struct xy origin_mm, struct xy size_mm);

/* The view of a frame in which everything lies `by_px` further on. */
struct view view_shifted(const struct view *view, struct xy by_px);

/* The view of the same scene in a frame with another count of pixels. */
struct view view_resized(const struct view *view, int width, int height);
