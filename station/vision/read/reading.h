/* Reads a character module in one photograph, knowing only how many cells it has. */
#pragma once

#include "base/image.h"
#include "limits/page.h"

#define GLYPH_UNKNOWN (-1)

struct read_request {
    int columns; /* up to PAGE_MAX_COLUMNS */
    int rows;    /* up to PAGE_MAX_ROWS */
    const struct font *font;
    const struct xy *corners; /* four, clockwise from the text's top left; NULL to search */
};

struct read_cell {
    struct glyph seen; /* never corrected by the font */
    int code;          /* of the font's glyph that is the same or all but so; or GLYPH_UNKNOWN */
    bool exact;        /* the same, dot for dot */
};

struct reading {
    int columns;
    int rows;
    struct read_cell cells[PAGE_MAX_ROWS][PAGE_MAX_COLUMNS];
    bool negative;
    struct xy corners[4];
    double px_per_dot;
};

/* Bad corners are an input error; a display that cannot be found or made out, a station error. */
MUST_CHECK bool reading_take(struct reading *reading, const struct image *image,
                             const struct read_request *request, struct error *err);
