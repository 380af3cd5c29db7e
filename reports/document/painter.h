/* Text, shapes and pictures on a cairo surface, in points. */
#pragma once

#include <pango/pangocairo.h>

#include "reports/document/model.h"

struct painter {
    cairo_t *cairo; /* NULL while only measuring */
    PangoLayout *layout;
    double lift; /* of what was set last, so that Chinese stands on the same baseline as Latin */
};

struct painter painter_open(void);
void painter_close(struct painter *painter);

/* Sets text in the painter's layout, wrapped to the lettering's max_width. Gives its height. */
double painter_set(struct painter *painter, const char *text, struct lettering lettering);

/* The same, but cut with an ellipsis where it would grow above `max_height`; 0 for one line. */
double painter_set_within(struct painter *painter, const char *text, struct lettering lettering,
                          double max_height);

/* Shows what was set last, from its top left corner. */
void painter_show(struct painter *painter, double x, double y, uint32_t color);

/* Shows one of its lines, from the start of the baseline. */
void painter_show_line(struct painter *painter, PangoLayoutLine *line, double x, double baseline,
                       uint32_t color);

void painter_fill(struct painter *painter, double x, double y, double width, double height,
                  uint32_t color);
void painter_drawing(struct painter *painter, const struct drawing *drawing, double x, double y);

/* On a PDF surface alone, which takes the JPEG as it is. */
void painter_picture(struct painter *painter, const struct picture *picture, double x, double y,
                     double scale);

/* Appends the drawing as a PNG of so many pixels to the point. */
MUST_CHECK bool painter_drawing_png(const struct drawing *drawing, double scale, struct bytes *out,
                                    struct error *err);

/* A cairo_write_func_t that appends to a struct bytes. */
cairo_status_t painter_write_bytes(void *bytes, const unsigned char *data, unsigned int size);
