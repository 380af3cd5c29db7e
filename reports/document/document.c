#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/clock.h"
#include "base/text/text.h"
#include "base/version.h"
#include "reports/document/jpeg_size.h"
#include "reports/document/model.h"

/* Within a spreadsheet cell's 32,767 characters. */
#define MAX_TEXT_SIZE 16384

const uint32_t tone_inks[TONE_COUNT] = {INK_TEXT, INK_MUTED, INK_GOOD, INK_WARN, INK_BAD};
const uint32_t tone_washes[TONE_COUNT] = {INK_WASH, INK_WASH, 0xe6f4ea, 0xfdf3dc, 0xfbe9e7};
const char *const signature_lines[SIGNATURE_LINES] = {"Name", "Signature", "Date"};

struct document *document_new(const struct document_setup *setup)
{
    char now[TIMESTAMP_SIZE];
    timestamp_now(now);
    struct document *document = xcalloc(1, sizeof *document);
    document->title = printable_copy(setup->title);
    document->subject = printable_copy(setup->subject);
    document->footer = xasprintf("Made by lcdqc %s on %.10s at %.5s. Times are UTC.", lcdqc_version,
                                 now, now + sizeof "YYYY-MM-DD");
    document->is_virtual = setup->is_virtual;
    return document;
}

static void block_free(struct block *block)
{
    for (size_t i = 0; i < block->cells.count; i++)
        free(block->cells.items[i].text);
    free(block->cells.items);
    free(block->title);
    free(block->text);
    drawing_free(block->drawing);
    bytes_free(&block->picture.jpeg);
    free(block);
}

void document_free(struct document *document)
{
    if (!document)
        return;
    for (size_t i = 0; i < document->blocks.count; i++)
        block_free(document->blocks.items[i]);
    free(document->blocks.items);
    free(document->title);
    free(document->subject);
    free(document->footer);
    free(document);
}

static struct block *add_block(struct document *document, enum block_kind kind, enum tone tone,
                               const char *title, const char *text)
{
    struct block *block = xcalloc(1, sizeof *block);
    *block = (struct block){kind, tone, printable_copy(title), .text = printable_copy(text)};
    *LIST_APPEND(&document->blocks) = block;
    return block;
}

static struct cell *add_cell(struct block *block, enum tone tone, const char *text)
{
    struct cell *cell = LIST_APPEND(&block->cells);
    *cell = (struct cell){.text = printable_copy(text), .tone = tone};
    return cell;
}

/* Declares `text`, and fills it from the function's `format` and what follows that. */
#define FORMAT_TEXT(text)                                                                          \
    char text[MAX_TEXT_SIZE]; /* NOLINT(bugprone-macro-parentheses) */                             \
    va_list args;                                                                                  \
    va_start(args, format);                                                                        \
    text_vformat(text, MAX_TEXT_SIZE, format, args);                                               \
    va_end(args)

void document_heading(struct document *document, const char *text)
{
    add_block(document, BLOCK_HEADING, TONE_PLAIN, text, "");
}

void document_part(struct document *document, const char *title)
{
    add_block(document, BLOCK_PART, TONE_PLAIN, title, "");
}

void document_banner(struct document *document, enum tone tone, const char *title,
                     const char *format, ...)
{
    FORMAT_TEXT(text);
    add_block(document, BLOCK_BANNER, tone, title, text);
}

void document_note(struct document *document, enum tone tone, const char *format, ...)
{
    FORMAT_TEXT(text);
    add_block(document, BLOCK_NOTE, tone, "", text);
}

struct block *document_facts(struct document *document, size_t abreast)
{
    struct block *block = add_block(document, BLOCK_FACTS, TONE_PLAIN, "", "");
    block->columns = 2 * (abreast ? abreast : 1);
    return block;
}

struct block *document_exhibit(struct document *document, enum tone tone, const char *title,
                               const struct bytes *jpeg)
{
    struct block *block = add_block(document, BLOCK_EXHIBIT, tone, title, "");
    block->columns = 2;
    if (jpeg && jpeg_size(jpeg, &block->picture.width, &block->picture.height))
        bytes_add(&block->picture.jpeg, jpeg->data, jpeg->size);
    else if (jpeg)
        block_fact(block, "Picture", "missing or damaged");
    return block;
}

void block_fact(struct block *block, const char *name, const char *format, ...)
{
    FORMAT_TEXT(text);
    add_cell(block, TONE_MUTED, name);
    add_cell(block, TONE_PLAIN, *text ? text : NO_VALUE);
}

struct block *document_table(struct document *document, const char *name,
                             const struct column *columns, size_t count)
{
    struct block *block = add_block(document, BLOCK_TABLE, TONE_PLAIN, name, "");
    block->columns = count;
    double total = 0;
    for (size_t i = 0; i < count; i++)
        total += columns[i].weight;
    for (size_t i = 0; i < count; i++) {
        struct cell *title = add_cell(block, TONE_PLAIN, columns[i].title);
        title->share = total > 0 ? columns[i].weight / total : 1 / (double)count;
        title->flush_right = columns[i].figures;
    }
    return block;
}

struct block *document_data(struct document *document, const char *name,
                            const struct column *columns, size_t count)
{
    struct block *block = document_table(document, name, columns, count);
    block->kind = BLOCK_DATA;
    return block;
}

static struct cell *add_table_cell(struct block *block, enum tone tone, const char *text)
{
    bool flush_right = block->cells.items[block->cells.count % block->columns].flush_right;
    struct cell *cell = add_cell(block, tone, text);
    cell->flush_right = flush_right;
    return cell;
}

void block_cell(struct block *block, enum tone tone, const char *format, ...)
{
    FORMAT_TEXT(text);
    add_table_cell(block, tone, text);
}

void block_figure(struct block *block, enum tone tone, double value, int places)
{
    char text[64] = NO_VALUE;
    if (isfinite(value) && places == AS_MEASURED)
        TEXT_FORMAT(text, "%.7g", value);
    else if (isfinite(value))
        TEXT_FORMAT(text, "%.*f", places, value);
    struct cell *cell = add_table_cell(block, tone, text);
    cell->is_figure = true;
    cell->value = isfinite(value) ? value : NAN;
    cell->places = places;
}

void document_chart(struct document *document, struct drawing *drawing)
{
    add_block(document, BLOCK_CHART, TONE_PLAIN, drawing->title, "")->drawing = drawing;
}

void document_signatures(struct document *document, const char *const *roles, size_t count)
{
    struct block *block = add_block(document, BLOCK_SIGNATURES, TONE_PLAIN, "", "");
    block->columns = count;
    for (size_t i = 0; i < count; i++)
        add_cell(block, TONE_PLAIN, roles[i]);
}
