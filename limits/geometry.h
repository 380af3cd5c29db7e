/* A module's glass. Millimetres run from the active area's top left as it is read, y down. */
#pragma once

#include "base/common.h"

#define GLYPH_WIDTH 5
#define GLYPH_HEIGHT 8

struct xy {
    double x;
    double y;
};

struct geometry {
    bool color_stripes; /* each dot is three upright stripes, red, green and blue, with gray levels
                         */
    bool negative;      /* a driven dot is brighter than its ground, as on a TFT */
    int columns;        /* character cells, or a TFT's pixels */
    int rows;
    int cell_columns; /* dots to a cell: 1 on a TFT, and all of them on a graphic display */
    int cell_rows;
    struct xy active_mm;
    struct xy view_mm; /* centred on the active area; on a TFT, equal to it */
    struct xy dot_mm;  /* with stripes, a whole pixel */
    struct xy dot_pitch_mm;
    struct xy cell_pitch_mm; /* on a TFT, equal to the dot pitch */
};

/* Whether its dots stand in cells of one glyph each. */
static inline bool geometry_has_characters(const struct geometry *geometry)
{
    return geometry->cell_columns == GLYPH_WIDTH && geometry->cell_rows == GLYPH_HEIGHT;
}

/* How many parts of a dot are driven separately. */
static inline int geometry_stripes(const struct geometry *geometry)
{
    return geometry->color_stripes ? 3 : 1;
}

/* Dots across and down the whole display. */
int geometry_dot_columns(const struct geometry *geometry);
int geometry_dot_rows(const struct geometry *geometry);

struct xy geometry_dot_centre(const struct geometry *geometry, int column, int row);

/* The viewing area's top left corner, at or before the origin. */
struct xy geometry_view_origin(const struct geometry *geometry);
