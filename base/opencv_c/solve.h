/* Linear algebra on doubles, row by row. */
#pragma once

#include "base/opencv_c/matrix.h"

/*
 * The `x` (`unknowns` long) that brings a x closest to `b` (`equations` long) in least squares.
 * False where the equations do not settle it.
 */
OCV_API MUST_CHECK bool ocv_solve(const double *a, const double *b, int equations, int unknowns,
                                  double *x);
