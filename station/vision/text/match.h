/* Finding a cell exactly, by the pattern of dots that best explains what is there. */
#pragma once

#include "limits/font.h"
#include "station/vision/text/photo.h"
#include "station/vision/view/align.h"
#include "station/vision/view/finder.h"

/* Searches go in steps of a third of a dot, and reach at most this many either way. */

#define MATCH_MAX_REACH 5

/* A cell with a ring of gap around it, sampled at those steps from the ring's centre line. */
#define MATCH_WIDTH CELL_SAMPLES(GLYPH_WIDTH)
#define MATCH_HEIGHT CELL_SAMPLES(GLYPH_HEIGHT)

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

/* A grid of characters in this picture, still to be placed. */
struct grid match_grid_shape(const struct image *image, int columns, int rows);

/* A match much fainter than `ink_contrast` counts for little: it may be dust, or the gaps' lines.
 */
void match_add_landmarks(const struct match *match, const struct grid *grid, struct cell cell,
                         double ink_contrast, struct landmarks *landmarks);

/* For grid_find, whose context is then a `struct matcher`. */
cell_matcher match_any_glyph;
