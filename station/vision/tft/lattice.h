/* Locks a view to a TFT's own pixel grid, by the phase of its stripes and of its rows. */
#pragma once

#include "station/vision/tft/outline.h"

enum channel {
    CHANNEL_RED,
    CHANNEL_GREEN,
    CHANNEL_BLUE,
    CHANNEL_COUNT,
};

/* From a pixel's middle to that of its stripe of this colour, in pixels. */
static inline double stripe_offset(enum channel channel)
{
    return ((int)channel - CHANNEL_GREEN) / (double)CHANNEL_COUNT;
}

struct lattice {
    struct view view; /* with the first lit pixel at the origin */
    int columns;      /* that are lit, as counted */
    int rows;
};

/*
 * From the white frame, and the view and outline that outline_find gave. False if the stripes
 * cannot be made out. Where the rows cannot, they are taken to be as many as they should.
 */
MUST_CHECK bool lattice_lock(const struct image *white, const struct geometry *geometry,
                             const struct outline *outline, const struct view *rough,
                             struct lattice *lattice);

/*
 * The blur, by how much of the stripes it leaves in the green frame. That is truer than the
 * outline's figure, since a bezel's edge can be sharper than the picture under it.
 */
double lattice_blur_px(const struct image *green, const struct geometry *geometry,
                       const struct view *view);

/*
 * The view of another plain frame, which may have shifted against the white one. `lit` is the
 * stripe that it lights; green for a grey.
 */
struct view lattice_follow(const struct lattice *lattice, const struct image *frame,
                           const struct geometry *geometry, const struct outline *outline,
                           enum channel lit);
