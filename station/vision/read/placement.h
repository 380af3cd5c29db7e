/* Which cells of a lattice are the display, when its text does not fill it. */
#pragma once

#include "station/vision/read/lattice.h"

/* The top left cell: of the display that holds the text and is best centred in its window. */
struct cell placement_find(const struct photo *photo, const struct lattice *lattice);
