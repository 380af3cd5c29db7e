/* The grader's part for character modules. docs/vision.md gives the method. */
#pragma once

#include "station/vision/part.h"

extern const struct part_ops character_part;
