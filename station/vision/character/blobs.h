/* The places where two frames differ: between the two checkerboards, one for each working dot. */
#pragma once

#include "base/alloc.h"
#include "station/vision/view.h"

struct blob {
    struct xy px;  /* in the whole frame */
    bool brighter; /* in the first frame */
    float area;
};

struct blobs {
    LIST_OF(struct blob);
};

/*
 * Blobs of about the commonest size, from planes of the same size that were shrunk by `shrink`.
 * The caller frees `items`.
 */
struct blobs blobs_between(const struct plane *first, const struct plane *second, int shrink);
