#include "base/opencv_c/solve.h"

#include "base/opencv_c/bridge.hpp"

bool ocv_solve(ocv_matrix matrix, ocv_matrix right, ocv_matrix x)
{
    bool solved = false;
    guarded_into(x, [&](cv::Mat &result) {
        // cv::solve takes a short cut for small matrices, which does not notice a singular one.
        cv::Mat factors = borrow(matrix).clone();
        borrow(right).copyTo(result);
        solved = cv::Cholesky(factors.ptr<double>(), factors.step, factors.rows,
                              result.ptr<double>(), result.step, 1);
    });
    return solved;
}
