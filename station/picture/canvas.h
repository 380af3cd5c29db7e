/* A white sheet to draw on with cairo, in pixels. */
#pragma once

#include <pango/pangocairo.h>

#include "base/image/image.h"

/* Colours are 0xRRGGBB. */
#define COLOR_WHITE 0xFFFFFFu
#define COLOR_INK 0x1A1A1Au
#define COLOR_FAINT_INK 0x5A5F66u
#define COLOR_PANEL 0xF1F2F4u
#define COLOR_RED 0xD0101Eu
#define COLOR_AMBER 0xB85C00u
#define COLOR_GREEN 0x12753Cu

struct area {
    double x;
    double y;
    double width;
    double height;
};

struct canvas {
    cairo_t *cairo;
    PangoLayout *layout;
};

struct text_style {
    double size_px;
    uint32_t color;
    bool bold;
    PangoAlignment align;
};

struct canvas canvas_open(int width, int height);

/* Ends the canvas, and gives its top `height` rows. */
struct image *canvas_finish(struct canvas *canvas, int height);

void canvas_fill(struct canvas *canvas, struct area box, uint32_t color);

/* Stretched over the box. */
void canvas_paste(struct canvas *canvas, const struct image *image, struct area box);

/* Wrapped to the box and cut with an ellipsis, but never to under a line. Gives the height used. */
double canvas_text(struct canvas *canvas, struct area box, struct text_style style,
                   const char *text);

/* Centred in a box that is filled with `ground`. */
void canvas_label(struct canvas *canvas, struct area box, uint32_t ground, double size_px,
                  const char *text);
