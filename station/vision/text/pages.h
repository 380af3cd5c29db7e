/* Two pages of the controller's own glyphs, which catch wrong cell addresses and a wrong font. */
#pragma once

#include "station/vision/part.h"

enum text_page {
    PAGE_ADDRESS,
    PAGE_FONT,
    TEXT_PAGE_COUNT,
};

extern const char *const text_page_names[TEXT_PAGE_COUNT];

/* False if the font has too few glyphs to make one. */
bool text_page_fill(struct page *page, enum text_page which, const struct geometry *geometry,
                    const struct font *font);

/*
 * Reports the cells that show anything else. `drives` has each dot, from 0 for an undriven one to 1
 * for a driven one, or NaN for one that cannot tell.
 */
void text_page_check(enum text_page which, const struct plane *drives,
                     const struct geometry *layout, const struct font *font,
                     struct findings *findings);
