#include "limits/font.h"

#include <string.h>

#include "base/embedded.h"
#include "base/table/table.h"
#include "base/text/text.h"

static bool read_entry(struct row row, struct font_entry *entry, struct error *err)
{
    entry->code = (uint8_t)strtoul(row_text(row, "code"), NULL, 16);
    for (int y = 0; y < GLYPH_HEIGHT; y++) {
        char column[8];
        TEXT_FORMAT(column, "row%d", y);
        const char *dots = row_text(row, column);
        if (strlen(dots) != GLYPH_WIDTH)
            return row_error(row, err, "%s must have %d dots", column, GLYPH_WIDTH);
        for (int x = 0; x < GLYPH_WIDTH; x++)
            entry->glyph.rows[y] = (uint8_t)(entry->glyph.rows[y] << 1 | (dots[x] == '#'));
    }
    return true;
}

struct font *font_open(const char *name, struct error *err)
{
    char path[64];
    TEXT_FORMAT(path, "fonts/%s.csv", name);
    const struct embedded_file *file = embedded_find(limits_files, path);
    if (!file) {
        error_format(err, ERROR_INPUT, "there is no font '%s'; the usual one is A00", name);
        return NULL;
    }
    const struct table_format format = {.required = (const char *const[]){"code", NULL}};
    struct table *table = table_parse(path, file->start, embedded_size(file), &format, err);
    struct font *font = table ? xcalloc(1, sizeof *font) : NULL;
    for (size_t i = 0; font && i < table_row_count(table); i++)
        if (!read_entry(table_row(table, i), LIST_APPEND(font), err)) {
            font_close(font);
            font = NULL;
        }
    table_close(table);
    return font;
}

void font_close(struct font *font)
{
    if (font)
        free(font->items);
    free(font);
}

const struct glyph *font_glyph(const struct font *font, uint8_t code)
{
    for (size_t i = 0; i < font->count; i++)
        if (font->items[i].code == code)
            return &font->items[i].glyph;
    return NULL;
}
