#include <math.h>

#include "reports/document/csv_cell.h"
#include "reports/document/writers.h"

/* Every row is as wide as the widest, for readers that insist on it. */
struct sheet {
    struct bytes *out;
    size_t width;
};

static void add_row(const struct sheet *sheet, const struct cell *cells, size_t count)
{
    for (size_t i = 0; i < sheet->width; i++) {
        if (i > 0)
            bytes_add_text(sheet->out, ",");
        if (i < count && !cells[i].is_figure)
            csv_add_text(sheet->out, cells[i].text);
        else if (i < count && cells[i].places == AS_MEASURED)
            csv_add_figure(sheet->out, cells[i].value);
        else if (i < count && !isnan(cells[i].value))
            bytes_add_text(sheet->out, cells[i].text);
    }
    bytes_add_text(sheet->out, CSV_LINE_END);
}

static void add_pair(const struct sheet *sheet, char *first, char *second)
{
    add_row(sheet, (struct cell[]){{.text = first}, {.text = second}}, 2);
}

static void add_rows(const struct sheet *sheet, const struct block *block, size_t columns)
{
    for (size_t at = 0; at + columns <= block->cells.count; at += columns)
        add_row(sheet, &block->cells.items[at], columns);
}

static void add_block(const struct sheet *sheet, const struct block *block)
{
    switch (block->kind) {
    case BLOCK_HEADING:
    case BLOCK_PART:
    case BLOCK_BANNER:
    case BLOCK_EXHIBIT:
    case BLOCK_FACTS:
        add_row(sheet, NULL, 0);
        if (*block->title)
            add_pair(sheet, block->title, block->text);
        add_rows(sheet, block, 2);
        break;
    case BLOCK_NOTE:
        add_pair(sheet, block->text, "");
        break;
    case BLOCK_TABLE:
    case BLOCK_DATA:
        add_row(sheet, NULL, 0);
        add_pair(sheet, "Table", block->title);
        add_rows(sheet, block, block->columns);
        add_row(sheet, NULL, 0);
        break;
    case BLOCK_SIGNATURES:
        add_rows(sheet, block, 1);
        break;
    case BLOCK_CHART:
        break;
    }
}

void csv_render(const struct document *document, struct bytes *out)
{
    struct sheet sheet = {out, 2};
    for (size_t i = 0; i < document->blocks.count; i++)
        if (document->blocks.items[i]->columns > sheet.width)
            sheet.width = document->blocks.items[i]->columns;
    bytes_add_text(out, CSV_BYTE_ORDER_MARK);
    add_pair(&sheet, document->title, document->subject);
    if (document->is_virtual)
        add_pair(&sheet, VIRTUAL_MARK, "");
    for (size_t i = 0; i < document->blocks.count; i++)
        add_block(&sheet, document->blocks.items[i]);
    add_pair(&sheet, document->footer, "");
}
