#include "station/vision/view/view.h"

#include "station/vision/view/numeric.h"

#define UNBEND_ROUNDS 12
#define UNBEND_DONE 1e-6
#define FARTHEST_BEND 2.5 /* in reaches: the bends mean nothing so far from the glass */
#define LEAST_DEPTH 0.1
#define ROW_STEP_PX 32
#define BOX_STEPS 8
#define FAR_PX 1e6

struct view view_from_axes(int width, int height, struct xy origin_mm, double reach_mm,
                           const struct axes *axes)
{
    return (struct view){
        .width = width,
        .height = height,
        .origin_mm = origin_mm,
        .reach_mm = {reach_mm, reach_mm},
        .axes = {axes->centre, xy_times(axes->across, reach_mm), xy_times(axes->down, reach_mm)}};
}

void view_bend_moves(struct xy point, struct xy moves[VIEW_BENDS])
{
    point = (struct xy){clamp(point.x, -FARTHEST_BEND, FARTHEST_BEND),
                        clamp(point.y, -FARTHEST_BEND, FARTHEST_BEND)};
    /* A round lens swells the picture, and bows it where the glass is off the lens's axis. */
    double radius2 = xy_dot(point, point);
    moves[0] = xy_times(point, radius2);
    moves[1] = (struct xy){radius2, 0};
    moves[2] = (struct xy){0, radius2};
}

struct xy view_bent(const struct view *view, struct xy point)
{
    struct xy moves[VIEW_BENDS], bent = point;
    view_bend_moves(point, moves);
    for (int i = 0; i < VIEW_BENDS; i++)
        bent = xy_moved(bent, moves[i], view->bends[i]);
    if (view->mesh_step.x == 0)
        return bent;
    double x = (point.x - view->mesh_origin.x) / view->mesh_step.x,
           y = (point.y - view->mesh_origin.y) / view->mesh_step.y;
    return (struct xy){
        bent.x + plane_sample(&(struct plane){VIEW_MESH, VIEW_MESH, (float *)view->mesh[0]}, x, y),
        bent.y + plane_sample(&(struct plane){VIEW_MESH, VIEW_MESH, (float *)view->mesh[1]}, x, y)};
}

struct xy view_to_px(const struct view *view, struct xy mm)
{
    struct xy point = view_bent(view, (struct xy){(mm.x - view->origin_mm.x) / view->reach_mm.x,
                                                  (mm.y - view->origin_mm.y) / view->reach_mm.y});
    double depth = fmax(1 + xy_dot(view->keystone, point), LEAST_DEPTH);
    struct xy px = axes_point(&view->axes, xy_times(point, 1 / depth));
    return fabs(px.x) + fabs(px.y) < FAR_PX ? px : (struct xy){-FAR_PX, -FAR_PX};
}

struct xy view_to_mm(const struct view *view, struct xy px)
{
    struct xy seen = axes_dots(&view->axes, xy_minus(px, view->axes.centre));
    struct xy bent = xy_times(seen, 1 / fmax(1 - xy_dot(view->keystone, seen), LEAST_DEPTH));
    struct xy point = bent;
    for (int round = 0; round < UNBEND_ROUNDS; round++) {
        struct xy error = xy_minus(view_bent(view, point), bent);
        point = xy_minus(point, error);
        if (fabs(error.x) + fabs(error.y) < UNBEND_DONE)
            break;
    }
    return (struct xy){view->origin_mm.x + point.x * view->reach_mm.x,
                       view->origin_mm.y + point.y * view->reach_mm.y};
}

void view_row_to_mm(const struct view *view, int x, int y, int count, float *x_mm, float *y_mm)
{
    struct xy from = view_to_mm(view, (struct xy){x, y});
    for (int start = 0; start < count; start += ROW_STEP_PX) {
        struct xy to = view_to_mm(view, (struct xy){x + start + ROW_STEP_PX, y});
        float across = (float)(to.x - from.x) / ROW_STEP_PX;
        float down = (float)(to.y - from.y) / ROW_STEP_PX;
        int steps = clamp_int(count - start, 0, ROW_STEP_PX);
        for (int i = 0; i < steps; i++) {
            x_mm[start + i] = (float)from.x + across * (float)i;
            y_mm[start + i] = (float)from.y + down * (float)i;
        }
        from = to;
    }
}

struct axes view_axes(const struct view *view, struct xy mm)
{
    struct xy centre = view_to_px(view, mm);
    return (struct axes){centre, xy_minus(view_to_px(view, (struct xy){mm.x + 1, mm.y}), centre),
                         xy_minus(view_to_px(view, (struct xy){mm.x, mm.y + 1}), centre)};
}

double view_mm_per_px(const struct view *view, struct xy mm)
{
    struct axes axes = view_axes(view, (struct xy){mm.x - 0.5, mm.y - 0.5});
    return 1 / sqrt(fabs(xy_cross(axes.across, axes.down)));
}

struct box view_box(const struct view *view, struct xy origin_mm, struct xy size_mm)
{
    struct xy low = {FAR_PX, FAR_PX}, high = {-FAR_PX, -FAR_PX};
    for (int row = 0; row <= BOX_STEPS; row++) {
        int step = row % BOX_STEPS ? BOX_STEPS : 1; /* the outline is enough */
        for (int column = 0; column <= BOX_STEPS; column += step) {
            struct xy px =
                view_to_px(view, (struct xy){origin_mm.x + size_mm.x * column / BOX_STEPS,
                                             origin_mm.y + size_mm.y * row / BOX_STEPS});
            low = (struct xy){fmin(low.x, px.x), fmin(low.y, px.y)};
            high = (struct xy){fmax(high.x, px.x), fmax(high.y, px.y)};
        }
    }
    int left = (int)floor(low.x), top = (int)floor(low.y);
    return (struct box){left, top, (int)ceil(high.x) - left + 1, (int)ceil(high.y) - top + 1};
}

bool view_holds(const struct view *view, struct xy mm)
{
    struct xy px = view_to_px(view, mm);
    return px.x >= -0.5 && px.y >= -0.5 && px.x <= view->width - 0.5 && px.y <= view->height - 0.5;
}

struct view view_shifted(const struct view *view, struct xy by_px)
{
    struct view shifted = *view;
    shifted.axes.centre = xy_moved(view->axes.centre, by_px, 1);
    return shifted;
}

struct view view_scaled(const struct view *view, double scale, int width, int height)
{
    struct view other = *view;
    other.width = width;
    other.height = height;
    other.axes = (struct axes){
        {(view->axes.centre.x + 0.5) * scale - 0.5, (view->axes.centre.y + 0.5) * scale - 0.5},
        xy_times(view->axes.across, scale),
        xy_times(view->axes.down, scale)};
    return other;
}

struct view view_resized(const struct view *view, int width, int height)
{
    return view_scaled(view, (double)width / view->width, width, height);
}

struct view view_shrunk(const struct view *view, int shrink)
{
    return view_scaled(view, 1.0 / shrink, view->width / shrink, view->height / shrink);
}

struct view view_relabelled(const struct view *view, struct xy scale, struct xy offset_mm)
{
    struct view other = *view;
    other.origin_mm = (struct xy){view->origin_mm.x * scale.x + offset_mm.x,
                                  view->origin_mm.y * scale.y + offset_mm.y};
    other.reach_mm = (struct xy){view->reach_mm.x * scale.x, view->reach_mm.y * scale.y};
    return other;
}
