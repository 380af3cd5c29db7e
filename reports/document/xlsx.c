/* The first sheet reads as the document does, and links to a sheet of its own for each table. */
#include <math.h>
#include <string.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include "base/file.h"
#include "base/text/text.h"
#include "reports/document/painter.h"
#include "reports/document/writers.h"

#define MAX_WORKBOOK_SIZE (2047 * MEBIBYTE)
#define MAX_PLACES 6
#define NAME_COLUMN_LETTERS 26
#define VALUE_COLUMN_LETTERS 84
#define MAX_COLUMN_LETTERS 60
#define LINE_POINTS 15.0
#define MAX_ROW_POINTS 409
#define ROW_PIXELS 20
#define PICTURE_PIXELS 560.0
#define CHART_OVERSAMPLING 2
#define PIXELS_PER_POINT 1.4

struct book {
    const struct document *document;
    lxw_workbook *workbook;
    lxw_worksheet *summary;
    lxw_row_t row; /* the next free one of the summary */
    lxw_format *cells[TONE_COUNT][MAX_PLACES + 2];
    lxw_format *titles[TONE_COUNT];
    lxw_format *heading;
    lxw_format *mark;
    lxw_error status; /* the first failure */
};

static void keep_status(struct book *book, lxw_error status)
{
    if (book->status == LXW_NO_ERROR)
        book->status = status;
}

static lxw_format *new_format(struct book *book, uint32_t ink, uint32_t ground)
{
    lxw_format *format = workbook_add_format(book->workbook);
    format_set_font_color(format, ink);
    format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
    format_set_text_wrap(format);
    if (ground != INK_NONE) {
        format_set_bg_color(format, ground);
        format_set_bold(format);
    }
    return format;
}

static void make_formats(struct book *book)
{
    for (int tone = 0; tone < TONE_COUNT; tone++) {
        for (int places = AS_MEASURED; places <= MAX_PLACES; places++) {
            lxw_format *format = new_format(book, tone_inks[tone], INK_NONE);
            char pattern[16];
            TEXT_FORMAT(pattern, "%.*f", places, 0.0);
            if (places != AS_MEASURED)
                format_set_num_format(format, pattern);
            book->cells[tone][places + 1] = format;
        }
        book->titles[tone] = new_format(book, tone_inks[tone], tone_washes[tone]);
    }
    book->heading = new_format(book, INK_PAPER, INK_ACCENT);
    book->mark = new_format(book, INK_PAPER, INK_VIRTUAL);
}

static lxw_worksheet *add_sheet(struct book *book, const char *name)
{
    /* A name that is taken, or that Excel forbids, gives way to "SheetN". */
    bool usable = *name && workbook_validate_sheet_name(book->workbook, name) == LXW_NO_ERROR;
    lxw_worksheet *sheet = workbook_add_worksheet(book->workbook, usable ? name : NULL);
    const uint8_t a4 = 9;
    worksheet_set_paper(sheet, a4);
    worksheet_fit_to_pages(sheet, 1, 0);
    worksheet_set_footer(sheet, "&L&A&RPage &P of &N");
    if (book->document->is_virtual)
        worksheet_set_header(sheet, "&C" VIRTUAL_MARK);
    return sheet;
}

/* A spreadsheet does not fit the height of merged cells by itself. */
static void fit_row(struct book *book, const char *text, double letters)
{
    double lines = ceil(drawing_text_width(text, 2) / letters);
    for (const char *at = text; (at = strchr(at, '\n')); at++)
        lines++;
    if (lines > 1)
        worksheet_set_row(book->summary, book->row, fmin(lines * LINE_POINTS, MAX_ROW_POINTS),
                          NULL);
}

static void add_line(struct book *book, const char *text, lxw_format *format)
{
    fit_row(book, text, NAME_COLUMN_LETTERS + VALUE_COLUMN_LETTERS);
    keep_status(book,
                worksheet_merge_range(book->summary, book->row, 0, book->row, 1, text, format));
    book->row++;
}

static void put_cell(struct book *book, lxw_worksheet *sheet, lxw_row_t row, size_t column,
                     const struct cell *cell)
{
    int places = cell->is_figure && cell->places <= MAX_PLACES ? cell->places : AS_MEASURED;
    lxw_format *format = book->cells[cell->tone][places + 1];
    if (!cell->is_figure)
        keep_status(book,
                    worksheet_write_string(sheet, row, (lxw_col_t)column, cell->text, format));
    else if (!isnan(cell->value))
        keep_status(book,
                    worksheet_write_number(sheet, row, (lxw_col_t)column, cell->value, format));
}

static void add_facts(struct book *book, const struct block *block)
{
    for (size_t i = 0; i < block->cells.count; i++) {
        put_cell(book, book->summary, book->row, i % 2, &block->cells.items[i]);
        book->row += i % 2;
    }
}

static void add_image(struct book *book, const struct bytes *file, double scale, double height)
{
    lxw_image_options options = {.x_scale = scale, .y_scale = scale};
    keep_status(book, worksheet_insert_image_buffer_opt(book->summary, book->row, 0,
                                                        (const unsigned char *)file->data,
                                                        file->size, &options));
    book->row += (lxw_row_t)ceil(height * scale / ROW_PIXELS);
}

static void add_exhibit(struct book *book, const struct block *block)
{
    const struct picture *picture = &block->picture;
    add_line(book, block->title, book->titles[block->tone]);
    add_facts(book, block);
    if (picture->jpeg.size)
        add_image(book, &picture->jpeg, PICTURE_PIXELS / fmax(picture->width, picture->height),
                  picture->height);
}

