/* What a character module is told to show. */
#pragma once

#include "limits/font.h"

#define PAGE_MAX_COLUMNS 40
#define PAGE_MAX_ROWS 4
#define PAGE_CUSTOM_GLYPHS 8

struct page {
    uint8_t codes[PAGE_MAX_ROWS][PAGE_MAX_COLUMNS]; /* 0 to 7 show `custom`; others, the ROM */
    struct glyph custom[PAGE_CUSTOM_GLYPHS];
};
