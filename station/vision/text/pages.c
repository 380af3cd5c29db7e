#include "station/vision/text/pages.h"

#include <math.h>

#include "base/text/text.h"

#define FIRST_PRINTED 0x21
#define CODE_COUNT 256
#define FIRST_LETTER 'A'
#define LAST_DIGIT '9'
#define DOUBT 0.15f /* a dot this near to halfway counts for neither state */

const char *const text_page_names[TEXT_PAGE_COUNT] = {"address", "font"};

/* Where the ROMs of these controllers differ: the yen sign, the arrows and the upper half. */
static bool tells_roms_apart(int code)
{
    return code == '\\' || code > '}';
}

/*
 * The address page counts on from "A" through the codes that every ROM shares. The font page has
 * the telling codes first, and then counts back from "9", so that the two overlap last.
 */
static size_t list_codes(enum text_page which, const struct font *font, uint8_t *codes)
{
    size_t count = 0;
    for (int code = FIRST_PRINTED; which == PAGE_FONT && code < CODE_COUNT; code++)
        if (tells_roms_apart(code) && font_glyph(font, (uint8_t)code))
            codes[count++] = (uint8_t)code;
    for (int i = 0; i < CODE_COUNT; i++) {
        uint8_t code = (uint8_t)(which == PAGE_FONT ? LAST_DIGIT - i : FIRST_LETTER + i);
        if (code >= FIRST_PRINTED && !tells_roms_apart(code) && font_glyph(font, code))
            codes[count++] = code;
    }
    return count;
}

bool text_page_fill(struct page *page, enum text_page which, const struct geometry *geometry,
                    const struct font *font)
{
    uint8_t codes[CODE_COUNT];
    size_t count = font ? list_codes(which, font, codes) : 0, next = 0;
    for (int row = 0; count && row < geometry->rows && row < PAGE_MAX_ROWS; row++)
        for (int column = 0; column < geometry->columns && column < PAGE_MAX_COLUMNS; column++)
            page->codes[row][column] = codes[next++ % count];
    return count > 0;
}

/* A cell as it was seen; only the dots in `known` tell. */
struct sight {
    struct glyph driven;
    struct glyph known;
};

static struct sight look_at(const struct plane *drives, struct box cell)
{
    struct sight sight = {0};
    for (int y = 0; y < GLYPH_HEIGHT; y++) {
        for (int x = 0; x < GLYPH_WIDTH; x++) {
            float drive = plane_row(drives, cell.top + y)[cell.left + x];
            sight.known.rows[y] =
                (uint8_t)(sight.known.rows[y] << 1 | (fabsf(drive - 0.5f) > DOUBT));
            sight.driven.rows[y] = (uint8_t)(sight.driven.rows[y] << 1 | (drive > 0.5f));
        }
    }
    return sight;
}

static bool could_be(const struct sight *sight, const struct glyph *glyph)
{
    for (int y = 0; y < GLYPH_HEIGHT; y++)
        if ((sight->driven.rows[y] ^ glyph->rows[y]) & sight->known.rows[y])
            return false;
    return true;
}

/* The code that the cell shows, `wanted` before any other; -1 if the font has no such glyph. */
static int read_cell(const struct sight *sight, const struct font *font, uint8_t wanted)
{
    int code = -1;
    for (size_t i = 0; i < font->count; i++)
        if (code != wanted && could_be(sight, &font->items[i].glyph))
            code = font->items[i].code;
    return code;
}

struct misprint {
    int count;
    int foreign; /* cells that show no glyph of the font */
    int telling;
    struct box first;
    int wanted;
    int shown;
};

static struct misprint compare(const struct page *page, const struct plane *drives,
                               const struct geometry *layout, const struct font *font)
{
    struct misprint misprint = {0};
    for (int row = 0; row < layout->rows && row < PAGE_MAX_ROWS; row++) {
        for (int column = 0; column < layout->columns && column < PAGE_MAX_COLUMNS; column++) {
            struct box cell = {column * GLYPH_WIDTH, row * GLYPH_HEIGHT, GLYPH_WIDTH, GLYPH_HEIGHT};
            struct sight sight = look_at(drives, cell);
            uint8_t wanted = page->codes[row][column];
            int shown = read_cell(&sight, font, wanted);
            if (shown == wanted)
                continue;
            if (!misprint.count)
                misprint = (struct misprint){.first = cell, .wanted = wanted, .shown = shown};
            misprint.count++;
            misprint.foreign += shown < 0;
            misprint.telling += tells_roms_apart(wanted);
        }
    }
    return misprint;
}

void text_page_check(enum text_page which, const struct plane *drives,
                     const struct geometry *layout, const struct font *font,
                     struct findings *findings)
{
    struct page page = {0};
    text_page_fill(&page, which, layout, font);
    struct misprint misprint = compare(&page, drives, layout, font);

    /* The font's own glyphs in the wrong cells are a fault of addressing, not another font. */
    bool other_font = misprint.foreign * 2 > misprint.count || misprint.telling == misprint.count;
    enum finding_kind kind = other_font ? FINDING_WRONG_FONT : FINDING_WRONG_PICTURE;
    if (!misprint.count || findings_have(findings, kind) ||
        findings_have(findings, FINDING_WRONG_PICTURE))
        return;
    struct finding *finding =
        findings_add(findings, kind, "character %d of line %d shows ",
                     misprint.first.left / GLYPH_WIDTH, misprint.first.top / GLYPH_HEIGHT);
    if (misprint.shown < 0)
        TEXT_APPEND(finding->detail, "another glyph for code 0x%02X", misprint.wanted);
    else
        TEXT_APPEND(finding->detail, "code 0x%02X for 0x%02X", misprint.shown, misprint.wanted);
    if (misprint.count > 1)
        TEXT_APPEND(finding->detail, "; %d characters are wrong", misprint.count);
    finding_cover_dots(finding, layout, misprint.first, text_page_names[which]);
}
