/* A chart as a list of shapes, in points with y down, which every kind of document can show. */
#pragma once

#include "base/alloc.h"

/* Colours are 0xRRGGBB. */
#define INK_NONE UINT32_MAX
#define INK_TEXT 0x1b2430U
#define INK_MUTED 0x5d6877U
#define INK_RULE 0xd3d9e0U
#define INK_WASH 0xf3f5f8U
#define INK_PAPER 0xffffffU
#define INK_ACCENT 0x1f4e79U
#define INK_BAR 0x7fa6cfU
#define INK_GOOD 0x1a7340U
#define INK_WARN 0xa86200U
#define INK_BAD 0xb3261eU

enum shape_kind {
    SHAPE_LINE,
    SHAPE_BOX,
    SHAPE_CIRCLE,
    SHAPE_TEXT,
};

enum anchor {
    ANCHOR_START,
    ANCHOR_MIDDLE,
    ANCHOR_END,
};

struct pen {
    uint32_t color;
    double width;
    bool dashed;
};

#define NO_PEN ((struct pen){.color = INK_NONE})

struct lettering {
    uint32_t color;
    double size;
    enum anchor anchor;
    bool bold;
    double max_width; /* longer text is cut, with an ellipsis; 0 for no limit */
};

struct shape {
    enum shape_kind kind;
    double x; /* a line's start, a box's top left, a circle's centre, a point on text's baseline */
    double y;
    double width; /* a line's run and fall; a circle's radius is its width */
    double height;
    uint32_t fill;
    struct pen pen;
    struct lettering lettering;
    char *text;
};

struct drawing {
    char *title; /* what it shows, for those who cannot see it */
    double width;
    double height;
    LIST_OF(struct shape);
};

struct drawing *drawing_new(const char *title, double width, double height);
void drawing_free(struct drawing *drawing);

/* A shape whose place is not finite is left out, so a missing limit needs no test. */
void drawing_line(struct drawing *drawing, double x1, double y1, double x2, double y2,
                  struct pen pen);
void drawing_box(struct drawing *drawing, double x, double y, double width, double height,
                 uint32_t fill, struct pen pen);
void drawing_circle(struct drawing *drawing, double x, double y, double radius, uint32_t fill,
                    struct pen pen);
void drawing_text(struct drawing *drawing, double x, double y, struct lettering lettering,
                  const char *format, ...) PRINTF_LIKE(5, 6);

/* A little more than the text's width in a common sans-serif face. */
double drawing_text_width(const char *text, double size);

#define BOLD_STRETCH 1.12

/* A copy that is safe to typeset: well-formed UTF-8, with no control character but line feeds. */
NEVER_NULL char *printable_copy(const char *text);
