#include "base/opencv_c/resize.h"

#include <opencv2/imgproc.hpp>

#include "base/opencv_c/bridge.hpp"

void ocv_resize(ocv_matrix in, ocv_matrix out)
{
    guarded_into(out, [&](cv::Mat &result) { cv::resize(borrow(in), result, result.size()); });
}

void ocv_shrink(ocv_matrix in, ocv_matrix out)
{
    guarded_into(out, [&](cv::Mat &result) {
        cv::resize(borrow(in), result, result.size(), 0, 0, cv::INTER_AREA);
    });
}

void ocv_remap(ocv_matrix in, ocv_matrix xs, ocv_matrix ys, ocv_matrix out, double outside)
{
    guarded_into(out, [&](cv::Mat &result) {
        cv::remap(borrow(in), result, borrow(xs), borrow(ys), cv::INTER_LINEAR, cv::BORDER_CONSTANT,
                  cv::Scalar::all(outside));
    });
}
