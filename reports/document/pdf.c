#include <cairo-pdf.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif
#include <math.h>

#include "reports/document/pdf_rows.h"
#include "reports/document/writers.h"

#define BLOCK_GAP 8
#define SIGNATURE_HEIGHT 92
#define SIGNATURE_LINE_STEP 22

/* Paints the text at the page's place, and moves below it. */
static void flow(struct pages *pages, const char *text, struct lettering lettering, double indent)
{
    double height = painter_set(pages->painter, text, lettering);
    painter_show(pages->painter, TEXT_LEFT + indent, pages->y, lettering.color);
    pages->y += height;
}

static void paint_title(struct pages *pages, const char *title)
{
    pages_turn(pages);
    flow(pages, title, (struct lettering){INK_ACCENT, 19, .bold = true, .max_width = TEXT_WIDTH},
         0);
    pages->y += 3;
    flow(pages, pages->document->subject,
         (struct lettering){INK_MUTED, 11, .max_width = TEXT_WIDTH}, 0);
    pages->y += 4;
}

static void paint_banner(struct pages *pages, const struct block *block)
{
    const double bar = 7, pad = 10, width = TEXT_WIDTH - bar - 2 * pad;
    struct lettering title = {tone_inks[block->tone], 18, .bold = true, .max_width = width};
    struct lettering text = {INK_TEXT, 9, .max_width = width};
    double height = 2 * pad + painter_set(pages->painter, block->title, title) +
                    painter_set(pages->painter, block->text, text) + 2;
    pages_reserve(pages, height);
    painter_fill(pages->painter, TEXT_LEFT, pages->y, TEXT_WIDTH, height, tone_washes[block->tone]);
    painter_fill(pages->painter, TEXT_LEFT, pages->y, bar, height, title.color);
    pages->y += pad - 1;
    flow(pages, block->title, title, bar + pad);
    pages->y += 3;
    flow(pages, block->text, text, bar + pad);
    pages->y += pad;
}

static void paint_note_ground(struct pages *pages, enum tone tone, double height)
{
    if (tone > TONE_MUTED) {
        /* Each strip overlaps the next, or viewers show seams. */
        painter_fill(pages->painter, TEXT_LEFT, pages->y, TEXT_WIDTH, height + HAIRLINE,
                     tone_washes[tone]);
        painter_fill(pages->painter, TEXT_LEFT, pages->y, 3, height + HAIRLINE, tone_inks[tone]);
    }
}

/* Line by line, so that a long one runs on to the next page. */
static void paint_note(struct pages *pages, const struct block *block)
{
    const double leading = 1.4, kept_together = 60;
    bool muted = block->tone == TONE_MUTED;
    double pad = block->tone > TONE_MUTED ? 4 : 0, indent = 2.5 * pad;
    struct lettering lettering = {muted ? INK_MUTED : INK_TEXT, muted ? 7 : 8.5,
                                  .max_width = TEXT_WIDTH - 2 * indent};
    double height = painter_set(pages->painter, block->text, lettering);
    PangoLayout *lines = pango_layout_copy(pages->painter->layout);
    int count = pango_layout_get_line_count(lines);
    pages_reserve(pages, fmin(height + 2 * pad + lettering.size, kept_together));
    for (int i = 0; i < count; i++) {
        double above = i == 0 ? pad : 0;
        double step = above + lettering.size * leading + (i == count - 1 ? pad : 0);
        pages_reserve(pages, step);
        paint_note_ground(pages, block->tone, step);
        painter_show_line(pages->painter, pango_layout_get_line_readonly(lines, i),
                          TEXT_LEFT + indent, pages->y + above + lettering.size, lettering.color);
        pages->y += step;
    }
    g_object_unref(lines);
}

