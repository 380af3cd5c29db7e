/*
 * Where the glass lies in a frame: a perspective view of a surface that the lens bends. Places on
 * the glass are called millimetres here, but any unit will do.
 */
#pragma once

#include "station/vision/view/plane.h"
#include "station/vision/view/xy.h"

#define VIEW_BENDS 3
#define VIEW_MESH 17 /* nodes a side */

struct view {
    int width; /* of the frame */
    int height;

    /* The rest works on (place - origin_mm) / reach_mm, which is about 1 at the glass's ends. */
    struct xy origin_mm;
    struct xy reach_mm;
    double bends[VIEW_BENDS]; /* of a round lens */
    /* What no round lens explains, as moves at the nodes of a mesh. Its step is 0 without one. */
    struct xy mesh_origin;
    struct xy mesh_step;
    float mesh[2][VIEW_MESH][VIEW_MESH];
    struct xy keystone;
    struct axes axes;
};

/* Without perspective or bends. `axes` gives the pixel of `origin_mm`, and steps of 1 mm. */
struct view view_from_axes(int width, int height, struct xy origin_mm, double reach_mm,
                           const struct axes *axes);

/* A pixel's centre has whole coordinates. */
struct xy view_to_px(const struct view *view, struct xy mm);
struct xy view_to_mm(const struct view *view, struct xy px);

/* view_to_mm for `count` pixels from x, y, several times faster and within a fiftieth of one. */
void view_row_to_mm(const struct view *view, int x, int y, int count, float *x_mm, float *y_mm);

/* The pixel of a place, and the steps for 1 mm there. */
struct axes view_axes(const struct view *view, struct xy mm);

/* The side of a square of glass with the area of the pixel at this place. */
double view_mm_per_px(const struct view *view, struct xy mm);

/* The pixels that hold a rectangle of glass. They may reach beyond the frame. */
struct box view_box(const struct view *view, struct xy origin_mm, struct xy size_mm);

/* Whether the frame holds this place. */
bool view_holds(const struct view *view, struct xy mm);

/* The view of a frame in which everything lies `by_px` further on. */
struct view view_shifted(const struct view *view, struct xy by_px);

/* The view of the same scene in a frame with another count of pixels. */
struct view view_resized(const struct view *view, int width, int height);

/* The view of a frame of this size in which the scene is `scale` times as large. */
struct view view_scaled(const struct view *view, double scale, int width, int height);

/* The view of the frame after means were taken of blocks of `shrink` pixels a side. */
struct view view_shrunk(const struct view *view, int shrink);

/* The same view, where what was at place p is now at p * scale + offset_mm. */
struct view view_relabelled(const struct view *view, struct xy scale, struct xy offset_mm);

/* For the fit: how far one unit of each bend moves a point, and where all the distortion puts it.
 */
void view_bend_moves(struct xy point, struct xy moves[VIEW_BENDS]);
struct xy view_bent(const struct view *view, struct xy point);
