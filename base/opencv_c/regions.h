/* Connected regions of a mask: OCV_U8, one channel, set where it is not 0. */
#pragma once

#include "base/opencv_c/matrix.h"

struct ocv_region {
    int left;
    int top;
    int width;
    int height;
    int area_px;
    double centre_x;
    double centre_y;
};

/*
 * Numbers the 8-connected regions from 1 in `labels` (OCV_S32; 0 is the ground) and returns how
 * many there are. Region n is (*regions)[n - 1]; the caller frees the array.
 */
OCV_API size_t ocv_label_regions(struct ocv_matrix mask, struct ocv_matrix labels,
                                 struct ocv_region **regions);
