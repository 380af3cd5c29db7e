#include "station/picture/card.h"

#include <math.h>

#include "base/text/text.h"
#include "station/picture/mark.h"

#define PADDING_PX 14.0
#define HEADING_PX 34.0

/* The finding with room around it, and enough dots beside it to compare it with. */
static double crop_side_mm(const struct geometry *geometry, const struct finding *finding)
{
    double extent_mm = fmax(finding->length_mm, finding->width_mm);
    double side_mm = fmax(1.5 * extent_mm + 0.8, 4 * geometry->dot_pitch_mm.y);
    /* Of a fault that runs across the glass, a part tells more than the whole. */
    return fmin(side_mm, fmin(geometry->view_mm.x, geometry->view_mm.y));
}

static bool draw_crop(struct canvas *canvas, const struct annotation *annotation,
                      const struct finding *finding, struct area box)
{
    if (!annotation->grader || !mark_has_place(finding))
        return false;
    double side_mm = crop_side_mm(annotation->geometry, finding);
    struct window window = {
        box, {finding->x_mm - side_mm / 2, finding->y_mm - side_mm / 2}, side_mm / box.width};
    struct image *crop = grader_picture(annotation->grader, finding->pattern, window.origin_mm,
                                        (struct xy){side_mm, side_mm}, window.mm_per_px);
    if (!crop)
        return false;
    canvas_paste(canvas, crop, box);
    image_free(crop);
    mark_draw(canvas, &window, finding);
    window_draw_scale(canvas, &window);
    return true;
}

static void draw_heading(struct canvas *canvas, const struct finding *finding, size_t number,
                         struct area box)
{
    char text[96];
    TEXT_FORMAT(text, "No. %zu   ", number);
    if (finding->kind == FINDING_DUST)
        TEXT_APPEND(text, "not a defect");
    else if (finding->doubt != DOUBT_NONE)
        TEXT_APPEND(text, "not counted");
    else if (finding->class == CLASS_NONE)
        TEXT_APPEND(text, "allowed");
    else
        TEXT_APPEND(text, "REJECT, %s", class_names[finding->class]);
    if (finding->marginal)
        TEXT_APPEND(text, ", marginal");
    canvas_label(canvas, box, mark_color(mark_style_of(finding)), 18, text);
}

static void append_length(char *out, size_t size, const char *name, double value_mm,
                          double error_mm)
{
    if (!(value_mm > 0))
        return;
    int places = value_mm < 0.1 ? 3 : 2;
    text_append(out, size, "%s%s\u00A0%.*f", *out ? ", " : "", name, places, value_mm);
    if (error_mm > 0)
        text_append(out, size, "\u00A0±\u00A0%.*f", places, fmax(error_mm, pow(10, -places)));
    text_append(out, size, "\u00A0mm");
}

static void describe_size(char *out, size_t size, const struct finding *finding)
{
    *out = '\0';
    enum finding_kind kind = finding->kind;
    if (kind == FINDING_SPOT || kind == FINDING_DISPLAY_SPOT || kind == FINDING_DEFORMED_DOT ||
        kind == FINDING_BUBBLE || kind == FINDING_MURA || kind == FINDING_DUST) {
        append_length(out, size, "Φ", finding_size_mm(finding), finding->length_error_mm);
        return;
    }
    append_length(out, size, "length", finding->length_mm, finding->length_error_mm);
    append_length(out, size, "width", finding->width_mm, finding->width_error_mm);
    append_length(out, size, "depth", finding->depth_mm, 0);
}

/* Writes a paragraph at the top of the box, if there is room, and takes that off the box. */
static void write_down(struct canvas *canvas, struct area *box, struct text_style style,
                       const char *text)
{
    const double spacing_px = 5;
    if (!*text || box->height < style.size_px)
        return;
    double used = canvas_text(canvas, *box, style, text) + spacing_px;
    box->y += used;
    box->height -= used;
}

static void draw_facts(struct canvas *canvas, const struct finding *finding, struct area box)
{
    const struct text_style title = {.size_px = 20, .color = COLOR_INK, .bold = true};
    const struct text_style plain = {.size_px = 17, .color = COLOR_INK};
    const struct text_style faint = {.size_px = 14, .color = COLOR_FAINT_INK};
    char text[256];
    TEXT_COPY(text, finding_kind_names[finding->kind]);
    g_strdelimit(text, "-", ' ');
    text[0] = g_ascii_toupper(text[0]);
    if (*finding->item)
        TEXT_APPEND(text, ", item %s", finding->item);
    write_down(canvas, &box, title, text);
    describe_size(text, sizeof text, finding);
    write_down(canvas, &box, plain, text);
    write_down(canvas, &box, plain, finding->reason);
    if (!strstr(finding->reason, finding->detail))
        write_down(canvas, &box, plain, finding->detail);
    if (mark_has_place(finding)) {
        TEXT_FORMAT(text, "at x %.2f, y %.2f mm", finding->x_mm, finding->y_mm);
        if (*finding->pattern)
            TEXT_APPEND(text, "; pattern “%s”", finding->pattern);
        write_down(canvas, &box, faint, text);
    }
    if (finding->by_operator)
        write_down(canvas, &box, faint, "reported by the operator");
    write_down(canvas, &box, faint, finding->source);
}

void card_draw(struct canvas *canvas, const struct annotation *annotation, size_t index,
               struct area box)
{
    const struct finding *finding = &annotation->findings->items[index];
    canvas_fill(canvas, box, COLOR_PANEL);
    if (draw_crop(canvas, annotation, finding,
                  (struct area){box.x, box.y, box.height, box.height})) {
        box.x += box.height;
        box.width -= box.height;
    }
    draw_heading(canvas, finding, index + 1, (struct area){box.x, box.y, box.width, HEADING_PX});
    draw_facts(canvas, finding,
               (struct area){box.x + PADDING_PX, box.y + HEADING_PX + PADDING_PX,
                             box.width - 2 * PADDING_PX, box.height - HEADING_PX - 2 * PADDING_PX});
}
