#include "reports/document/painter.h"

#include <math.h>

#include "reports/document/ink.h"

#define ASCENT_EM 0.93

struct painter painter_open(void)
{
    /* Pango keeps one font map for each thread. */
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);

    struct painter painter = {.layout = pango_layout_new(context)};
    g_object_unref(context);
    pango_layout_set_wrap(painter.layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_auto_dir(painter.layout, FALSE);
    /* A serial must read, and be found, as it was typed. */
    PangoAttrList *attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
    pango_attr_list_insert(attributes, pango_attr_font_features_new("liga=0"));
    pango_layout_set_attributes(painter.layout, attributes);
    pango_attr_list_unref(attributes);
    return painter;
}

void painter_close(struct painter *painter)
{
    if (painter->cairo)
        cairo_destroy(painter->cairo);
    g_object_unref(painter->layout);
}

static double set(struct painter *painter, const char *text, struct lettering lettering)
{
    static const PangoAlignment alignments[] = {PANGO_ALIGN_LEFT, PANGO_ALIGN_CENTER,
                                                PANGO_ALIGN_RIGHT};
    ink_use_font(painter->layout, lettering.size, lettering.bold);
    pango_layout_set_width(painter->layout, lettering.max_width > 0
                                                ? pango_units_from_double(lettering.max_width)
                                                : -1);
    pango_layout_set_alignment(painter->layout, alignments[lettering.anchor]);
    pango_layout_set_spacing(painter->layout, pango_units_from_double(lettering.size / 6));
    pango_layout_set_text(painter->layout, text, -1);
    int height;
    pango_layout_get_size(painter->layout, NULL, &height);
    painter->lift = pango_units_to_double(pango_layout_get_baseline(painter->layout)) -
                    ASCENT_EM * lettering.size;
    return pango_units_to_double(height) - painter->lift;
}

double painter_set(struct painter *painter, const char *text, struct lettering lettering)
{
    pango_layout_set_ellipsize(painter->layout, PANGO_ELLIPSIZE_NONE);
    pango_layout_set_height(painter->layout, -1); /* a height drops paragraphs even so */
    return set(painter, text, lettering);
}

double painter_set_within(struct painter *painter, const char *text, struct lettering lettering,
                          double max_height)
{
    pango_layout_set_ellipsize(painter->layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_height(painter->layout, pango_units_from_double(max_height));
    return set(painter, text, lettering);
}

void painter_show(struct painter *painter, double x, double y, uint32_t color)
{
    if (!painter->cairo)
        return;
    ink_use(painter->cairo, color);
    cairo_move_to(painter->cairo, x, y - painter->lift);
    pango_cairo_show_layout(painter->cairo, painter->layout);
}

void painter_show_line(struct painter *painter, PangoLayoutLine *line, double x, double baseline,
                       uint32_t color)
{
    if (!painter->cairo)
        return;
    ink_use(painter->cairo, color);
    cairo_move_to(painter->cairo, x, baseline);
    pango_cairo_show_layout_line(painter->cairo, line);
}

void painter_fill(struct painter *painter, double x, double y, double width, double height,
                  uint32_t color)
{
    if (painter->cairo)
        ink_fill(painter->cairo, x, y, width, height, color);
}

static void paint_text(struct painter *painter, const struct shape *shape)
{
    static const double share_before[] = {[ANCHOR_MIDDLE] = 0.5, [ANCHOR_END] = 1};
    struct lettering lettering = shape->lettering;
    lettering.max_width = 0; /* the drawing has cut it already */
    painter_set(painter, shape->text, lettering);
    int width;
    pango_layout_get_size(painter->layout, &width, NULL);
    painter_show(painter, shape->x - pango_units_to_double(width) * share_before[lettering.anchor],
                 shape->y - ASCENT_EM * lettering.size, lettering.color);
}

static void paint_figure(cairo_t *cairo, const struct shape *shape)
{
    static const double dashes[] = {3, 2};
    cairo_new_path(cairo);
    if (shape->kind == SHAPE_LINE) {
        cairo_move_to(cairo, shape->x, shape->y);
        cairo_rel_line_to(cairo, shape->width, shape->height);
    } else if (shape->kind == SHAPE_BOX) {
        cairo_rectangle(cairo, shape->x, shape->y, shape->width, shape->height);
    } else {
        cairo_arc(cairo, shape->x, shape->y, shape->width, 0, 2 * M_PI);
    }
    if (shape->fill != INK_NONE) {
        ink_use(cairo, shape->fill);
        cairo_fill_preserve(cairo);
    }
    if (shape->pen.color != INK_NONE) {
        ink_use(cairo, shape->pen.color);
        cairo_set_line_width(cairo, shape->pen.width);
        cairo_set_dash(cairo, dashes, shape->pen.dashed ? COUNT_OF(dashes) : 0, 0);
        cairo_stroke(cairo);
    }
}

void painter_drawing(struct painter *painter, const struct drawing *drawing, double x, double y)
{
    if (!painter->cairo)
        return;
    cairo_save(painter->cairo);
    cairo_translate(painter->cairo, x, y);
    for (size_t i = 0; i < drawing->count; i++) {
        if (drawing->items[i].kind == SHAPE_TEXT)
            paint_text(painter, &drawing->items[i]);
        else
            paint_figure(painter->cairo, &drawing->items[i]);
    }
    cairo_restore(painter->cairo);
}

void painter_picture(struct painter *painter, const struct picture *picture, double x, double y,
                     double scale)
{
    if (!painter->cairo)
        return;
    /* The pixels only stand in for the JPEG, and are never filled. */
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, picture->width, picture->height);
    cairo_surface_set_mime_data(image, CAIRO_MIME_TYPE_JPEG,
                                (const unsigned char *)picture->jpeg.data, picture->jpeg.size, NULL,
                                NULL);
    cairo_save(painter->cairo);
    cairo_translate(painter->cairo, x, y);
    cairo_scale(painter->cairo, scale, scale);
    cairo_set_source_surface(painter->cairo, image, 0, 0);
    cairo_paint(painter->cairo);
    cairo_restore(painter->cairo);
    cairo_surface_destroy(image);
}

cairo_status_t painter_write_bytes(void *bytes, const unsigned char *data, unsigned int size)
{
    bytes_add(bytes, data, size);
    return CAIRO_STATUS_SUCCESS;
}

bool painter_drawing_png(const struct drawing *drawing, double scale, struct bytes *out,
                         struct error *err)
{
    cairo_surface_t *image = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, (int)ceil(drawing->width * scale), (int)ceil(drawing->height * scale));
    struct painter painter = painter_open();
    painter.cairo = cairo_create(image);
    cairo_scale(painter.cairo, scale, scale);
    painter_fill(&painter, 0, 0, drawing->width + 1, drawing->height + 1, INK_PAPER);
    painter_drawing(&painter, drawing, 0, 0);
    painter_close(&painter);
    cairo_status_t status = cairo_surface_write_to_png_stream(image, painter_write_bytes, out);
    cairo_surface_destroy(image);
    return status == CAIRO_STATUS_SUCCESS ||
           error_set(err, ERROR_STATION, "cannot draw a chart: %s", cairo_status_to_string(status));
}
