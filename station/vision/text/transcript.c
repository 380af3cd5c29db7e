#include "station/vision/text/transcript.h"

#include <limits.h>
#include <string.h>

#include "base/text/text.h"

/* Where the A00 font departs from ASCII. */
static const struct {
    int code;
    const char *text;
} symbols[] = {{0x5C, "¥"}, {0x7E, "→"}, {0x7F, "←"}, {0xFF, "█"}};

void transcript_text(const struct text_reading *reading, int row, char out[TRANSCRIPT_ROW_SIZE])
{
    *out = '\0';
    for (int column = 0; column < reading->grid.columns; column++) {
        int code = reading->cells[row][column].code;
        char ascii[] = {(char)(code >= ' ' && code <= '~' ? code : '?'), '\0'};
        const char *text = ascii;
        for (size_t i = 0; i < COUNT_OF(symbols); i++)
            if (symbols[i].code == code)
                text = symbols[i].text;
        text_append(out, TRANSCRIPT_ROW_SIZE, "%s", text);
    }
}

void transcript_dots(const struct text_reading *reading, int dot_row, char out[TRANSCRIPT_ROW_SIZE])
{
    const struct read_cell *cells = reading->cells[dot_row / GLYPH_HEIGHT];
    for (int column = 0; column < reading->grid.columns; column++)
        for (int x = 0; x < GLYPH_WIDTH; x++)
            *out++ = glyph_dot(&cells[column].seen, x, dot_row % GLYPH_HEIGHT) ? '1' : '0';
    *out = '\0';
}

/* Takes one character off the text. False if the font cannot draw it. */
static bool take_code(const char **text, const struct font *font, int *code)
{
    for (size_t i = 0; i < COUNT_OF(symbols); i++) {
        if (text_starts_with(*text, symbols[i].text)) {
            *text += strlen(symbols[i].text);
            *code = symbols[i].code;
            return font_glyph(font, (uint8_t)*code) != NULL;
        }
    }
    uint8_t byte = (uint8_t) * (*text)++;
    *code = byte == '?' ? GLYPH_UNKNOWN : byte;
    return byte <= '~' && font_glyph(font, byte) != NULL;
}

bool expectation_parse(struct expectation *expectation, const char *text,
                       const struct read_request *request, struct error *err)
{
    int rows = 1;
    for (const char *bar = text; (bar = strchr(bar, '|')); bar++)
        rows++;
    if (rows != request->rows)
        return error_set(err, ERROR_INPUT,
                         "the display has %d row%s, not %d: put one | between rows", request->rows,
                         request->rows == 1 ? "" : "s", rows);
    for (int row = 0; row < rows; row++, text += *text == '|') {
        for (int column = 0; column < request->columns; column++) {
            int *code = &expectation->codes[row][column];
            *code = ' ';
            if (*text && *text != '|' && !take_code(&text, request->font, code))
                return error_set(err, ERROR_INPUT,
                                 "character %d of row %d is not in the font: write ? for it",
                                 column + 1, row + 1);
        }
        if (*text && *text != '|')
            return error_set(err, ERROR_INPUT, "row %d is longer than the display's %d characters",
                             row + 1, request->columns);
    }
    return true;
}

static const struct glyph *closest_form(const struct font *font, int code, const struct glyph *seen)
{
    const struct glyph *closest = seen;
    int least = INT_MAX;
    for (size_t i = 0; i < font->count; i++) {
        int differences = 0;
        for (int y = 0; y < GLYPH_HEIGHT; y++)
            differences += __builtin_popcount(font->items[i].glyph.rows[y] ^ seen->rows[y]);
        if (font->items[i].code == code && differences < least) {
            least = differences;
            closest = &font->items[i].glyph;
        }
    }
    return closest;
}

struct wrong_dots expectation_check(const struct expectation *expectation,
                                    const struct text_reading *reading, const struct font *font)
{
    struct wrong_dots wrong = {0};
    for (int i = 0; i < reading->grid.rows * reading->grid.columns; i++) {
        int column = i % reading->grid.columns, row = i / reading->grid.columns;
        const struct glyph *seen = &reading->cells[row][column].seen;
        const struct glyph *wanted = closest_form(font, expectation->codes[row][column], seen);
        for (int y = 0; y < GLYPH_HEIGHT; y++)
            for (int x = 0; x < GLYPH_WIDTH; x++)
                if (glyph_dot(seen, x, y) != glyph_dot(wanted, x, y))
                    *LIST_APPEND(&wrong) = (struct wrong_dot){
                        column * GLYPH_WIDTH + x, row * GLYPH_HEIGHT + y, glyph_dot(seen, x, y)};
    }
    return wrong;
}
