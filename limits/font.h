/* A controller's character ROM, from limits/fonts/NAME.csv. */
#pragma once

#include "base/alloc.h"
#include "base/error.h"
#include "limits/geometry.h"

/* Rows from the top; bit 4 is the leftmost dot. */
struct glyph {
    uint8_t rows[GLYPH_HEIGHT];
};

struct font_entry {
    uint8_t code;
    struct glyph glyph;
};

/* Real panels draw a few codes in a second form, so a code may have several entries. */
struct font {
    LIST_OF(struct font_entry);
};

/* A built-in font, such as "A00". */
MUST_CHECK struct font *font_open(const char *name, struct error *err);
void font_close(struct font *font);

/* The code's first form, or NULL if the font does not say how it is drawn. */
const struct glyph *font_glyph(const struct font *font, uint8_t code);

static inline bool glyph_dot(const struct glyph *glyph, int x, int y)
{
    return glyph->rows[y] >> (GLYPH_WIDTH - 1 - x) & 1;
}
