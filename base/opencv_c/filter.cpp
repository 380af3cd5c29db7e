#include "base/opencv_c/filter.h"

#include <opencv2/imgproc.hpp>

#include "base/opencv_c/bridge.hpp"

void ocv_gaussian_blur(ocv_matrix in, ocv_matrix out, double sigma_x_px, double sigma_y_px)
{
    guarded_into(out, [&](cv::Mat &result) {
        cv::Size window(2 * cvRound(2.5 * sigma_x_px) + 1, 2 * cvRound(2.5 * sigma_y_px) + 1);
        cv::GaussianBlur(borrow(in), result, window, sigma_x_px, sigma_y_px, cv::BORDER_REPLICATE);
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

void ocv_median_blur(ocv_matrix in, ocv_matrix out, int size)
{
    guarded_into(out, [&](cv::Mat &result) { cv::medianBlur(borrow(in), result, size); });
}

void ocv_correlate(ocv_matrix in, ocv_matrix part, ocv_matrix out)
{
    guarded_into(out, [&](cv::Mat &result) {
        cv::matchTemplate(borrow(in), borrow(part), result, cv::TM_CCOEFF_NORMED);
    });
}
