/* A monochrome display as the camera has it: what every stage of its grading works from. */
#pragma once

#include "station/vision/part.h"
#include "station/vision/view/grid.h"
#include "station/vision/view/sampler.h"

/* Bit 0 drives a cell's dots whose x + y is even, and bit 1 the odd ones. */
enum plain {
    PLAIN_OFF,
    PLAIN_CHECKER,
    PLAIN_CHECKER_INV,
    PLAIN_ON,
    PLAIN_COUNT,
};

extern const char *const plain_names[PLAIN_COUNT];

struct panel_frame {
    const struct image *image; /* NULL if it did not come */
    struct image *small;       /* shrunk to about eight pixels a dot */
    struct plane *light;       /* of `small` */
    int shrink;
    struct xy shift_px; /* of the display, against the panel's view */
};

struct panel {
    const struct grader_setup *setup;
    struct panel_frame frames[PLAIN_COUNT];
    struct mix mix; /* of the frames' codes, which are then made linear */

    /*
     * Once it is located. The grid's cells are called tiles: they are the module's own cells, or
     * squares of eight dots where the display is one large cell.
     */
    struct grid grid;
    struct geometry layout; /* the module's, with the dots' pitch as it was measured */
    struct view view;
    double mm_per_px;
    int columns; /* of dots */
    int rows;

    /* Once its edges are measured. */
    struct xy dot_mm;
    double blur_mm;       /* the sigma of an edge, as the sampler gives it */
    double worst_blur_mm; /* but for a tile or two */
    double sharpening;    /* the camera's, which is undone: see edges.h */
};

struct panel_frame panel_frame_open(const struct image *image, const struct geometry *geometry,
                                    struct mix mix);
void panel_frame_close(struct panel_frame *frame);

/* "off" if it came, else the first that did; NULL if none. */
const struct panel_frame *panel_any_frame(const struct panel *panel);

/* The view of a frame's image, and that of its small image. */
struct view panel_view(const struct panel *panel, const struct panel_frame *frame);
struct view panel_small_view(const struct panel *panel, const struct panel_frame *frame);

/* Works out the layout and the view from the grid, for a display with this many dots. */
void panel_follow_grid(struct panel *panel, int columns, int rows);

static inline bool plain_drives(const struct panel *panel, enum plain plain, int column, int row)
{
    const struct geometry *geometry = &panel->setup->geometry;
    return plain >> ((column % geometry->cell_columns + row % geometry->cell_rows) % 2) & 1;
}

static inline size_t panel_dot_count(const struct panel *panel)
{
    return (size_t)panel->columns * (size_t)panel->rows;
}

/* The dots of a tile. Tiles count row after row. */
struct box panel_tile(const struct panel *panel, int tile);

/* `count` places in each dot along an axis, `step_mm` apart about its centre. The caller frees. */
struct places panel_dot_places(const struct panel *panel, bool down, int count, double step_mm);

/* The column, or the row, of dots whose centre is nearest. */
int panel_nearest(const struct panel *panel, bool down, double mm);

/* The usual light of the bare glass just above and below the dots; NaN if it is out of view. */
float panel_ground(const struct panel *panel, const struct panel_frame *frame);

/* For each channel, the code that this share of the dots' centres stay below. */
void panel_dot_codes(const struct panel *panel, enum plain plain, double share, float codes[3]);

/* Gives the reason for every check that the plain frames serve, unless it is already measured. */
void panel_not_done(struct grading *grading, const char *format, ...) PRINTF_LIKE(2, 3);
