#include "station/picture/mark.h"

#include <math.h>

#include "base/text/text.h"
#include "reports/document/ink.h"

#define CLEARANCE_PX 12.0
#define LINE_PX 2.5
#define NUMBER_HEIGHT_PX 22.0
#define DIGIT_WIDTH_PX 11.0

/* An outline's half sizes along and across its own axis. */
struct outline {
    struct xy centre;
    double along_px;
    double across_px;
    double angle_rad;
};

static struct xy window_point(const struct window *window, struct xy point_mm)
{
    return (struct xy){window->box.x + (point_mm.x - window->origin_mm.x) / window->mm_per_px,
                       window->box.y + (point_mm.y - window->origin_mm.y) / window->mm_per_px};
}

/* The greatest of 1, 2 and 5 times a power of ten that is not above `limit`. */
static double round_length(double limit)
{
    double power = pow(10, floor(log10(limit)));
    return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

void window_draw_scale(struct canvas *canvas, const struct window *window)
{
    const double longest_px = 110;
    const double height_px = 28;
    double length_mm = round_length(longest_px * window->mm_per_px);
    double length_px = length_mm / window->mm_per_px;
    struct area plate = {window->box.x, window->box.y + window->box.height - height_px,
                         fmax(length_px, 54) + 12, height_px};
    canvas_fill(canvas, plate, COLOR_INK);
    struct area bar = {plate.x + (plate.width - length_px) / 2, plate.y + 20, length_px, 4};
    canvas_fill(canvas, bar, COLOR_WHITE);
    char text[32];
    TEXT_FORMAT(text, "%g mm", length_mm);
    plate.height = 20;
    canvas_label(canvas, plate, COLOR_INK, 12, text);
}

enum mark_style mark_style_of(const struct finding *finding)
{
    if (!finding_is_confirmed(finding))
        return MARK_DUST;
    if (finding->marginal)
        return MARK_MARGINAL;
    return finding->class == CLASS_NONE ? MARK_ALLOWED : MARK_REJECT;
}

uint32_t mark_color(enum mark_style style)
{
    static const uint32_t colors[MARK_STYLE_COUNT] = {COLOR_RED, COLOR_AMBER, COLOR_GREEN,
                                                      COLOR_FAINT_INK};
    return colors[style];
}

bool mark_has_place(const struct finding *finding)
{
    return finding->placed && isfinite(finding->x_mm) && isfinite(finding->y_mm);
}

static struct outline outline_of(const struct window *window, const struct finding *finding)
{
    double along_px = fmax(finding->length_mm, 0) / 2 / window->mm_per_px;
    double across_px = fmax(finding->width_mm, 0) / 2 / window->mm_per_px;
    double angle_rad = isfinite(finding->angle_deg) ? finding->angle_deg * M_PI / 180 : 0;
    if (across_px > along_px) {
        double longer_px = across_px;
        across_px = along_px;
        along_px = longer_px;
        angle_rad += M_PI / 2;
    }
    /* A slight elongation is not worth a tilted outline. */
    if (along_px < 1.3 * across_px + CLEARANCE_PX) {
        across_px = along_px;
        angle_rad = 0;
    }
    /* A rounded outline must clear the corners of a square dot or cell too. */
    double clearance_px = CLEARANCE_PX + fmin(0.42 * across_px, 2 * CLEARANCE_PX);
    return (struct outline){window_point(window, (struct xy){finding->x_mm, finding->y_mm}),
                            along_px + clearance_px, across_px + clearance_px, angle_rad};
}

static void trace(cairo_t *cairo, struct outline outline, enum mark_style style)
{
    double radius = outline.across_px;
    double straight = outline.along_px - radius;
    cairo_save(cairo);
    cairo_translate(cairo, outline.centre.x, outline.centre.y);
    cairo_rotate(cairo, outline.angle_rad);
    cairo_new_path(cairo);
    if (style == MARK_ALLOWED) {
        cairo_rectangle(cairo, -outline.along_px, -radius, 2 * outline.along_px, 2 * radius);
    } else if (style == MARK_MARGINAL) {
        radius *= 1.25;
        for (int side = -1; side <= 1; side += 2) {
            cairo_line_to(cairo, side * straight, -side * radius);
            cairo_line_to(cairo, side * (straight + radius), 0);
            cairo_line_to(cairo, side * straight, side * radius);
        }
    } else {
        cairo_arc(cairo, straight, 0, radius, -M_PI / 2, M_PI / 2);
        cairo_arc(cairo, -straight, 0, radius, M_PI / 2, 3 * M_PI / 2);
    }
    cairo_close_path(cairo);
    cairo_restore(cairo);
}

/* On a white line, so that it shows on a backlight of any colour. */
static void stroke(struct canvas *canvas, struct outline outline, enum mark_style style)
{
    static const double dashes[MARK_STYLE_COUNT][2] = {
        [MARK_ALLOWED] = {7, 4}, [MARK_DUST] = {2.5, 3}};
    cairo_t *cairo = canvas->cairo;
    cairo_save(cairo);
    trace(cairo, outline, style);
    cairo_set_dash(cairo, dashes[style], dashes[style][0] > 0 ? 2 : 0, 0);
    ink_use(canvas->cairo, COLOR_WHITE);
    cairo_set_line_width(cairo, 2 * LINE_PX);
    cairo_stroke_preserve(cairo);
    ink_use(canvas->cairo, mark_color(style));
    cairo_set_line_width(cairo, LINE_PX);
    cairo_stroke(cairo);
    cairo_restore(cairo);
}

void mark_draw(struct canvas *canvas, const struct window *window, const struct finding *finding)
{
    const struct area *box = &window->box;
    cairo_save(canvas->cairo);
    cairo_rectangle(canvas->cairo, box->x, box->y, box->width, box->height);
    cairo_clip(canvas->cairo);
    stroke(canvas, outline_of(window, finding), mark_style_of(finding));
    cairo_restore(canvas->cairo);
}

void mark_draw_number(struct canvas *canvas, const struct window *window,
                      const struct finding *finding, size_t number)
{
    char text[24];
    TEXT_FORMAT(text, "%zu", number);
    struct outline outline = outline_of(window, finding);
    double straight = outline.along_px - outline.across_px;
    double toward_right = cos(outline.angle_rad) < -0.01 ? -straight : straight;
    struct xy end = {outline.centre.x + toward_right * cos(outline.angle_rad),
                     outline.centre.y + toward_right * sin(outline.angle_rad)};
    double reach = 0.72 * outline.across_px;
    struct area tag = {end.x + reach, end.y - reach - NUMBER_HEIGHT_PX,
                       DIGIT_WIDTH_PX * (double)(strlen(text) + 1), NUMBER_HEIGHT_PX};
    const struct area *box = &window->box;
    if (tag.x + tag.width > box->x + box->width)
        tag.x = end.x - reach - tag.width;
    if (tag.y < box->y)
        tag.y = end.y + reach;
    tag.x = round(CLAMP(tag.x, box->x, box->x + box->width - tag.width));
    tag.y = round(CLAMP(tag.y, box->y, box->y + box->height - tag.height));
    canvas_fill(canvas, (struct area){tag.x - 1, tag.y - 1, tag.width + 2, tag.height + 2},
                COLOR_WHITE);
    canvas_label(canvas, tag, mark_color(mark_style_of(finding)), 15, text);
}

void mark_draw_sample(struct canvas *canvas, struct xy centre, enum mark_style style)
{
    const double radius_px = 9;
    stroke(canvas, (struct outline){centre, radius_px, radius_px, 0}, style);
}
