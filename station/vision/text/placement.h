/* Which cells of a found grid are the display, when its text does not fill it. */
#pragma once

#include "station/vision/text/photo.h"
#include "station/vision/view/finder.h"

/* The top left cell: of the display that holds the text and is best centred in its window. */
struct cell placement_find(const struct photo *photo, const struct found_grid *found);
