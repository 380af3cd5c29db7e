#include "station/picture/annotate.h"

#include <math.h>

#include "base/text/text.h"
#include "station/picture/card.h"
#include "station/picture/mark.h"

#define SHEET_WIDTH_PX 1600
#define MARGIN_PX 32
#define GAP_PX 20
#define CONTENT_WIDTH_PX (SHEET_WIDTH_PX - 2 * MARGIN_PX)
#define HEADER_HEIGHT_PX 96
#define MAX_GLASS_HEIGHT_PX 1000
#define LINE_HEIGHT_PX 28
#define CARDS_ACROSS 2
#define MAX_CARDS 12
#define MAX_NUMBERS 100 /* more would bury the glass */
#define GLASS_BORDER_MM 1.0
#define JPEG_QUALITY 90

static const struct text_style caption = {.size_px = 16, .color = COLOR_FAINT_INK};

struct sheet {
    struct canvas canvas;
    const struct annotation *annotation;
    const struct finding **worst_first;
    size_t count;
    double y; /* below what is drawn so far */
};

static int compare_worst_first(const void *left, const void *right)
{
    const struct finding *a = *(const struct finding *const *)left;
    const struct finding *b = *(const struct finding *const *)right;
    if (a->class != b->class)
        return a->class > b->class ? -1 : 1;
    if (mark_style_of(a) != mark_style_of(b))
        return mark_style_of(a) < mark_style_of(b) ? -1 : 1;
    if (fmax(finding_size_mm(a), 0) != fmax(finding_size_mm(b), 0))
        return fmax(finding_size_mm(a), 0) > fmax(finding_size_mm(b), 0) ? -1 : 1;
    return a < b ? -1 : a > b;
}

static size_t index_of(const struct sheet *sheet, size_t rank)
{
    return (size_t)(sheet->worst_first[rank] - sheet->annotation->findings->items);
}

static void write_line(struct sheet *sheet, const char *text)
{
    canvas_text(&sheet->canvas, (struct area){MARGIN_PX, sheet->y, CONTENT_WIDTH_PX, 0}, caption,
                text);
    sheet->y += LINE_HEIGHT_PX;
}

static void draw_header(struct sheet *sheet)
{
    static const uint32_t colors[VERDICT_COUNT] = {[VERDICT_PASS] = COLOR_GREEN,
                                                   [VERDICT_INCOMPLETE] = COLOR_AMBER,
                                                   [VERDICT_ERROR] = COLOR_FAINT_INK,
                                                   [VERDICT_FAIL] = COLOR_RED};
    const struct annotation *annotation = sheet->annotation;
    struct canvas *canvas = &sheet->canvas;
    struct area badge = {MARGIN_PX, sheet->y, CARD_HEIGHT_PX, HEADER_HEIGHT_PX};
    char *verdict = g_ascii_strup(verdict_names[annotation->verdict], -1);
    canvas_label(canvas, badge, colors[annotation->verdict], strlen(verdict) > 5 ? 32 : 52,
                 verdict);
    g_free(verdict);

    struct area words = {badge.x + badge.width + GAP_PX, sheet->y,
                         CONTENT_WIDTH_PX - badge.width - GAP_PX, 0};
    if (annotation->is_virtual) {
        badge.x = SHEET_WIDTH_PX - MARGIN_PX - badge.width;
        canvas_label(canvas, badge, COLOR_INK, 21, "VIRTUAL JIG\nnot a real unit");
        words.width -= badge.width + GAP_PX;
    }
    char *title =
        xasprintf("%s   %s", annotation->module, annotation->serial ? annotation->serial : "");
    double used =
        canvas_text(canvas, words, (struct text_style){30, COLOR_INK, .bold = true}, title);
    free(title);
    words.y += used + 4;
    words.height = HEADER_HEIGHT_PX - used;
    canvas_text(canvas, words, (struct text_style){.size_px = 19, .color = COLOR_INK},
                annotation->reason ? annotation->reason : "");
    sheet->y += HEADER_HEIGHT_PX + GAP_PX;
}

/* Centred below what is drawn, as large as fits. */
static struct area picture_box(const struct sheet *sheet, struct xy size)
{
    double scale = fmin(CONTENT_WIDTH_PX / size.x, MAX_GLASS_HEIGHT_PX / size.y);
    double width = round(size.x * scale);
    return (struct area){round((SHEET_WIDTH_PX - width) / 2), sheet->y, width,
                         round(size.y * scale)};
}

/* The frame that shows the worst of what can be seen. */
static const char *telling_pattern(const struct sheet *sheet)
{
    for (size_t rank = 0; rank < sheet->count; rank++) {
        const struct finding *finding = sheet->worst_first[rank];
        if (*finding->pattern && finding_is_confirmed(finding))
            return finding->pattern;
    }
    return "";
}

static void draw_marks(struct sheet *sheet, const struct window *window)
{
    /* The worst go on last, so that nothing covers them. */
    for (size_t rank = sheet->count; rank-- > 0;)
        if (mark_has_place(sheet->worst_first[rank]))
            mark_draw(&sheet->canvas, window, sheet->worst_first[rank]);
    for (size_t rank = MIN(sheet->count, MAX_NUMBERS); rank-- > 0;)
        if (mark_has_place(sheet->worst_first[rank]))
            mark_draw_number(&sheet->canvas, window, sheet->worst_first[rank],
                             index_of(sheet, rank) + 1);
}

