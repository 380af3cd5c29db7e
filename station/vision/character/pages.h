/* Two pages of the controller's own glyphs, which catch wrong cell addresses and a wrong font. */
#pragma once

#include "station/vision/character/dots.h"

enum text_page {
    PAGE_ADDRESS,
    PAGE_FONT,
    TEXT_PAGE_COUNT,
};

extern const char *const text_page_names[TEXT_PAGE_COUNT];

/* False if the font has too few glyphs to make one. */
bool text_page_fill(struct page *page, enum text_page which, const struct geometry *geometry,
                    const struct font *font);

/* Reports the cells that show anything else, leaving aside dots already known to be faulty. */
void text_page_check(enum text_page which, const struct image *image, const struct panel *panel,
                     const struct dots *dots, struct findings *findings);
