/* Neighbourhood filters. `out` is like `in` and may be it. Edges are mirrored; sizes are odd. */
#pragma once

#include "base/opencv_c/matrix.h"

enum ocv_morphology {
    OCV_ERODE,  /* the least value in the window */
    OCV_DILATE, /* the greatest */
    OCV_OPEN,   /* takes out bright things smaller than the window */
    OCV_CLOSE,  /* takes out dark ones */
};

/* Edges are repeated, and the window reaches 2.5 sigmas. */
OCV_API void ocv_gaussian_blur(struct ocv_matrix in, struct ocv_matrix out, double sigma_x_px,
                               double sigma_y_px);

/* The window's mean. */
OCV_API void ocv_box_blur(struct ocv_matrix in, struct ocv_matrix out, int width, int height);

/* Over a rectangular window. */
OCV_API void ocv_morph(struct ocv_matrix in, struct ocv_matrix out, enum ocv_morphology operation,
                       int width, int height);

/* Edges are repeated. A window of more than 5 pixels a side needs OCV_U8. */
OCV_API void ocv_median_blur(struct ocv_matrix in, struct ocv_matrix out, int size);

/*
 * The correlation, from -1 to 1, of `part` with each place in `in` that can hold it. `out` is
 * OCV_F32, with one pixel for each such place.
 */
OCV_API void ocv_correlate(struct ocv_matrix in, struct ocv_matrix part, struct ocv_matrix out);