static void draw_key(struct sheet *sheet)
{
    static const char *const meanings[MARK_STYLE_COUNT] = {
        "reject", "marginal: within measuring error of a limit", "within the allowance",
        "dust, or in doubt: not counted"};
    static const double widths_px[MARK_STYLE_COUNT] = {190, 490, 310, 400};
    size_t counts[MARK_STYLE_COUNT] = {0};
    for (size_t rank = 0; rank < sheet->count; rank++)
        counts[mark_style_of(sheet->worst_first[rank])]++;
    double x = MARGIN_PX;
    for (enum mark_style style = 0; style < MARK_STYLE_COUNT; style++) {
        if (!counts[style])
            continue;
        char text[96];
        TEXT_FORMAT(text, "%s (%zu)", meanings[style], counts[style]);
        mark_draw_sample(&sheet->canvas, (struct xy){x + 12, sheet->y + 10}, style);
        canvas_text(&sheet->canvas, (struct area){x + 32, sheet->y, widths_px[style] - 32, 0},
                    caption, text);
        x += widths_px[style];
    }
    sheet->y += sheet->count ? LINE_HEIGHT_PX : 0;
}

static bool draw_glass(struct sheet *sheet)
{
    const struct geometry *geometry = sheet->annotation->geometry;
    struct xy origin_mm = geometry_view_origin(geometry);
    struct xy size_mm = {geometry->view_mm.x + 2 * GLASS_BORDER_MM,
                         geometry->view_mm.y + 2 * GLASS_BORDER_MM};
    struct window window = {picture_box(sheet, size_mm),
                            {origin_mm.x - GLASS_BORDER_MM, origin_mm.y - GLASS_BORDER_MM},
                            .mm_per_px = 0};
    window.mm_per_px = size_mm.x / window.box.width;
    struct image *glass = grader_picture(sheet->annotation->grader, telling_pattern(sheet),
                                         window.origin_mm, size_mm, window.mm_per_px);
    if (!glass)
        return false;
    canvas_paste(&sheet->canvas, glass, window.box);
    image_free(glass);
    window_draw_scale(&sheet->canvas, &window);
    draw_marks(sheet, &window);
    sheet->y += window.box.height + GAP_PX / 2.0;
    write_line(sheet, "The viewing area, as the display is read. Places are from the active "
                      "area's top left corner, y down. Φ is the mean of length and width.");
    draw_key(sheet);
    return true;
}

static bool draw_frame(struct sheet *sheet)
{
    struct image *frame = grader_overview(sheet->annotation->grader);
    if (!frame)
        return false;
    struct area box = picture_box(sheet, (struct xy){frame->width, frame->height});
    canvas_paste(&sheet->canvas, frame, box);
    image_free(frame);
    sheet->y += box.height + GAP_PX / 2.0;
    write_line(sheet, "No display was found. This is the camera's brightest frame.");
    return true;
}

static void draw_cards(struct sheet *sheet)
{
    const double width = (CONTENT_WIDTH_PX - (CARDS_ACROSS - 1.0) * GAP_PX) / CARDS_ACROSS;
    size_t shown = MIN(sheet->count, MAX_CARDS);
    for (size_t first = 0; first < shown; first += CARDS_ACROSS) {
        sheet->y += first ? GAP_PX : GAP_PX / 2.0;
        for (size_t rank = first; rank < MIN(shown, first + CARDS_ACROSS); rank++) {
            double x = MARGIN_PX + (double)(rank - first) * (width + GAP_PX);
            card_draw(&sheet->canvas, sheet->annotation, index_of(sheet, rank),
                      (struct area){x, sheet->y, width, CARD_HEIGHT_PX});
        }
        sheet->y += CARD_HEIGHT_PX;
    }
    if (shown == sheet->count)
        return;
    char text[96];
    TEXT_FORMAT(text, "These are the worst %zu of %zu findings.", shown, sheet->count);
    sheet->y += GAP_PX;
    write_line(sheet, text);
}

struct image *annotate_draw(const struct annotation *annotation)
{
    struct sheet sheet = {
        .annotation = annotation, .count = annotation->findings->count, .y = MARGIN_PX};
    const size_t pointer_size = sizeof(const struct finding *);
    sheet.worst_first = xcalloc(sheet.count + 1, pointer_size);
    for (size_t i = 0; i < sheet.count; i++)
        sheet.worst_first[i] = &annotation->findings->items[i];
    qsort(sheet.worst_first, sheet.count, pointer_size, compare_worst_first);

    int card_rows = (int)(MIN(sheet.count, MAX_CARDS) + CARDS_ACROSS - 1) / CARDS_ACROSS;
    sheet.canvas =
        canvas_open(SHEET_WIDTH_PX, 2 * MARGIN_PX + HEADER_HEIGHT_PX + MAX_GLASS_HEIGHT_PX +
                                        3 * LINE_HEIGHT_PX + card_rows * (CARD_HEIGHT_PX + GAP_PX) +
                                        3 * GAP_PX);
    draw_header(&sheet);
    if (!annotation->grader || !(draw_glass(&sheet) || draw_frame(&sheet)))
        write_line(&sheet, "No frame was taken of this unit.");
    draw_cards(&sheet);
    free(sheet.worst_first);
    return canvas_finish(&sheet.canvas, (int)sheet.y + MARGIN_PX);
}

bool annotate_encode(const struct annotation *annotation, struct bytes *out, struct error *err)
{
    struct image *picture = annotate_draw(annotation);
    bool ok = image_encode_jpeg(picture, JPEG_QUALITY, out, err);
    image_free(picture);
    return ok;
}
