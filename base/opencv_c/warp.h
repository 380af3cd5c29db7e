/*
 * Resampling. `out` has the type of `in` and its own size. A pixel's centre is at whole
 * coordinates, and beyond its edges `in` repeats its outermost pixels. Warps and maps place samples
 * to 1/32 of a pixel, in pictures of under 32,767 pixels a side.
 */
#pragma once

#include "base/opencv_c/matrix.h"

enum ocv_sampling {
    OCV_NEAREST,
    OCV_LINEAR,
    OCV_CUBIC,
    OCV_AREA, /* the mean of what a pixel covers: for shrinking with ocv_resize */
};

OCV_API void ocv_resize(struct ocv_matrix in, struct ocv_matrix out, enum ocv_sampling sampling);

/* `out_to_in` is a homography, row by row. */
OCV_API void ocv_warp(struct ocv_matrix in, struct ocv_matrix out, const double out_to_in[9],
                      enum ocv_sampling sampling);

/* The maps are OCV_F32 of the size of `out`, and say where in `in` each of its pixels lies. */
OCV_API void ocv_remap(struct ocv_matrix in, struct ocv_matrix out, struct ocv_matrix map_x,
                       struct ocv_matrix map_y, enum ocv_sampling sampling);
