#include "base/opencv_c/bridge.hpp"

#include <cstdio>
#include <cstdlib>
#include <mutex>

cv::Mat borrow(const ocv_matrix &view)
{
    static const int depths[] = {CV_8U, CV_16U, CV_16S, CV_32S, CV_32F, CV_64F};
    return {view.height, view.width, CV_MAKETYPE(depths[view.depth], view.channels), view.data,
            view.row_bytes};
}

void check_filled(const cv::Mat &result, const ocv_matrix &view)
{
    if (result.data != view.data)
        throw std::logic_error("an output has the wrong size or type");
}

/* Callers already work on several frames at once, so a second pool of threads only costs. */
void prepare_opencv()
{
    static std::once_flag once;
    std::call_once(once, [] { cv::setNumThreads(0); });
}

void give_up(const char *reason) noexcept
{
    const int station_error = 3;
    std::fprintf(stderr, "lcdqc: image processing failed: %s\n", reason);
    std::exit(station_error);
}
