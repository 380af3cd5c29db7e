#include "station/vision/character/window.h"

#include <string.h>

#include "station/vision/numeric.h"

#define STATIONS 12
#define END_MARGIN_MM 2.5 /* stations keep clear of rounded corners */
#define STEP_MM 0.05
#define LAG_STEPS 6
#define RESUMED_STEPS 4
#define MOST_STEPS 80
#define BESIDE_MM 0.25
#define CLEAR_OF_DOTS_MM 0.45
#define SEARCH_MM 3.0
#define BEGUN_SHARE 0.05f
#define CHANGED_SHARE 0.12f
#define ROUNDED_SHARE 0.15f
#define INSET_MM 0.04
#define INSET_BLURS 1.5
#define MOST_RADIUS_MM 2.0
#define CORNER_SPACING_MM 0.45
#define CROPPED_MM 0.3

static struct xy moved(struct xy from, struct xy direction, double mm)
{
    return (struct xy){from.x + direction.x * mm, from.y + direction.y * mm};
}

/* The mean of three samples side by side, `beside_mm` apart. */
static float light_across(const struct panel *panel, struct xy at, struct xy outward,
                          double beside_mm)
{
    float sum = 0;
    for (int i = -1; i <= 1; i++)
        sum += small_light(&panel->frames[PLAIN_OFF], &panel->view,
                           moved(at, (struct xy){outward.y, -outward.x}, i * beside_mm));
    return sum / 3;
}

/* Whether the glass goes on as before, beyond what was therefore only a mark in the margin. */
static bool resumes(const float *lights, int first, int last, float before)
{
    int alike = 0;
    for (int i = first; i <= last && alike < RESUMED_STEPS; i++)
        alike = fabsf(lights[i] - before) < BEGUN_SHARE * before ? alike + 1 : 0;
    return alike == RESUMED_STEPS;
}

/* How far inside `end` the light starts to change for good, coming from `reach_mm` inside it. */
static double edge_inset(const struct panel *panel, struct xy end, struct xy outward,
                         double reach_mm)
{
    int steps = clamp_int((int)(reach_mm / STEP_MM), LAG_STEPS, MOST_STEPS);
    float lights[MOST_STEPS + 2 * LAG_STEPS + 1] = {0};
    for (int i = 0; i <= steps + 2 * LAG_STEPS; i++)
        lights[i] =
            light_across(panel, moved(end, outward, (i - steps) * STEP_MM), outward, BESIDE_MM);
    for (int i = LAG_STEPS; i <= steps + LAG_STEPS; i++) {
        /* A median, which a line in the margin does not move. */
        float earlier[2 * LAG_STEPS];
        memcpy(earlier, lights + clamp_int(i - 2 * LAG_STEPS - 1, 0, i), sizeof earlier);
        float before = known_quantile_of(earlier, COUNT_OF(earlier), 0.5);
        if (fabsf(lights[i] - before) > BEGUN_SHARE * before &&
            fabsf(lights[i + LAG_STEPS] - before) > CHANGED_SHARE * before &&
            !resumes(lights, i, steps, before))
            return (steps - i) * STEP_MM;
    }
    return -LAG_STEPS * STEP_MM;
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

static void find_side(const struct panel *panel, int side, double inset_mm, struct window *window)
{
    static const struct xy inwards[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    const struct geometry *layout = &panel->layout;
    struct xy inward = inwards[side], outward = {-inward.x, -inward.y};
    struct xy along = {inward.y, -inward.x};
    double depth = side % 2 ? layout->view_mm.y : layout->view_mm.x;
    double length = side % 2 ? layout->view_mm.x : layout->view_mm.y;
    double margin = (depth - (side % 2 ? layout->active_mm.y : layout->active_mm.x)) / 2;
    struct xy middle =
        moved((struct xy){layout->active_mm.x / 2, layout->active_mm.y / 2}, outward, depth / 2);
    double spacing = fmax(length - 2 * END_MARGIN_MM, length / 2) / (STATIONS - 1), found, slope;
    float insets[STATIONS];
    for (int i = 0; i < STATIONS; i++)
        insets[i] =
            (float)edge_inset(panel, moved(middle, along, (i - (STATIONS - 1) / 2.0) * spacing),
                              outward, fmin(margin - CLEAR_OF_DOTS_MM, SEARCH_MM));
    fit_side(insets, spacing, &found, &slope);
    if (found > margin / 2)
        window->hidden_mm = fmax(window->hidden_mm, found);
    struct xy on_edge = moved(middle, inward, fmax(found, 0) + inset_mm);
    inward = moved(inward, along, -slope);
    window->edges[side].inward = inward;
    window->edges[side].least = inward.x * on_edge.x + inward.y * on_edge.y;
}

static bool in_frame(const struct view *view, struct xy mm)
{
    struct xy px = view_to_px(view, mm);
    return px.x >= 0 && px.y >= 0 && px.x < view->width && px.y < view->height;
}

/* Between a side and the next. */
static void find_corner(const struct panel *panel, int side, struct window *window)
{
    struct xy a = window->edges[side].inward, b = window->edges[(side + 1) % 4].inward;
    double p = window->edges[side].least, q = window->edges[(side + 1) % 4].least;
    double scale = 1 / (a.x * b.y - a.y * b.x);
    struct xy corner = {(p * b.y - q * a.y) * scale, (q * a.x - p * b.x) * scale};
    struct xy inward = {(a.x + b.x) * M_SQRT1_2, (a.y + b.y) * M_SQRT1_2};
    /* An arc lies this share of its radius from the corner, and its chord at the other. */
    const double arc_share = M_SQRT2 - 1, chord_share = M_SQRT1_2;
    struct xy outward = {-inward.x, -inward.y};
    /* A median, or a spot here would make the whole corner seem rounded off. */
    float withins[3];
    for (int i = 0; i < 3; i++)
        withins[i] = light_across(
            panel,
            moved(corner, inward, MOST_RADIUS_MM * chord_share + (i - 1) * CORNER_SPACING_MM),
            outward, BESIDE_MM);
    float within = known_quantile_of(withins, COUNT_OF(withins), 0.5);
    double arc_mm = 0;
    while (arc_mm < MOST_RADIUS_MM * arc_share &&
           fabsf(light_across(panel, moved(corner, inward, arc_mm + STEP_MM), outward, 0) -
                 within) > ROUNDED_SHARE * within)
        arc_mm += STEP_MM;
    double radius = clamp((arc_mm + 2 * STEP_MM) / arc_share, 0, MOST_RADIUS_MM);
    struct xy cut = moved(corner, inward, radius * chord_share);
    window->edges[4 + side].inward = inward;
    window->edges[4 + side].least = inward.x * cut.x + inward.y * cut.y;
    window->cropped |= !in_frame(&panel->view, moved(cut, inward, CROPPED_MM));
}

struct window window_find(const struct panel *panel, double blur_mm)
{
    struct window window = {0};
    for (int side = 0; side < 4; side++)
        find_side(panel, side, INSET_MM + INSET_BLURS * blur_mm, &window);
    for (int side = 0; side < 4; side++)
        find_corner(panel, side, &window);
    return window;
}
