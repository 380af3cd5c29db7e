/* Colour and type, alike in all that is drawn with cairo. Colours are 0xRRGGBB. */
#pragma once

#include <pango/pangocairo.h>

#include "base/common.h"

void ink_use(cairo_t *cairo, uint32_t color);
void ink_fill(cairo_t *cairo, double x, double y, double width, double height, uint32_t color);

/* `size` is in the surface's own units. */
void ink_use_font(PangoLayout *layout, double size, bool bold);
