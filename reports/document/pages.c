#include "reports/document/pages.h"

#include <cairo-pdf.h>

#include "base/text/text.h"

#define HEADING_ABOVE 12
#define HEADING_BELOW 8
#define MARK_TOP 14
#define MARK_HEIGHT 15
#define HEAD_TOP 35

static void margin_text(struct pages *pages, const char *text, enum anchor anchor, double y)
{
    const double width = anchor == ANCHOR_START ? TEXT_WIDTH * 0.55 : TEXT_WIDTH * 0.43;
    painter_set_within(pages->painter, text,
                       (struct lettering){INK_MUTED, 7, anchor, .max_width = width}, 0);
    painter_show(pages->painter, TEXT_LEFT + (anchor == ANCHOR_END ? TEXT_WIDTH - width : 0), y,
                 INK_MUTED);
}

static void paint_margins(struct pages *pages)
{
    const struct document *document = pages->document;
    struct painter *painter = pages->painter;
    if (document->is_virtual) {
        painter_fill(painter, TEXT_LEFT, MARK_TOP, TEXT_WIDTH, MARK_HEIGHT, INK_VIRTUAL);
        double height =
            painter_set(painter, VIRTUAL_MARK,
                        (struct lettering){INK_PAPER, 8, ANCHOR_MIDDLE, true, TEXT_WIDTH});
        painter_show(painter, TEXT_LEFT, MARK_TOP + (MARK_HEIGHT - height) / 2, INK_PAPER);
    }
    if (pages->number > 1) {
        margin_text(pages, document->title, ANCHOR_START, HEAD_TOP);
        margin_text(pages, document->subject, ANCHOR_END, HEAD_TOP);
        painter_fill(painter, TEXT_LEFT, HEAD_TOP + 12, TEXT_WIDTH, HAIRLINE, INK_RULE);
    }
    char number[48];
    TEXT_FORMAT(number, "Page %d of %d", pages->number, pages->total);
    painter_fill(painter, TEXT_LEFT, TEXT_BOTTOM + 10, TEXT_WIDTH, HAIRLINE, INK_RULE);
    margin_text(pages, document->footer, ANCHOR_START, TEXT_BOTTOM + 15);
    margin_text(pages, number, ANCHOR_END, TEXT_BOTTOM + 15);
}

void pages_turn(struct pages *pages)
{
    cairo_t *cairo = pages->painter->cairo;
    if (cairo && pages->number > 0)
        cairo_show_page(cairo);
    pages->number++;
    pages->y = TEXT_TOP;
    if (cairo)
        paint_margins(pages);
}

static double set_heading(struct pages *pages)
{
    return painter_set(pages->painter, pages->heading,
                       (struct lettering){INK_ACCENT, 11, .bold = true, .max_width = TEXT_WIDTH});
}

static void paint_heading(struct pages *pages)
{
    struct painter *painter = pages->painter;
    pages->y += pages->y > TEXT_TOP ? HEADING_ABOVE : 0;
    if (painter->cairo) {
        char link[64];
        TEXT_FORMAT(link, "page=%d pos=[0 %.0f]", pages->number, pages->y - HEADING_ABOVE);
        cairo_pdf_surface_add_outline(cairo_get_target(painter->cairo), CAIRO_PDF_OUTLINE_ROOT,
                                      pages->heading, link, 0);
    }
    double height = set_heading(pages);
    painter_show(painter, TEXT_LEFT, pages->y, INK_ACCENT);
    painter_fill(painter, TEXT_LEFT, pages->y + height + 2, TEXT_WIDTH, 0.9, INK_ACCENT);
    pages->y += height + HEADING_BELOW;
    pages->heading = NULL;
}

bool pages_reserve(struct pages *pages, double height)
{
    if (pages->heading)
        height += HEADING_ABOVE + set_heading(pages) + HEADING_BELOW;
    bool turns = pages->y + height > TEXT_BOTTOM && pages->y > TEXT_TOP;
    if (turns)
        pages_turn(pages);
    if (pages->heading)
        paint_heading(pages);
    return turns;
}
