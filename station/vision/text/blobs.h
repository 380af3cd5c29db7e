/* Patches of ink about the size of a character, in a photograph shrunk until dots run together. */
#pragma once

#include "base/alloc.h"
#include "station/vision/text/photo.h"

#define BLOB_DIRECTIONS 16

/* In the pixels of the whole photograph. */
struct blob {
    struct xy centre;
    double size; /* the longer side of its box */
    double contrast;
    float extents[BLOB_DIRECTIONS];
};

struct blobs {
    LIST_OF(struct blob); /* from left to right */
};

/* Those 8 to 40 pixels tall once shrunk by `shrink`: bright ones if `negative`, else dark. */
struct blobs blobs_find(const struct photo *photo, double shrink, bool negative);

/* From side to side along a direction. */
double blob_extent(const struct blob *blob, struct xy direction);
