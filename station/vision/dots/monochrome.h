/* The grader's part for monochrome displays, with any grid of cells and dots. docs/vision.md gives
 * the method. */
#pragma once

#include "station/vision/part.h"

extern const struct part_ops monochrome_part;
