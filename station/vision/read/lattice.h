/* Cells found one after another outward from a seed, before it is known where the display ends. */
#pragma once

#include "station/vision/read/seed.h"

struct found_cell {
    struct cell cell;
    double evidence;
    double contrast;
    double ground;
};

struct lattice {
    struct grid grid; /* cell 0,0 is the seed's */
    bool negative;
    struct {
        LIST_OF(struct found_cell);
    } found;
    double evidence;
};

struct lattice lattice_grow(const struct matcher *matcher, int columns, int rows,
                            const struct seed *seed);
void lattice_free(struct lattice *lattice);

/* Whether the seed is one of the cells found, the same way up. */
bool lattice_has(const struct lattice *lattice, const struct seed *seed);
