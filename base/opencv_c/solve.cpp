#include "base/opencv_c/solve.h"

#include "base/opencv_c/bridge.hpp"

bool ocv_solve(const double *a, const double *b, int equations, int unknowns, double *x)
{
    if (equations < unknowns)
        return false;
    return guarded([&] {
        cv::Mat left(equations, unknowns, CV_64F, const_cast<double *>(a));
        cv::Mat right(equations, 1, CV_64F, const_cast<double *>(b));
        cv::Mat answer(unknowns, 1, CV_64F, x);
        int method = equations == unknowns ? cv::DECOMP_LU : cv::DECOMP_QR;
        return cv::solve(left, right, answer, method) && cv::checkRange(answer);
    });
}
