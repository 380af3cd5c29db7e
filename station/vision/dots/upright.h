/* The viewing area of a plain frame, upright and in linear light. */
#pragma once

#include "station/vision/dots/dots.h"
#include "station/vision/dots/window.h"

/* Where the samples lie. They are about a pixel apart. */
struct upright {
    const struct panel *panel;
    const struct dots *dots;
    struct window window;
    struct view view; /* of a plane of all the samples */
    struct xy origin_mm;
    double step_mm;
    int period; /* in samples, from one tile to the next across */

    struct upright_axis {
        struct places places;
        int *nearest;   /* dot */
        float *cover;   /* how much of each sample falls on a dot */
        float *in_cell; /* and on a cell, with the gaps between its dots */
    } across, down;
};

struct upright upright_open(const struct panel *panel, const struct dots *dots);
void upright_close(struct upright *upright);

/* At the exposure of "off"; NaN outside the window, beyond the frame and over faulty dots. */
struct plane *upright_sample(const struct upright *upright, enum plain plain);

/* The samples of a box of dots, and of `margin_mm` around it. */
struct box upright_box(const struct upright *upright, struct box dots, double margin_mm);