static void paint_signatures(struct pages *pages, const struct block *block)
{
    const double pad = 7;
    struct painter *painter = pages->painter;
    double width = (TEXT_WIDTH + BLOCK_GAP) / (double)block->columns - BLOCK_GAP;
    pages_reserve(pages, SIGNATURE_HEIGHT);
    for (size_t i = 0; i < block->columns; i++) {
        double x = TEXT_LEFT + (double)i * (width + BLOCK_GAP), y = pages->y + pad;
        painter_fill(painter, x, pages->y, width, SIGNATURE_HEIGHT, INK_WASH);
        painter_set_within(
            painter, block->cells.items[i].text,
            (struct lettering){INK_TEXT, 8, .bold = true, .max_width = width - 2 * pad}, 0);
        painter_show(painter, x + pad, y, INK_TEXT);
        for (size_t line = 0; line < SIGNATURE_LINES; line++) {
            y += SIGNATURE_LINE_STEP;
            painter_set(painter, signature_lines[line], (struct lettering){INK_MUTED, .size = 7});
            painter_show(painter, x + pad, y, INK_MUTED);
            painter_fill(painter, x + pad, y + 10, width - 2 * pad, HAIRLINE, INK_MUTED);
        }
    }
    pages->y += SIGNATURE_HEIGHT;
}

static bool is_narrow_chart(const struct block *block)
{
    return block && block->kind == BLOCK_CHART && block->drawing->width <= CHART_NARROW;
}

/* True if the next block was a chart that fitted beside this one. */
static bool paint_charts(struct pages *pages, const struct block *block, const struct block *next)
{
    bool pair = is_narrow_chart(block) && is_narrow_chart(next);
    double height = fmax(block->drawing->height, pair ? next->drawing->height : 0);
    pages_reserve(pages, height);
    painter_drawing(pages->painter, block->drawing, TEXT_LEFT, pages->y);
    if (pair)
        painter_drawing(pages->painter, next->drawing, TEXT_LEFT + TEXT_WIDTH - CHART_NARROW,
                        pages->y);
    pages->y += height;
    return pair;
}

static void paint_block(struct pages *pages, const struct block *block)
{
    static void (*const painters[])(struct pages *, const struct block *) = {
        [BLOCK_BANNER] = paint_banner, [BLOCK_NOTE] = paint_note,
        [BLOCK_FACTS] = pdf_facts,     [BLOCK_EXHIBIT] = pdf_exhibit,
        [BLOCK_TABLE] = pdf_table,     [BLOCK_SIGNATURES] = paint_signatures,
    };
    if (block->kind == BLOCK_PART)
        paint_title(pages, block->title);
    else
        painters[block->kind](pages, block);
}

/* Gives the number of pages. */
static int paint_document(struct painter *painter, const struct document *document, int total)
{
    struct pages pages = {.document = document, .painter = painter, .total = total};
    paint_title(&pages, document->title);
    pages.y += BLOCK_GAP;
    for (size_t i = 0; i < document->blocks.count; i++) {
        const struct block *block = document->blocks.items[i];
        bool is_last = i + 1 == document->blocks.count;
        if (block->kind == BLOCK_HEADING)
            pages.heading = block->title;
        if (block->kind == BLOCK_HEADING || block->kind == BLOCK_DATA)
            continue;
        if (block->kind == BLOCK_CHART)
            i += paint_charts(&pages, block, is_last ? NULL : document->blocks.items[i + 1]);
        else
            paint_block(&pages, block);
        pages.y += BLOCK_GAP;
    }
    return pages.number;
}

/* Cairo 1.16 loses under a kilobyte here, if the PDF has Chinese in it. */
static void finish_surface(cairo_surface_t *surface)
{
#ifdef __SANITIZE_ADDRESS__
    __lsan_disable();
    cairo_surface_finish(surface);
    __lsan_enable();
#else
    cairo_surface_finish(surface);
#endif
}

bool pdf_render(const struct document *document, struct bytes *out, struct error *err)
{
    /* A first pass that paints nothing counts the pages. */
    struct painter painter = painter_open();
    int total = paint_document(&painter, document, 0);

    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(painter_write_bytes, out, PAGE_WIDTH, PAGE_HEIGHT);
    char *title = xasprintf("%s: %s", document->title, document->subject);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, title);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "lcdqc");
    free(title);
    painter.cairo = cairo_create(surface);
    paint_document(&painter, document, total);
    cairo_status_t status = cairo_status(painter.cairo);
    painter_close(&painter);
    finish_surface(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    return status == CAIRO_STATUS_SUCCESS ||
           error_set(err, ERROR_STATION, "cannot make the PDF: %s", cairo_status_to_string(status));
}
