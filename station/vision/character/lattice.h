/*
 * Fits a grid of character cells to a checkerboard's blobs. It starts in their midst and grows
 * outward, so it follows a lens's distortion and needs neither the corners nor a count of cells.
 */
#pragma once

#include "station/vision/character/blobs.h"

struct lattice_dot {
    int column; /* in dots, from the first cell that shows any */
    int row;
    struct xy px;
};

struct lattice {
    LIST_OF(struct lattice_dot);
    struct geometry layout; /* with the cells that were seen, and the dots' pitch as it is */
    struct view view;
};

/*
 * Millimetres follow from `geometry`'s cell pitch. `even_brighter` settles a tie between two
 * placings, as where a cell's first row is dead. On success the caller frees `items`.
 * The blobs are moved, to undo any shift between the two checkerboards.
 */
MUST_CHECK bool lattice_fit(struct lattice *lattice, struct blobs *blobs,
                            const struct geometry *geometry, bool even_brighter, int width,
                            int height);

/* Counts the dots from a cell this far before the first, and fits the view again. */
MUST_CHECK bool lattice_move(struct lattice *lattice, int cells_across, int cells_down);
