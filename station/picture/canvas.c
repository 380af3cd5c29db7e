#include "station/picture/canvas.h"

#include "reports/document/ink.h"

struct canvas canvas_open(int width, int height)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    struct canvas canvas = {.cairo = cairo_create(surface)};
    cairo_surface_destroy(surface);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(canvas.cairo, options);
    cairo_font_options_destroy(options);
    canvas.layout = pango_cairo_create_layout(canvas.cairo);
    pango_layout_set_wrap(canvas.layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_ellipsize(canvas.layout, PANGO_ELLIPSIZE_END);
    canvas_fill(&canvas, (struct area){0, 0, width, height}, COLOR_WHITE);
    return canvas;
}

static uint32_t *surface_row(cairo_surface_t *surface, int y)
{
    void *row = cairo_image_surface_get_data(surface) + y * cairo_image_surface_get_stride(surface);
    return row;
}

struct image *canvas_finish(struct canvas *canvas, int height)
{
    cairo_surface_t *surface = cairo_get_target(canvas->cairo);
    cairo_surface_flush(surface);
    struct image *image = image_new(cairo_image_surface_get_width(surface),
                                    MIN(height, cairo_image_surface_get_height(surface)), 3);
    for (int y = 0; y < image->height; y++) {
        const uint32_t *in = surface_row(surface, y);
        uint8_t *out = image_row(image, y);
        for (int x = 0; x < image->width; x++) {
            *out++ = (uint8_t)(in[x] >> 16);
            *out++ = (uint8_t)(in[x] >> 8);
            *out++ = (uint8_t)in[x];
        }
    }
    g_object_unref(canvas->layout);
    cairo_destroy(canvas->cairo);
    return image;
}

void canvas_fill(struct canvas *canvas, struct area box, uint32_t color)
{
    ink_fill(canvas->cairo, box.x, box.y, box.width, box.height, color);
}

static cairo_surface_t *surface_of(const struct image *image)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, image->width, image->height);
    if (cairo_surface_status(surface) != CAIRO_STATUS_SUCCESS)
        return surface;
    int next_channel = image->channels == 3;
    for (int y = 0; y < image->height; y++) {
        const uint8_t *in = image_row(image, y);
        uint32_t *out = surface_row(surface, y);
        for (int x = 0; x < image->width; x++, in += image->channels)
            out[x] = (uint32_t)(in[0] << 16 | in[next_channel] << 8 | in[2 * next_channel]);
    }
    cairo_surface_mark_dirty(surface);
    return surface;
}

void canvas_paste(struct canvas *canvas, const struct image *image, struct area box)
{
    cairo_t *cairo = canvas->cairo;
    cairo_surface_t *surface = surface_of(image);
    cairo_save(cairo);
    cairo_rectangle(cairo, box.x, box.y, box.width, box.height);
    cairo_translate(cairo, box.x, box.y);
    cairo_scale(cairo, box.width / image->width, box.height / image->height);
    cairo_set_source_surface(cairo, surface, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cairo), CAIRO_EXTEND_PAD);
    cairo_fill(cairo);
    cairo_restore(cairo);
    cairo_surface_destroy(surface);
}

/* Gives the text's height. */
static double lay_out(struct canvas *canvas, struct area box, struct text_style style,
                      const char *text)
{
    ink_use_font(canvas->layout, style.size_px, style.bold);
    pango_layout_set_alignment(canvas->layout, style.align);
    pango_layout_set_width(canvas->layout, pango_units_from_double(box.width));
    pango_layout_set_height(canvas->layout, pango_units_from_double(MAX(box.height, 0)));
    char *valid = g_utf8_make_valid(text, -1); /* a folder's name may be any bytes */
    pango_layout_set_text(canvas->layout, valid, -1);
    g_free(valid);
    int height;
    pango_layout_get_pixel_size(canvas->layout, NULL, &height);
    return height;
}

static void show_text(struct canvas *canvas, double x, double y, uint32_t color)
{
    ink_use(canvas->cairo, color);
    cairo_move_to(canvas->cairo, x, y);
    pango_cairo_show_layout(canvas->cairo, canvas->layout);
    cairo_new_path(canvas->cairo);
}

double canvas_text(struct canvas *canvas, struct area box, struct text_style style,
                   const char *text)
{
    if (!*text)
        return 0;
    double height = lay_out(canvas, box, style, text);
    show_text(canvas, box.x, box.y, style.color);
    return height;
}

void canvas_label(struct canvas *canvas, struct area box, uint32_t ground, double size_px,
                  const char *text)
{
    canvas_fill(canvas, box, ground);
    struct text_style style = {size_px, COLOR_WHITE, true, PANGO_ALIGN_CENTER};
    double height = lay_out(canvas, box, style, text);
    show_text(canvas, box.x, box.y + (box.height - height) / 2, style.color);
}
