#include "base/opencv_c/resize.h"

#include <opencv2/imgproc.hpp>

#include "base/opencv_c/bridge.hpp"

void ocv_resize(ocv_matrix in, ocv_matrix out)
{
    guarded_into(out, [&](cv::Mat &result) { cv::resize(borrow(in), result, result.size()); });
}
