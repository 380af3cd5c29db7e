#include "reports/document/pdf_rows.h"

#include <math.h>

#define PAD_X 4.0
#define PAD_Y 3.0
#define MAX_CELL_HEIGHT 600 /* so that any row fits a page */
#define TABLE_PRINT 7.2
#define FACT_PRINT 8
#define FIGURE_STRETCH 1.04
#define NAME_WIDTH 92
#define EXHIBIT_NAME_WIDTH 44
#define PICTURE_WIDTH 335
#define PICTURE_HEIGHT 315
#define PICTURE_GAP 5
/* Blocks of no more rows than these are kept on one page. */
#define SHORT_TABLE_ROWS 5
#define SHORT_FACTS_ROWS 12

struct grid {
    struct pages *pages;
    const struct block *block;
    double left;
    double width;
    double name_width; /* of facts; 0 in a table, whose titles hold the widths */
    double print;
};

static double column_width(const struct grid *grid, size_t column)
{
    if (grid->name_width == 0)
        return grid->width * grid->block->cells.items[column].share;
    double pair_width = 2 * grid->width / (double)grid->block->columns;
    return column % 2 ? pair_width - grid->name_width : grid->name_width;
}

static size_t row_count(const struct block *block)
{
    return (block->cells.count + block->columns - 1) / block->columns;
}

/* Gives the row's height; and with `show`, paints its text at the page's place. */
static double set_row(const struct grid *grid, size_t row, bool show)
{
    const struct block *block = grid->block;
    bool is_title = row == 0 && grid->name_width == 0;
    size_t first = row * block->columns;
    double x = grid->left, height = 0;
    for (size_t column = 0; column < block->columns && first + column < block->cells.count;
         column++) {
        const struct cell *cell = &block->cells.items[first + column];
        double width = column_width(grid, column);
        struct lettering lettering = {
            .color = is_title ? INK_PAPER : tone_inks[cell->tone],
            .size = grid->print,
            .anchor = cell->flush_right ? ANCHOR_END : ANCHOR_START,
            .bold = is_title || cell->tone == TONE_GOOD || cell->tone == TONE_BAD,
            .max_width = fmax(width - 2 * PAD_X, grid->print),
        };
        /* A number broken over two lines would read as two. */
        if (cell->is_figure)
            lettering.size =
                fmin(grid->print,
                     lettering.max_width / ((lettering.bold ? BOLD_STRETCH : 1) * FIGURE_STRETCH *
                                            drawing_text_width(cell->text, 1)));
        struct painter *painter = grid->pages->painter;
        height = fmax(height, painter_set_within(painter, cell->text, lettering, MAX_CELL_HEIGHT));
        if (show)
            painter_show(painter, x + PAD_X, grid->pages->y + PAD_Y, lettering.color);
        x += width;
    }
    return height + 2 * PAD_Y;
}

static double rows_height(const struct grid *grid, size_t count)
{
    double height = 0;
    for (size_t row = 0; row < count && row < row_count(grid->block); row++)
        height += set_row(grid, row, false);
    return height;
}

static void paint_row(const struct grid *grid, size_t row, double height, uint32_t ground)
{
    struct pages *pages = grid->pages;
    if (ground != INK_NONE)
        painter_fill(pages->painter, grid->left, pages->y, grid->width, height, ground);
    if (pages->painter->cairo)
        set_row(grid, row, true);
    pages->y += height;
    painter_fill(pages->painter, grid->left, pages->y - HAIRLINE, grid->width, HAIRLINE, INK_RULE);
}

void pdf_table(struct pages *pages, const struct block *block)
{
    struct grid grid = {pages, block, TEXT_LEFT, TEXT_WIDTH, .print = TABLE_PRINT};
    double title_height = set_row(&grid, 0, false);
    size_t rows = row_count(block);
    pages_reserve(pages, rows_height(&grid, rows <= SHORT_TABLE_ROWS ? rows : 3));
    paint_row(&grid, 0, title_height, INK_ACCENT);
    for (size_t row = 1; row < rows; row++) {
        double height = set_row(&grid, row, false);
        if (pages_reserve(pages, height))
            paint_row(&grid, 0, title_height, INK_ACCENT);
        paint_row(&grid, row, height, row % 2 ? INK_NONE : INK_WASH);
    }
}

static void paint_facts(const struct grid *grid)
{
    for (size_t row = 0; row < row_count(grid->block); row++) {
        double height = set_row(grid, row, false);
        pages_reserve(grid->pages, height);
        paint_row(grid, row, height, INK_NONE);
    }
}

void pdf_facts(struct pages *pages, const struct block *block)
{
    struct grid grid = {pages, block, TEXT_LEFT, TEXT_WIDTH, NAME_WIDTH, FACT_PRINT};
    pages_reserve(pages, rows_height(&grid, SHORT_FACTS_ROWS));
    paint_facts(&grid);
}

void pdf_exhibit(struct pages *pages, const struct block *block)
{
    const struct picture *picture = &block->picture;
    struct grid grid = {pages, block, TEXT_LEFT, TEXT_WIDTH, EXHIBIT_NAME_WIDTH, TABLE_PRINT};
    double scale = 0, picture_height = 0;
    if (picture->jpeg.size) {
        scale =
            fmin((double)PICTURE_WIDTH / picture->width, (double)PICTURE_HEIGHT / picture->height);
        picture_height = PICTURE_GAP + picture->height * scale;
        grid.left += picture->width * scale + PICTURE_GAP;
        grid.width -= grid.left - TEXT_LEFT;
    }
    struct lettering lettering = {tone_inks[block->tone], 8.5, .bold = true,
                                  .max_width = TEXT_WIDTH - 2 * PAD_X};
    double title_height = painter_set(pages->painter, block->title, lettering) + 2 * PAD_Y;
    pages_reserve(pages, title_height + fmax(picture_height, rows_height(&grid, SIZE_MAX)));
    painter_fill(pages->painter, TEXT_LEFT, pages->y, TEXT_WIDTH, title_height,
                 tone_washes[block->tone]);
    painter_set(pages->painter, block->title, lettering);
    painter_show(pages->painter, TEXT_LEFT + PAD_X, pages->y + PAD_Y, lettering.color);
    pages->y += title_height;
    if (picture->jpeg.size)
        painter_picture(pages->painter, picture, TEXT_LEFT, pages->y + PICTURE_GAP, scale);
    int first_page = pages->number;
    double picture_end = pages->y + picture_height;
    paint_facts(&grid);
    if (pages->number == first_page)
        pages->y = fmax(pages->y, picture_end);
}
