/* Spots, lines, misshapen dots and mura, over the whole viewing area. */
#pragma once

#include "station/vision/character/dots.h"

/* Needs "off" and "on". In frames that are `overexposed`, only what is gross is reported. */
void flaws_report(const struct panel *panel, const struct dots *dots, bool overexposed,
                  struct grading *grading);
