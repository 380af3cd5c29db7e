/* A character module as the camera has it: what every stage of its grading works from. */
#pragma once

#include "station/vision/character/luma.h"
#include "station/vision/part.h"

/* Bit 0 drives a cell's dots whose x + y is even, and bit 1 the odd ones. */
enum plain {
    PLAIN_OFF,
    PLAIN_CHECKER,
    PLAIN_CHECKER_INV,
    PLAIN_ON,
    PLAIN_COUNT,
};

extern const char *const plain_names[PLAIN_COUNT];

struct plain_frame {
    const struct image *image; /* NULL if it did not come */
    struct plane *small;
    int shrink;
};

struct panel {
    const struct grader_setup *setup;
    struct plain_frame frames[PLAIN_COUNT];

    /* Once it is located. */
    struct geometry layout; /* the module's, with the dots' pitch and size as measured */
    struct view view;
    double mm_per_px;
    struct luma luma;
    int columns; /* of dots */
    int rows;
};

static inline bool plain_drives(enum plain plain, int column, int row)
{
    return plain >> ((column % GLYPH_WIDTH + row % GLYPH_HEIGHT) % 2) & 1;
}

static inline size_t panel_dot_count(const struct panel *panel)
{
    return (size_t)panel->columns * (size_t)panel->rows;
}

static inline size_t panel_cell_count(const struct panel *panel)
{
    return (size_t)panel->layout.columns * (size_t)panel->layout.rows;
}

static inline int panel_cell_of(const struct panel *panel, int column, int row)
{
    return row / GLYPH_HEIGHT * panel->layout.columns + column / GLYPH_WIDTH;
}

/* The number of a cell's top left dot, counting row after row. */
static inline int panel_first_dot(const struct panel *panel, int cell)
{
    return cell / panel->layout.columns * GLYPH_HEIGHT * panel->columns +
           cell % panel->layout.columns * GLYPH_WIDTH;
}

/* "off" if it came, else the first that did; NULL if none. */
const struct plain_frame *panel_any_frame(const struct panel *panel);

/* From a cell's first dot's start to its last dot's end. */
struct xy panel_cell_size(const struct panel *panel);
struct xy panel_cell_origin(const struct panel *panel, int cell);

/* The dot whose centre is nearest. */
void panel_nearest_dot(const struct panel *panel, struct xy mm, int *column, int *row);

/* Whether a place is at least `margin_mm` inside a cell. */
bool panel_in_a_cell(const struct panel *panel, struct xy mm, double margin_mm);

/* A cell and those that touch it, as a box of cells. */
struct box panel_cells_around(const struct panel *panel, int cell);

/* The median of one figure a cell over panel_cells_around, leaving out NaNs; NaN if all are. */
float panel_median_around(const struct panel *panel, const float *figures, int cell);

/* The small plane's light at a place on the glass; NaN beyond the frame. */
float small_light(const struct plain_frame *frame, const struct view *view, struct xy mm);

/* Gives the reason for every check that the plain frames serve, unless it is already measured. */
void panel_not_done(struct grading *grading, const char *format, ...) PRINTF_LIKE(2, 3);