static bool add_chart(struct book *book, const struct drawing *drawing, struct error *err)
{
    const double scale = PIXELS_PER_POINT * CHART_OVERSAMPLING;
    struct bytes png = {0};
    bool ok = painter_drawing_png(drawing, scale, &png, err);
    if (ok)
        add_image(book, &png, 1.0 / CHART_OVERSAMPLING, drawing->height * scale);
    bytes_free(&png);
    return ok;
}

static void fill_table(struct book *book, lxw_worksheet *sheet, const struct block *block)
{
    lxw_row_t top = book->document->is_virtual ? 1 : 0;
    lxw_row_t rows = (lxw_row_t)(block->cells.count / block->columns);
    for (lxw_col_t column = 0; column < block->columns; column++) {
        const double room_for_filter = 4;
        const struct cell *cells = &block->cells.items[column];
        double letters = drawing_text_width(cells->text, 2) + room_for_filter;
        worksheet_write_string(sheet, top, column, cells->text, book->heading);
        for (lxw_row_t row = 1; row < rows; row++) {
            put_cell(book, sheet, top + row, column, &cells[row * block->columns]);
            letters = fmax(letters, drawing_text_width(cells[row * block->columns].text, 2) + 1);
        }
        worksheet_set_column(sheet, column, column, fmin(letters, MAX_COLUMN_LETTERS), NULL);
    }
    if (top)
        worksheet_write_string(sheet, 0, 0, VIRTUAL_MARK, NULL);
    worksheet_freeze_panes(sheet, top + 1, 0);
    worksheet_repeat_rows(sheet, 0, top);
    worksheet_autofilter(sheet, top, 0, top + rows - 1, (lxw_col_t)(block->columns - 1));
    worksheet_set_landscape(sheet);
}

static void add_table(struct book *book, const struct block *block)
{
    lxw_worksheet *sheet = add_sheet(book, block->title);
    fill_table(book, sheet, block);
    char link[160], text[160];
    TEXT_FORMAT(link, "internal:%s!A1", sheet->quoted_name);
    TEXT_FORMAT(text, "Sheet: %s", sheet->name);
    worksheet_write_url_opt(book->summary, book->row++, 0, link, NULL, text, NULL);
}

static void add_signatures(struct book *book, const struct block *block)
{
    for (size_t i = 0; i < block->cells.count; i++) {
        add_line(book, block->cells.items[i].text, book->titles[TONE_PLAIN]);
        for (size_t line = 0; line < SIGNATURE_LINES; line++)
            worksheet_write_string(book->summary, book->row++, 0, signature_lines[line],
                                   book->cells[TONE_MUTED][0]);
    }
}

static bool add_block(struct book *book, const struct block *block, struct error *err)
{
    switch (block->kind) {
    case BLOCK_HEADING:
    case BLOCK_PART:
        book->row++;
        add_line(book, block->title, book->heading);
        break;
    case BLOCK_BANNER:
        add_line(book, block->title, book->titles[block->tone]);
        add_line(book, block->text, book->cells[TONE_PLAIN][0]);
        break;
    case BLOCK_NOTE:
        add_line(book, block->text, book->cells[block->tone][0]);
        break;
    case BLOCK_FACTS:
        add_facts(book, block);
        break;
    case BLOCK_EXHIBIT:
        add_exhibit(book, block);
        break;
    case BLOCK_TABLE:
    case BLOCK_DATA:
        add_table(book, block);
        break;
    case BLOCK_SIGNATURES:
        add_signatures(book, block);
        break;
    case BLOCK_CHART:
        return add_chart(book, block->drawing, err);
    }
    return true;
}

static bool write_workbook(const struct document *document, const char *path, struct error *err)
{
    struct book book = {.document = document, .workbook = workbook_new(path)};
    if (!book.workbook)
        return error_set(err, ERROR_STATION, "cannot start a workbook");
    make_formats(&book);
    book.summary = add_sheet(&book, "Report");
    worksheet_gridlines(book.summary, LXW_HIDE_ALL_GRIDLINES);
    worksheet_set_column(book.summary, 0, 0, NAME_COLUMN_LETTERS, NULL);
    worksheet_set_column(book.summary, 1, 1, VALUE_COLUMN_LETTERS, NULL);
    if (document->is_virtual)
        add_line(&book, VIRTUAL_MARK, book.mark);
    add_line(&book, document->title, book.heading);
    add_line(&book, document->subject, book.titles[TONE_PLAIN]);
    bool ok = true;
    for (size_t i = 0; ok && i < document->blocks.count; i++)
        ok = add_block(&book, document->blocks.items[i], err);
    add_line(&book, document->footer, book.cells[TONE_MUTED][0]);
    keep_status(&book, workbook_close(book.workbook));
    return ok && (book.status == LXW_NO_ERROR ||
                  error_set(err, ERROR_STATION, "cannot make the workbook: %s",
                            lxw_strerror(book.status)));
}

bool xlsx_render(const struct document *document, struct bytes *out, struct error *err)
{
    /* The library writes only to a named file. */
    char *path = xasprintf("%s/lcdqc-workbook-XXXXXX", g_get_tmp_dir());
    int fd = mkstemp(path);
    struct bytes file = {0};
    bool ok = (fd >= 0 || error_set_errno(err, ERROR_STATION, "cannot write %s", path)) &&
              write_workbook(document, path, err) && file_read(path, MAX_WORKBOOK_SIZE, &file, err);
    if (ok)
        bytes_add(out, file.data, file.size);
    if (fd >= 0) {
        close(fd);
        unlink(path);
    }
    bytes_free(&file);
    free(path);
    return ok;
}
