/* Faulty dots as findings: each character, row or column once, rather than dot by dot. */
#pragma once

#include "station/vision/dots/dots.h"

void dot_faults_report(const struct panel *panel, const struct dots *dots,
                       struct findings *findings);
