#include "station/vision/dots/window.h"

#include "station/vision/view/numeric.h"

#define STATIONS 12
#define END_MARGIN_MM 2.5 /* stations keep clear of rounded corners */
#define STEP_MM 0.05
#define LAG_STEPS 7 /* more than a line in the margin is wide */
#define MOST_STEPS 120
#define LANES 3
#define LANE_MM 0.25
#define CLEAR_OF_DOTS_MM 0.1
#define SEARCH_MM 3.0
#define BEYOND_MM 1.5
#define DARK_CODE 25.0    /* changes of a darker ground are noise */
#define LEAST_CHANGE 0.15 /* of the colour, from the glass to the bezel */
#define BEGUN_SHARE 0.12  /* of that change */
#define INSET_MM 0.04
#define INSET_BLURS 1.5
#define MOST_RADIUS_MM 2.0
#define CROPPED_MM 0.3

/* The glass's codes at each step along a path. Colour tells a black bezel from deep blue glass. */
struct path {
    int count;
    float codes[3][MOST_STEPS];
};

static struct path path_from(const struct panel *panel, struct xy start, struct xy outward,
                             double length_mm, double lane_mm)
{
    const struct image *small = panel->frames[PLAIN_OFF].small;
    struct view view = panel_small_view(panel, &panel->frames[PLAIN_OFF]);
    struct axes on_glass = view_axes(&view, xy_moved(start, outward, length_mm / 2));
    struct xy first = xy_times(outward, -length_mm / 2), beside = {outward.y, -outward.x};
    struct axes axes = {axes_point(&on_glass, first),
                        xy_minus(axes_point(&on_glass, outward), on_glass.centre),
                        xy_minus(axes_point(&on_glass, beside), on_glass.centre)};
    view = view_from_axes(view.width, view.height, (struct xy){0, 0}, 1, &axes);
    struct path path = {.count = clamp_int((int)(length_mm / STEP_MM), 1, MOST_STEPS)};
    struct places along = places_evenly(0, STEP_MM, path.count),
                  lanes = places_evenly(-lane_mm, lane_mm, LANES);
    struct image *seen = sample_image(small, &view, &along, &lanes);
    for (int i = 0; i < path.count; i++) {
        for (int c = 0; c < 3; c++) {
            float codes[LANES];
            for (int lane = 0; lane < LANES; lane++)
                codes[lane] = image_row(seen, lane)[i * seen->channels + c % seen->channels];
            path.codes[c][i] = median_of(codes, LANES);
        }
    }
    image_free(seen);
    free(lanes.items);
    free(along.items);
    return path;
}

/* From 0 to 1: how much the colour changes from one step to another. */
static double change(const struct path *path, int from, int to)
{
    double squares = 0, size = DARK_CODE * DARK_CODE;
    for (int c = 0; c < 3; c++) {
        double a = path->codes[c][clamp_int(from, 0, path->count - 1)];
        double b = path->codes[c][clamp_int(to, 0, path->count - 1)];
        squares += (a - b) * (a - b);
        size += fmax(a, b) * fmax(a, b);
    }
    return sqrt(squares / size);
}

/*
 * How far along a path the bezel begins; NaN if it never does. The bezel is the sharpest change
 * that lasts, which the glow beside the LEDs and the dim rim are not. Its soft edge belongs to it.
 */
static double edge_along(const struct path *path, double expected_mm)
{
    /* Where the glass shows again within the viewing area, what came before was a mark on it. */
    int first = 0, edge = 0;
    for (int i = LAG_STEPS; i < path->count && i * STEP_MM < expected_mm; i++)
        if (change(path, 0, i) < LEAST_CHANGE / 2 && change(path, 0, i - 2) < LEAST_CHANGE / 2)
            first = i - LAG_STEPS / 2;
    double most = 0;
    for (int i = first; i < path->count; i++) {
        double lasting = fmin(change(path, i - LAG_STEPS / 2, i + LAG_STEPS / 2),
                              change(path, i - LAG_STEPS, i + LAG_STEPS));
        /* The first edge counts: the bezel may have stronger ones of its own. */
        if (most > 2 * LEAST_CHANGE && lasting < most / 2)
            break;
        if (lasting > most) {
            most = lasting;
            edge = i;
        }
    }
    if (most < LEAST_CHANGE)
        return NAN;
    while (edge > 0 && change(path, edge - 1, edge + 1) > BEGUN_SHARE * most / 2)
        edge--;
    /* The sharpest change may have been found at its foot. */
    while (edge + 2 < path->count && change(path, edge, edge + 2) < BEGUN_SHARE * most / 2)
        edge++;
    return edge * STEP_MM;
}

