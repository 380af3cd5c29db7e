/* How findings are marked on a picture of the glass. Shape tells them apart as well as colour. */
#pragma once

#include "limits/finding.h"
#include "limits/geometry.h"
#include "station/picture/canvas.h"

enum mark_style {
    MARK_REJECT,   /* a ring */
    MARK_MARGINAL, /* a diamond */
    MARK_ALLOWED,  /* a dashed square */
    MARK_DUST,     /* a dotted ring */
    MARK_STYLE_COUNT,
};

/* A rectangle of the glass, as it lies on the canvas. */
struct window {
    struct area box;
    struct xy origin_mm;
    double mm_per_px;
};

/* A bar of a round length, in the window's bottom left corner. */
void window_draw_scale(struct canvas *canvas, const struct window *window);

enum mark_style mark_style_of(const struct finding *finding);
uint32_t mark_color(enum mark_style style);

/* Whether the finding has a place that can be drawn. */
bool mark_has_place(const struct finding *finding);

/* An outline that stands clear of the finding, so as not to hide it. */
void mark_draw(struct canvas *canvas, const struct window *window, const struct finding *finding);

/* The finding's number, beside its outline. */
void mark_draw_number(struct canvas *canvas, const struct window *window,
                      const struct finding *finding, size_t number);

/* A small outline, for a key. */
void mark_draw_sample(struct canvas *canvas, struct xy centre, enum mark_style style);
