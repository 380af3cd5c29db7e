/* Moving pixels. `out` has the type of `in` and its own size. */
#pragma once

#include "base/opencv_c/matrix.h"

/* Bilinear: for enlarging, and for shrinking by less than two. */
OCV_API void ocv_resize(struct ocv_matrix in, struct ocv_matrix out);

/* Each pixel of `out` is the mean of those that it covers. */
OCV_API void ocv_shrink(struct ocv_matrix in, struct ocv_matrix out);

/*
 * Each pixel of `out` is `in` at that pixel's place in `xs` and `ys` (OCV_F32), bilinearly. Beyond
 * `in` it is `outside`. No side may have more than 32766 pixels.
 */
OCV_API void ocv_remap(struct ocv_matrix in, struct ocv_matrix xs, struct ocv_matrix ys,
                       struct ocv_matrix out, double outside);