/* The line through the insets, which spots and lines in the margin must not draw inward. */
static void fit_side(const float *insets, double spacing_mm, double *middle, double *slope)
{
    float slopes[STATIONS * STATIONS / 2], rests[STATIONS];
    size_t count = 0;
    for (int i = 0; i < STATIONS; i++)
        for (int j = i + STATIONS / 3; j < STATIONS; j++)
            slopes[count++] = (insets[j] - insets[i]) / (float)((j - i) * spacing_mm);
    *slope = median_of(slopes, count);
    for (int i = 0; i < STATIONS; i++)
        rests[i] = insets[i] - (float)(*slope * (i - (STATIONS - 1) / 2.0) * spacing_mm);
    *middle = quantile_of(rests, STATIONS, 0.65);
}

static void find_side(const struct panel *panel, int side, struct window *window)
{
    static const struct xy inwards[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    const struct geometry *layout = &panel->layout;
    struct xy inward = inwards[side], along = {inward.y, -inward.x};
    double depth = side % 2 ? layout->view_mm.y : layout->view_mm.x;
    double length = side % 2 ? layout->view_mm.x : layout->view_mm.y;
    double margin = (depth - (side % 2 ? layout->active_mm.y : layout->active_mm.x)) / 2;
    struct xy middle = xy_moved(xy_times(layout->active_mm, 0.5), inward, -depth / 2);
    double spacing = fmax(length - 2 * END_MARGIN_MM, length / 2) / (STATIONS - 1), found, slope;
    double reach = clamp(margin - CLEAR_OF_DOTS_MM, 0, SEARCH_MM);
    float insets[STATIONS];
    for (int i = 0; i < STATIONS; i++) {
        struct xy start =
            xy_moved(xy_moved(middle, along, (i - (STATIONS - 1) / 2.0) * spacing), inward, reach);
        struct path path =
            path_from(panel, start, xy_times(inward, -1), reach + BEYOND_MM, LANE_MM);
        insets[i] = (float)fmax(reach - edge_along(&path, reach), -BEYOND_MM);
    }
    fit_side(insets, spacing, &found, &slope);
    if (found > margin / 2)
        window->hidden_mm = fmax(window->hidden_mm, found);
    struct xy on_edge =
        xy_moved(middle, inward, fmax(found + INSET_BLURS * panel->worst_blur_mm, 0) + INSET_MM);
    window->edges[side].inward = xy_moved(inward, along, -slope);
    window->edges[side].least = xy_dot(window->edges[side].inward, on_edge);
}

/* Between a side and the next. */
static void find_corner(const struct panel *panel, int side, struct window *window)
{
    struct xy a = window->edges[side].inward, b = window->edges[(side + 1) % 4].inward;
    double p = window->edges[side].least, q = window->edges[(side + 1) % 4].least;
    struct xy corner =
        xy_times((struct xy){p * b.y - q * a.y, q * a.x - p * b.x}, 1 / xy_cross(a, b));
    struct xy inward = xy_times(xy_moved(a, b, 1), M_SQRT1_2);
    /* An arc lies this share of its radius from the corner, and its chord at the other. */
    const double arc_share = M_SQRT2 - 1, chord_share = M_SQRT1_2,
                 reach = MOST_RADIUS_MM * arc_share;
    struct path path = path_from(panel, xy_moved(corner, inward, reach), xy_times(inward, -1),
                                 reach + BEYOND_MM, 0);
    double arc_mm = fmax(reach - edge_along(&path, 0), 0);
    struct xy cut = xy_moved(
        corner, inward, fmin((arc_mm + 2 * STEP_MM) / arc_share, MOST_RADIUS_MM) * chord_share);
    window->edges[4 + side].inward = inward;
    window->edges[4 + side].least = xy_dot(inward, cut);
}

struct window window_find(const struct panel *panel)
{
    struct window window = {0};
    struct xy origin = geometry_view_origin(&panel->layout), size = panel->layout.view_mm;
    for (int side = 0; side < 4; side++) {
        find_side(panel, side, &window);
        struct xy corner = {side % 2 ? size.x - CROPPED_MM : CROPPED_MM,
                            side / 2 ? size.y - CROPPED_MM : CROPPED_MM};
        window.cropped |= !view_holds(&panel->view, xy_moved(origin, corner, 1));
    }
    for (int side = 0; side < 4; side++)
        find_corner(panel, side, &window);
    return window;
}

double window_depth(const struct window *window, struct xy mm)
{
    double depth = INFINITY;
    for (int i = 0; i < WINDOW_EDGES; i++)
        depth = fmin(depth, xy_dot(window->edges[i].inward, mm) - window->edges[i].least);
    return depth;
}

struct xy window_span(const struct window *window, double y_mm)
{
    struct xy span = {-INFINITY, INFINITY};
    for (int i = 0; i < WINDOW_EDGES; i++) {
        struct xy inward = window->edges[i].inward;
        double rest = window->edges[i].least - inward.y * y_mm;
        if (inward.x > 0)
            span.x = fmax(span.x, rest / inward.x);
        else if (inward.x < 0)
            span.y = fmin(span.y, rest / inward.x);
        else if (rest > 0)
            span.x = INFINITY;
    }
    return span;
}
