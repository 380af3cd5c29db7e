#include "reports/charts/drawing.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#include "base/bytes.h"
#include "base/text/text.h"

#define ELLIPSIS "…"

char *printable_copy(const char *text)
{
    struct bytes copy = {0};
    bytes_add_text(&copy, "");
    for (const char *at = text ? text : ""; *at;) {
        gunichar letter = g_utf8_get_char_validated(at, -1);
        bool valid = g_unichar_validate(letter);
        size_t size = valid ? (size_t)g_unichar_to_utf8(letter, NULL) : 1;
        if (!valid || letter == 0xfffe || letter == 0xffff)
            bytes_add_text(&copy, "\ufffd");
        else if (letter != '\n' && g_unichar_iscntrl(letter))
            bytes_add_text(&copy, " ");
        else
            bytes_add(&copy, at, size);
        at += size;
    }
    return copy.data;
}

struct drawing *drawing_new(const char *title, double width, double height)
{
    struct drawing *drawing = xcalloc(1, sizeof *drawing);
    *drawing = (struct drawing){.title = printable_copy(title), .width = width, .height = height};
    return drawing;
}

void drawing_free(struct drawing *drawing)
{
    if (!drawing)
        return;
    for (size_t i = 0; i < drawing->count; i++)
        free(drawing->items[i].text);
    free(drawing->items);
    free(drawing->title);
    free(drawing);
}

static void add(struct drawing *drawing, struct shape shape)
{
    if (isfinite(shape.x + shape.y + shape.width + shape.height))
        *LIST_APPEND(drawing) = shape;
    else
        free(shape.text);
}

void drawing_line(struct drawing *drawing, double x1, double y1, double x2, double y2,
                  struct pen pen)
{
    add(drawing, (struct shape){SHAPE_LINE, x1, y1, x2 - x1, y2 - y1, INK_NONE, .pen = pen});
}

void drawing_box(struct drawing *drawing, double x, double y, double width, double height,
                 uint32_t fill, struct pen pen)
{
    add(drawing, (struct shape){SHAPE_BOX, x, y, width, height, fill, .pen = pen});
}

void drawing_circle(struct drawing *drawing, double x, double y, double radius, uint32_t fill,
                    struct pen pen)
{
    add(drawing, (struct shape){SHAPE_CIRCLE, x, y, radius, 0, fill, .pen = pen});
}

static double letter_width_em(const char *at)
{
    gunichar letter = g_utf8_get_char(at);
    if (g_unichar_iswide(letter) || strchr("MWmw%@", *at))
        return 1;
    if (strchr(" .,:;'()-/Iijlfrt", *at))
        return 0.36;
    return g_unichar_isupper(letter) ? 0.72 : 0.63;
}

double drawing_text_width(const char *text, double size)
{
    double width_em = 0;
    for (const char *at = text; *at; at = g_utf8_next_char(at))
        width_em += letter_width_em(at);
    return width_em * size;
}

/* Takes over `text`. */
static char *cut_to_fit(char *text, struct lettering lettering)
{

    double room_em = lettering.max_width / lettering.size / (lettering.bold ? BOLD_STRETCH : 1);
    if (lettering.max_width == 0 || drawing_text_width(text, 1) <= room_em)
        return text;
    const char *end = text;
    for (room_em -= 1; *end && letter_width_em(end) <= room_em; end = g_utf8_next_char(end))
        room_em -= letter_width_em(end);
    char *cut = xasprintf("%.*s" ELLIPSIS, (int)(end - text), text);
    free(text);
    return cut;
}

void drawing_text(struct drawing *drawing, double x, double y, struct lettering lettering,
                  const char *format, ...)
{
    char text[512];
    va_list args;
    va_start(args, format);
    text_vformat(text, sizeof text, format, args);
    va_end(args);
    add(drawing, (struct shape){SHAPE_TEXT, x, y, .lettering = lettering,
                                .text = cut_to_fit(printable_copy(text), lettering)});
}
