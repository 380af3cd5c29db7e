#include "base/opencv_c/warp.h"

#include <opencv2/imgproc.hpp>

#include "base/opencv_c/bridge.hpp"

static const int samplings[] = {cv::INTER_NEAREST, cv::INTER_LINEAR, cv::INTER_CUBIC,
                                cv::INTER_AREA};

void ocv_resize(ocv_matrix in, ocv_matrix out, ocv_sampling sampling)
{
    guarded_into(out, [&](cv::Mat &result) {
        cv::resize(borrow(in), result, result.size(), 0, 0, samplings[sampling]);
    });
}

void ocv_warp(ocv_matrix in, ocv_matrix out, const double out_to_in[9], ocv_sampling sampling)
{
    guarded_into(out, [&](cv::Mat &result) {
        cv::warpPerspective(borrow(in), result, cv::Matx33d(out_to_in), result.size(),
                            samplings[sampling] | cv::WARP_INVERSE_MAP, cv::BORDER_REPLICATE);
    });
}

void ocv_remap(ocv_matrix in, ocv_matrix out, ocv_matrix map_x, ocv_matrix map_y,
               ocv_sampling sampling)
{
    guarded_into(out, [&](cv::Mat &result) {
        cv::remap(borrow(in), result, borrow(map_x), borrow(map_y), samplings[sampling],
                  cv::BORDER_REPLICATE);
    });
}
