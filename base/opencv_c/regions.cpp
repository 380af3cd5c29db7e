#include "base/opencv_c/regions.h"

#include <cstdlib>

#include <opencv2/imgproc.hpp>

#include "base/opencv_c/bridge.hpp"

size_t ocv_label_regions(ocv_matrix mask, ocv_matrix labels, ocv_region **regions)
{
    size_t count = 0;
    guarded_into(labels, [&](cv::Mat &result) {
        cv::Mat_<int> boxes;
        cv::Mat_<double> centres;
        int found = cv::connectedComponentsWithStats(borrow(mask), result, boxes, centres);
        *regions = static_cast<ocv_region *>(std::calloc(size_t(found), sizeof(ocv_region)));
        if (!*regions)
            throw std::bad_alloc();
        for (int n = 1; n < found; n++)
            (*regions)[count++] = {boxes(n, cv::CC_STAT_LEFT),
                                   boxes(n, cv::CC_STAT_TOP),
                                   boxes(n, cv::CC_STAT_WIDTH),
                                   boxes(n, cv::CC_STAT_HEIGHT),
                                   boxes(n, cv::CC_STAT_AREA),
                                   centres(n, 0),
                                   centres(n, 1)};
    });
    return count;
}
