/* Faulty dots as findings: each character, row or column once, rather than dot by dot. */
#pragma once

#include "station/vision/character/dots.h"

void dot_faults_report(const struct panel *panel, const struct dots *dots,
                       struct findings *findings);

/* Places a finding over a box of dots. */
void finding_cover_dots(struct finding *finding, const struct panel *panel, struct box dots,
                        const char *pattern);
