/* What a display shows, read on a grid that is good to about a dot. */
#pragma once

#include "limits/page.h"
#include "station/vision/text/match.h"

#define GLYPH_UNKNOWN (-1)

struct read_cell {
    struct glyph seen;     /* never corrected by the font */
    struct glyph doubtful; /* the dots that are near halfway between driven and undriven */
    int code;   /* of the font's glyph that is the same or all but so; or GLYPH_UNKNOWN */
    bool exact; /* the same, dot for dot */
};

struct text_reading {
    struct grid grid;
    bool negative;
    struct read_cell cells[PAGE_MAX_ROWS][PAGE_MAX_COLUMNS];

    /* For choosing between readings of one photograph. */
    double merit;         /* about 1 for each clear character; little for clutter */
    double ink;           /* greater in the right polarity, even where undriven cells show */
    double doubt;         /* doubtful dots for each driven one */
    int letters;          /* how many different intricate glyphs are exact */
    int named;            /* how many cells show a glyph of the font, other than a blank */
    int unknown;          /* how many show something else */
    struct cell clearest; /* the one that is most surely a character */
};

/* `error_dots` is how far `start`'s corners are trusted where no character says better. */
void reading_take(struct text_reading *reading, const struct matcher *matcher,
                  const struct grid *start, double error_dots);

/* Whether it is of a dot-matrix display beyond doubt, and not of pins, holes or print. */
bool reading_convinces(const struct text_reading *reading);

/* Whether it is so clear that nothing else need be looked for. */
bool reading_is_sure(const struct text_reading *reading);
