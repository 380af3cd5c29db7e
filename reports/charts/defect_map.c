#include <math.h>

#include "reports/charts/plot.h"

#define MAX_GLASS_HEIGHT 190
#define MARK_RADIUS 2.8
#define INK_GLASS 0xeaf0f6U
#define INK_CELL 0xd5dfeaU

/* Shape tells the classes apart in black and white too. */
static void draw_mark(struct drawing *drawing, double x, double y, enum defect_class class)
{
    if (class == CLASS_MAJOR)
        drawing_box(drawing, x - MARK_RADIUS, y - MARK_RADIUS, 2 * MARK_RADIUS, 2 * MARK_RADIUS,
                    INK_BAD, PEN(INK_PAPER, 0.5));
    else if (class == CLASS_MINOR)
        drawing_circle(drawing, x, y, MARK_RADIUS * 1.1, INK_WARN, PEN(INK_PAPER, 0.5));
    else
        drawing_circle(drawing, x, y, MARK_RADIUS * 0.7, INK_NONE, PEN(INK_MUTED, 0.6));
}

static void draw_legend(struct drawing *drawing)
{
    static const char *const names[CLASS_COUNT] = {"within the allowance", "minor", "major"};
    double x = CHART_PADDING + MARK_RADIUS, y = drawing->height - CHART_PADDING;
    for (int rank = CLASS_MAJOR; rank >= CLASS_NONE; rank--) {
        draw_mark(drawing, x, y - 2.3, (enum defect_class)rank);
        drawing_text(drawing, x + 6, y, LABEL(INK_MUTED, ANCHOR_START), "%s", names[rank]);
        x += 18 + drawing_text_width(names[rank], SMALL_PRINT);
    }
}

static void draw_area(const struct plot *plot, struct xy corner_mm, struct xy size_mm,
                      uint32_t fill, struct pen pen)
{
    double scale = axis_at(&plot->x, 1) - axis_at(&plot->x, 0);
    drawing_box(plot->drawing, axis_at(&plot->x, corner_mm.x), axis_at(&plot->y, corner_mm.y),
                size_mm.x * scale, size_mm.y * scale, fill, pen);
}

static void draw_glass(const struct plot *plot, const struct geometry *geometry)
{
    draw_area(plot, geometry_view_origin(geometry), geometry->view_mm, INK_GLASS,
              PEN(INK_MUTED, 0.8));
    if (!geometry_has_characters(geometry))
        return;
    struct xy cell_mm = {(GLYPH_WIDTH - 1) * geometry->dot_pitch_mm.x + geometry->dot_mm.x,
                         (GLYPH_HEIGHT - 1) * geometry->dot_pitch_mm.y + geometry->dot_mm.y};
    for (int row = 0; row < geometry->rows; row++) {
        for (int column = 0; column < geometry->columns; column++) {
            struct xy corner_mm = {column * geometry->cell_pitch_mm.x,
                                   row * geometry->cell_pitch_mm.y};
            draw_area(plot, corner_mm, cell_mm, INK_CELL, NO_PEN);
        }
    }
}

/* An entry that lies off the glass is held at its edge. */
static double place(const struct axis *axis, double mm)
{
    return axis_at(axis, fmax(fmin(mm, fmax(axis->low, axis->high)), fmin(axis->low, axis->high)));
}

static void draw_finding(const struct plot *plot, const struct finding *finding)
{
    static const uint32_t inks[CLASS_COUNT] = {INK_MUTED, INK_WARN, INK_BAD};
    double x = finding->x_mm, y = finding->y_mm;
    /* An inspector's entry has a length but no direction. */
    if (!finding->by_operator &&
        (finding->kind == FINDING_LINE || finding->kind == FINDING_SCRATCH)) {
        double angle = finding->angle_deg * M_PI / 180;
        double dx = cos(angle) * finding->length_mm / 2, dy = sin(angle) * finding->length_mm / 2;
        drawing_line(plot->drawing, place(&plot->x, x - dx), place(&plot->y, y - dy),
                     place(&plot->x, x + dx), place(&plot->y, y + dy),
                     PEN(inks[finding->class], 0.9));
    }
    draw_mark(plot->drawing, place(&plot->x, x), place(&plot->y, y), finding->class);
}

struct drawing *chart_defect_map(const struct chart_frame *frame, const struct geometry *geometry,
                                 const struct findings *findings)
{
    const double side = 36, below = 34;
    double width = frame->wide ? CHART_WIDE : CHART_NARROW;
    struct xy origin = geometry_view_origin(geometry), view = geometry->view_mm;
    double scale = fmin((width - 2 * side) / view.x, MAX_GLASS_HEIGHT / view.y);
    double left = (width - view.x * scale) / 2, bottom = CHART_TOP + view.y * scale;
    struct plot plot = {
        .drawing = plot_frame(frame, bottom + below),
        .x = {origin.x, origin.x + view.x, .from = left, .to = width - left},
        .y = {origin.y, origin.y + view.y, .from = CHART_TOP, .to = bottom},
    };
    plot_draw_y(&plot);
    draw_glass(&plot, geometry);
    /* The ticks of x hang from the start of y, which here is at the top. */
    plot_draw_x(&(struct plot){plot.drawing, plot.x, {.from = bottom}}, frame->caption);
    for (int rank = CLASS_NONE; rank < CLASS_COUNT; rank++)
        for (size_t i = 0; i < findings->count; i++)
            if (findings->items[i].placed && (int)findings->items[i].class == rank)
                draw_finding(&plot, &findings->items[i]);
    draw_legend(plot.drawing);
    return plot.drawing;
}
