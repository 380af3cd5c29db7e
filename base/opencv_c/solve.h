#pragma once

#include "base/opencv_c/matrix.h"

/*
 * Solves `matrix` x = `right`, where the matrix is square, symmetric and OCV_F64, and the other two
 * are columns. False if the matrix is not positive definite.
 */
OCV_API bool ocv_solve(struct ocv_matrix matrix, struct ocv_matrix right, struct ocv_matrix x);
