/* Photographs of character modules, drawn: a lit window in a bezel on a cluttered bench. */
#pragma once

#include "base/image/image.h"
#include "limits/page.h"

struct drawn_photo {
    int columns;
    int rows;
    struct glyph cells[PAGE_MAX_ROWS][PAGE_MAX_COLUMNS];
    bool negative;
    double px_per_dot;
    double aspect;      /* a dot's height over its width */
    struct xy gap_dots; /* between cells */
    double margin_dots; /* between the cells and the bezel */
    double undriven;    /* how much an undriven dot shows, from 0 to 1 */
    double angle_deg;   /* clockwise */
    struct xy keystone; /* how much smaller things are half the display's width right, and down */
    double blur_dots;   /* sigma */
    double noise;       /* sigma, in codes */
    double glare;       /* the share of white that a reflection adds below its slanting edge */
    double shadow;      /* the darkness of a dot's shadow, as a share of the dot's */
    struct xy shadow_dots; /* from a dot to its shadow */
    bool without_module;   /* the bench alone */
    uint64_t seed;         /* of the clutter and the noise */
};

/* An ordinary positive module seen straight on, showing "ROW|ROW". */
struct drawn_photo drawn_photo_of(int columns, int rows, const char *text, const struct font *font);

/* Shows the glyph in every cell. */
void drawn_photo_fill(struct drawn_photo *photo, struct glyph glyph);

/* Turns one dot, counted over the whole display, from driven to undriven or back. */
void drawn_photo_flip_dot(struct drawn_photo *photo, int column, int row);

/* Also gives the cells' corners, each off by up to `slack_dots` each way. */
struct image *drawn_photo_render(const struct drawn_photo *photo, double slack_dots,
                                 struct xy corners[4]);
