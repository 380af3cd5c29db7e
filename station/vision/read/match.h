/* Finding a cell exactly, by the pattern of dots that best explains what is there. */
#pragma once

#include "limits/font.h"
#include "station/vision/read/grid.h"

/* Searches go in steps of a third of a dot, and reach at most this many either way. */
#define MATCH_STEPS_PER_DOT 3
#define MATCH_MAX_REACH 5

/* A cell with a ring of gap around it, sampled at those steps from the ring's centre line. */
#define MATCH_WIDTH ((GLYPH_WIDTH + 1) * MATCH_STEPS_PER_DOT + 1)
#define MATCH_HEIGHT ((GLYPH_HEIGHT + 1) * MATCH_STEPS_PER_DOT + 1)

struct matcher {
    const struct photo *photo;
    const struct font *font;
    bool negative; /* driven dots are the bright ones */
};

struct match {
    struct axes axes; /* moved onto the cell */
    struct glyph glyph;
    bool known;      /* the glyph is the font's or a checkerboard, not one made to fit */
    double fit;      /* 0 or less for what chance gives, about 1 for a clear character */
    double contrast; /* of the glyph's dots over the rest, in codes */
    double ground;   /* the level of the rest */
    float ink[MATCH_HEIGHT][MATCH_WIDTH]; /* levels, negated unless the display is negative */
};

void match_cell(const struct matcher *matcher, const struct axes *axes, int reach,
                struct match *match);

/* How surely this is a cell of a display: the fit, less for shapes that clutter has too. */
double match_evidence(const struct match *match);

/* Whether every dot looks alike and apart from the gaps: all driven, or undriven but visible. */
bool match_is_block(const struct match *match);

int glyph_dot_count(const struct glyph *glyph);
