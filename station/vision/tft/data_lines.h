/* Tests each of a TFT's 24 data lines, DB0 (B0) to DB23 (R7), by one picture. */
#pragma once

#include "station/vision/grader.h"
#include "station/vision/tft/cells.h"

#define DATA_LINES_PATTERN "data_lines"

/* Whether the panel has room for the picture. */
bool data_lines_fit(const struct geometry *geometry);

/*
 * Two patches to each line, each a checkerboard of two colours that differ in that line alone. The
 * other lines are low in one patch where they are high in the other.
 */
struct image *data_lines_picture(const struct geometry *geometry);

/* Appends a finding for each faulty line. False if the frame is too noisy to show the lowest. */
MUST_CHECK bool data_lines_judge(const struct cells *cells, struct findings *findings);
