/* Spots, lines, misshapen dots and mura, over the whole viewing area. */
#pragma once

#include "station/vision/character/edges.h"

/* Needs "off", and the edges of "on". Of poor or `overexposed` frames, it reports what is gross. */
void flaws_inspect(const struct panel *panel, const struct dots *dots,
                   const struct cell_edges *edges, bool overexposed, struct grading *grading);
