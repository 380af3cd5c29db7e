#include "base/opencv_c/filter.h"

#include <opencv2/imgproc.hpp>

#include "base/opencv_c/bridge.hpp"

void ocv_gaussian_blur(ocv_matrix in, ocv_matrix out, double sigma_x_px, double sigma_y_px)
{
    guarded_into(out, [&](cv::Mat &result) {
        cv::GaussianBlur(borrow(in), result, {}, sigma_x_px, sigma_y_px);
    });
}

void ocv_box_blur(ocv_matrix in, ocv_matrix out, int width, int height)
{
    guarded_into(out, [&](cv::Mat &result) { cv::blur(borrow(in), result, {width, height}); });
}

void ocv_morph(ocv_matrix in, ocv_matrix out, ocv_morphology operation, int width, int height)
{
    static const int operations[] = {cv::MORPH_ERODE, cv::MORPH_DILATE, cv::MORPH_OPEN,
                                     cv::MORPH_CLOSE};
    guarded_into(out, [&](cv::Mat &result) {
        cv::morphologyEx(borrow(in), result, operations[operation],
                         cv::Mat::ones(height, width, CV_8U));
    });
}
