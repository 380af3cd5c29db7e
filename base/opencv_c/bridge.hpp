/* For the shim's own sources: views as cv::Mat, and the wall that stops exceptions. */
#pragma once

#include <opencv2/core.hpp>

#include "base/opencv_c/matrix.h"

cv::Mat borrow(const ocv_matrix &view);

/* Throws if OpenCV, finding the output's size or type wrong, wrote somewhere else. */
void check_filled(const cv::Mat &result, const ocv_matrix &view);

void prepare_opencv();
[[noreturn]] void give_up(const char *reason) noexcept;

/* Every exported function's body runs inside this. */
template <typename Work> auto guarded(Work work) noexcept
{
    try {
        prepare_opencv();
        return work();
    } catch (const std::exception &exception) {
        give_up(exception.what());
    } catch (...) {
        give_up("unknown cause");
    }
}

/* As guarded, for work that fills the cv::Mat that it is given. */
template <typename Work> void guarded_into(const ocv_matrix &out, Work work) noexcept
{
    guarded([&] {
        cv::Mat result = borrow(out);
        work(result);
        check_filled(result, out);
    });
}
