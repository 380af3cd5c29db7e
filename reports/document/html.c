#include <glib.h>
#include <stdarg.h>
#include <string.h>

#include "base/embedded.h"
#include "base/text/text.h"
#include "reports/charts/charts.h"
#include "reports/document/writers.h"

#define COLOR_SIZE 8

static const char *const tone_classes[TONE_COUNT] = {"plain", "muted", "good", "warn", "bad"};

static void add_escaped(struct bytes *out, const char *text)
{
    char *escaped = g_markup_escape_text(text, -1);
    bytes_add_text(out, escaped);
    g_free(escaped);
}

/* Adds the named line of parts.html, with a string for each {text} and {raw}, else a double. */
static void add(struct bytes *out, const char *part, ...)
{
    char name[32];
    TEXT_FORMAT(name, "<!--%s-->", part);
    const char *at = strstr(embedded_text(reports_files, "document/parts.html"), name);
    at += strlen(name);
    va_list values;
    va_start(values, part);
    for (;; at = strchr(at, '}') + 1) {
        size_t plain = strcspn(at, "{\n");
        bytes_add(out, at, plain);
        at += plain;
        if (g_str_has_prefix(at, "{text}"))
            add_escaped(out, va_arg(values, const char *));
        else if (g_str_has_prefix(at, "{raw}"))
            bytes_add_text(out, va_arg(values, const char *));
        else if (g_str_has_prefix(at, "{number}"))
            bytes_printf(out, "%.5g", va_arg(values, double));
        else
            break;
    }
    va_end(values);
    if (*part == '/')
        bytes_add_text(out, "\n");
}

static const char *color_text(uint32_t color, char text[COLOR_SIZE])
{
    text_format(text, COLOR_SIZE, "#%06x", color);
    return color == INK_NONE ? "none" : text;
}

static void add_shape(struct bytes *out, const struct shape *shape)
{
    static const char *const anchors[] = {"start", "middle", "end"};
    char fill[COLOR_SIZE], stroke[COLOR_SIZE];
    if (shape->kind == SHAPE_TEXT) {
        const struct lettering *lettering = &shape->lettering;
        add(out, "text", shape->x, shape->y, lettering->size, color_text(lettering->color, fill),
            anchors[lettering->anchor], lettering->bold ? "bold" : "normal", shape->text);
        return;
    }
    struct bytes paint = {0};
    add(&paint, "paint", color_text(shape->fill, fill), color_text(shape->pen.color, stroke),
        shape->pen.width, shape->pen.dashed ? "3 2" : "none");
    if (shape->kind == SHAPE_CIRCLE)
        add(out, "circle", shape->x, shape->y, shape->width, paint.data);
    else
        add(out, shape->kind == SHAPE_LINE ? "line" : "box", shape->x, shape->y, shape->width,
            shape->height, paint.data);
    bytes_free(&paint);
}

static void add_chart(struct bytes *out, const struct drawing *drawing)
{
    add(out, "chart", drawing->width > CHART_NARROW ? "wide" : "narrow", drawing->title,
        drawing->width, drawing->height);
    for (size_t i = 0; i < drawing->count; i++)
        add_shape(out, &drawing->items[i]);
    add(out, "/chart");
}

static void add_facts(struct bytes *out, const struct block *block)
{
    add(out, "facts", (double)block->columns / 2);
    for (size_t i = 0; i + 1 < block->cells.count; i += 2)
        add(out, "fact", block->cells.items[i].text, block->cells.items[i + 1].text);
    add(out, "/facts");
}

static void add_exhibit(struct bytes *out, const struct block *block)
{
    const struct picture *picture = &block->picture;
    add(out, "exhibit", tone_classes[block->tone], block->title);
    if (picture->jpeg.size) {
        char *encoded = g_base64_encode((const guchar *)picture->jpeg.data, picture->jpeg.size);
        add(out, "picture", block->title, (double)picture->width, (double)picture->height, encoded);
        g_free(encoded);
    }
    add_facts(out, block);
    add(out, "/exhibit");
}

static void add_table(struct bytes *out, const struct block *block)
{
    const struct cell *cells = block->cells.items;
    add(out, "table", block->title);
    for (size_t i = 0; i < block->columns; i++)
        add(out, "column", cells[i].flush_right ? "figure" : "", 100 * cells[i].share,
            cells[i].text);
    add(out, "rows");
    for (size_t at = block->columns; at + block->columns <= block->cells.count;
         at += block->columns) {
        add(out, "row");
        for (size_t i = at; i < at + block->columns; i++)
            add(out, "cell", tone_classes[cells[i].tone], cells[i].flush_right ? "figure" : "",
                cells[i].text);
        add(out, "/row");
    }
    add(out, "/table");
}

static void add_signatures(struct bytes *out, const struct block *block)
{
    add(out, "signatures");
    for (size_t i = 0; i < block->cells.count; i++)
        add(out, "signature", block->cells.items[i].text, signature_lines[0], signature_lines[1],
            signature_lines[2]);
    add(out, "/signatures");
}

static void add_block(struct bytes *out, const struct document *document, const struct block *block)
{
    switch (block->kind) {
    case BLOCK_HEADING:
        add(out, "heading", block->title);
        break;
    case BLOCK_PART:
        add(out, "title", block->title, document->subject);
        break;
    case BLOCK_BANNER:
        add(out, "banner", tone_classes[block->tone], block->title, block->text);
        break;
    case BLOCK_NOTE:
        add(out, "note", tone_classes[block->tone], block->text);
        break;
    case BLOCK_FACTS:
        add_facts(out, block);
        break;
    case BLOCK_EXHIBIT:
        add_exhibit(out, block);
        break;
    case BLOCK_TABLE:
        add_table(out, block);
        break;
    case BLOCK_CHART:
        add_chart(out, block->drawing);
        break;
    case BLOCK_SIGNATURES:
        add_signatures(out, block);
        break;
    case BLOCK_DATA:
        break;
    }
}

void html_render(const struct document *document, struct bytes *out)
{
    add(out, "start", document->title, document->subject,
        embedded_text(reports_files, "document/style.css"));
    if (document->is_virtual)
        add(out, "virtual", VIRTUAL_MARK);
    add(out, "main");
    add(out, "title", document->title, document->subject);
    for (size_t i = 0; i < document->blocks.count; i++)
        add_block(out, document, document->blocks.items[i]);
    add(out, "end", document->footer);
}
