#include "reports/qualify/plain_text.h"

#include "reports/document/model.h"

/* A longer cell pushes the rest of its own row along, and no other. */
#define WIDEST_COLUMN 38

static int width_of(const char *text)
{
    int characters = 0;
    for (; *text; text++)
        characters += (*text & 0xc0) != 0x80;
    return characters;
}

static void print_table(FILE *out, const struct block *block)
{
    int *widths = xcalloc(block->columns, sizeof *widths);
    for (size_t i = 0; i < block->cells.count; i++) {
        int width = width_of(block->cells.items[i].text), *widest = &widths[i % block->columns];
        if (width > *widest && width <= WIDEST_COLUMN)
            *widest = width;
    }
    for (size_t i = 0; i < block->cells.count; i++) {
        const char *text = block->cells.items[i].text;
        size_t column = i % block->columns;
        bool right = block->cells.items[column].flush_right, last = column + 1 == block->columns;
        int spare = widths[column] > width_of(text) ? widths[column] - width_of(text) : 0;
        fprintf(out, "  %*s%s%*s%s", right ? spare : 0, "", text, right || last ? 0 : spare, "",
                last ? "\n" : "");
    }
    free(widths);
}

void plain_text_print(FILE *out, const struct document *document)
{
    fprintf(out, "%s: %s\n", document->title, document->subject);
    if (document->is_virtual)
        fputs(VIRTUAL_MARK "\n", out);
    for (size_t i = 0; i < document->blocks.count; i++) {
        const struct block *block = document->blocks.items[i];
        bool signs = i + 1 < document->blocks.count &&
                     document->blocks.items[i + 1]->kind == BLOCK_SIGNATURES;
        if (block->kind == BLOCK_HEADING && !signs)
            fprintf(out, "\n%s\n", block->title);
        else if (block->kind == BLOCK_BANNER)
            fprintf(out, "\n%s. %s\n\n", block->title, block->text);
        else if (block->kind == BLOCK_NOTE && block->tone != TONE_MUTED)
            fprintf(out, "  %s\n", block->text);
        else if (block->kind == BLOCK_TABLE)
            print_table(out, block);
        for (size_t at = 0; block->kind == BLOCK_FACTS && at + 1 < block->cells.count; at += 2)
            fprintf(out, "  %-22s %s\n", block->cells.items[at].text,
                    block->cells.items[at + 1].text);
    }
}
