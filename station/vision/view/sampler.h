/* The one sampler: it reads a frame at places on the glass, and gives them upright. */
#pragma once

#include "station/vision/view/view.h"

/* Places along one axis of the glass, in any order and at any spacing. */
struct places {
    LIST_OF(float);
};

/* The caller frees `items`. */
struct places places_evenly(double first_mm, double step_mm, int count);

/*
 * The frame at every pairing of a place across with a place down, bilinearly. The view is that of
 * the frame given. Beyond the frame, a plane gives NaN and an image gives black.
 */
struct plane *sample_plane(const struct plane *frame, const struct view *view,
                           const struct places *across, const struct places *down);
struct image *sample_image(const struct image *frame, const struct view *view,
                           const struct places *across, const struct places *down);

/* A rectangle of glass for people to look at, in RGB. `view` may be that of a larger frame. */
struct image *sample_picture(const struct image *frame, const struct view *view,
                             struct xy origin_mm, struct xy size_mm, double mm_per_px);

#define PYRAMID_MAX_LEVELS 10

/* A plane at every scale, for reading many small patches. Each level halves the one before. */
struct pyramid {
    struct plane *levels[PYRAMID_MAX_LEVELS];
    int level_count;
};

/* Takes over the plane. */
struct pyramid pyramid_open(struct plane *plane);
void pyramid_close(struct pyramid *pyramid);

/*
 * Fills `out` with `per_step` samples for each step of the axes. Its first lies `first` steps from
 * their centre. Beyond the plane it gives the nearest edge.
 */
void sample_patch(const struct pyramid *pyramid, const struct axes *axes, struct xy first,
                  double per_step, struct plane *out);
