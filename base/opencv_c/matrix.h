/*
 * The C face of OpenCV's core and imgproc. Callers own all pixels: OpenCV sees them through a
 * borrowed view, and an output must already have its final size and type.
 *
 * No exception gets out. OpenCV throws only when memory runs out or on a bug of the caller's, such
 * as an output of the wrong size; as with base/alloc.h, the program then says so and exits with
 * status 3, through the exit handlers that turn the rails off. Every call runs on its own thread
 * alone, and calls may run side by side.
 */
#pragma once

#include "base/common.h"

#ifdef __cplusplus
#define OCV_API extern "C"
#else
#define OCV_API
#endif

enum ocv_depth {
    OCV_U8,
    OCV_U16,
    OCV_S16,
    OCV_S32,
    OCV_F32,
    OCV_F64,
};

struct ocv_matrix {
    void *data;
    int width;
    int height;
    int channels;
    enum ocv_depth depth;
    size_t row_bytes; /* from one row to the next; 0 where they are packed */
};

#ifndef __cplusplus
/* A view of packed rows. */
static inline struct ocv_matrix ocv_view(const void *data, int width, int height, int channels,
                                         enum ocv_depth depth)
{
    return (struct ocv_matrix){(void *)data, width, height, channels, depth, 0};
}
#endif
