/* Which dots of a fitted display are driven. */
#pragma once

#include "station/vision/text/panel.h"

/*
 * Row by row over the whole display: 0 for a dot like its undriven neighbours, 1 for one like the
 * driven ones. The matched glyphs only teach what those two look like; each dot is then judged by
 * its own light. The caller frees the plane.
 */
struct plane *dots_measure(const struct photo *photo, const struct panel *panel);
