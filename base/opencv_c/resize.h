#pragma once

#include "base/opencv_c/matrix.h"

/* Bilinear, so for factors within two. `out` has the type of `in` and its own size. */
OCV_API void ocv_resize(struct ocv_matrix in, struct ocv_matrix out);
