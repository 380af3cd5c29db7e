/* Grades a TFT from plain pictures. See docs/vision-tft.md. */
#pragma once

#include "station/vision/part.h"

extern const struct part_ops tft_part;
