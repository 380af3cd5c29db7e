/* The edges of a TFT's lit area in a frame. */
#pragma once

#include "station/vision/view/view.h"

#define OUTLINE_POINTS 16 /* along each side */

enum side {
    SIDE_LEFT,
    SIDE_RIGHT,
    SIDE_TOP,
    SIDE_BOTTOM,
    SIDE_COUNT,
};

struct outline {
    struct xy points_px[SIDE_COUNT][OUTLINE_POINTS];
    size_t counts[SIDE_COUNT];
    double blur_px;
};

enum outline_result {
    OUTLINE_NONE, /* nothing lit has four straight sides */
    OUTLINE_CUT,  /* the lit area runs off the frame */
    OUTLINE_FOUND,
};

/* The light of the frame's bright parts, from a sparse sample. */
double outline_bright_level(const struct image *frame);

/* Finds the largest lit area, and the view that takes it for the active area. */
enum outline_result outline_find(const struct image *frame, const struct geometry *geometry,
                                 struct outline *outline, struct view *view);

/* Finds the edges again, within a few of the panel's pixels of where `view` has them. */
MUST_CHECK bool outline_follow(const struct image *frame, const struct geometry *geometry,
                               const struct view *view, struct outline *outline);

/* Where a side lies on the glass: its x if it is upright, else its y. */
double outline_side_mm(const struct outline *outline, const struct view *view, enum side side);
