#include "station/vision/character/ground.h"

#include <string.h>

#include "base/parallel.h"
#include "station/vision/numeric.h"

#define STEP_MM 0.5
#define CLEAR_OF_EDGE_MM 0.1
#define NEAR_DOT_MM 0.7 /* from its centre: nearer than this, the small plane is not bare glass */
#define NARROW_REACH 4  /* follows a hot spot beside the LED */
#define WIDE_REACH 10   /* steps over a blot */
#define LEAST_REACH 2
#define BLOT_SHARE 0.3f

#define BEZEL_MM 0.9         /* beyond the viewing area */
#define LIT_BEZEL_SHARE 0.4f /* of the ground: brighter than this, it has light of its own */
#define VEIL_SHARE 0.7f      /* of the light on a dark bezel that is taken to veil the glass too */
#define CLEAR_QUANTILE 0.1
#define MOST_STRAY 0.04f /* of the bright state */

static struct xy node_place(const struct ground *ground, int x, int y)
{
    return (struct xy){ground->origin_mm.x + x * STEP_MM, ground->origin_mm.y + y * STEP_MM};
}

static void measure_ghosts(struct ground *ground, const struct panel *panel,
                           const struct dots *dots)
{
    int cells = (int)panel_cell_count(panel);
    float *own = xcalloc((size_t)cells, sizeof *own);
    for (int cell = 0; cell < cells; cell++) {
        struct cell_light light = dots_cell_light(dots, panel, PLAIN_OFF, cell);
        own[cell] = light.step / light.ground;
    }
    for (int cell = 0; cell < cells; cell++) {
        float ghost = panel_median_around(panel, own, cell);
        ground->ghosts[cell] = isnan(ghost) ? 0 : ghost;
    }
    free(own);
}

static float light_seen(const struct ground *ground, const struct panel *panel,
                        const struct dots *dots, struct xy mm)
{
    int column, row;
    panel_nearest_dot(panel, mm, &column, &row);
    struct xy centre = geometry_dot_centre(&panel->layout, column, row);
    if (fabs(mm.x - centre.x) > NEAR_DOT_MM || fabs(mm.y - centre.y) > NEAR_DOT_MM)
        return small_light(&panel->frames[PLAIN_OFF], &panel->view, mm);
    const struct dot_levels *off = dots->levels[PLAIN_OFF];
    int dot = row * panel->columns + column;
    if (dots->states[dot] != DOT_SOUND)
        return off->ground[dot];
    return off->light[dot] / (1 + ground->ghosts[panel_cell_of(panel, column, row)]);
}

/*
 * A running median along one line. It narrows toward the ends, so that it keeps a slope there, and
 * carries the last figure on beyond them.
 */
static void median_along(const float *in, float *out, int count, int stride, int reach)
{
    int first = 0, last = count - 1;
    while (first < last && isnan(in[first * stride]))
        first++;
    while (first < last && isnan(in[last * stride]))
        last--;
    for (int i = 0; i < count; i++) {
        int at = clamp_int(i, first, last);
        int half = clamp_int(at - first < last - at ? at - first : last - at, LEAST_REACH, reach);
        float near[2 * WIDE_REACH + 1];
        size_t taken = 0;
        for (int j = clamp_int(at - half, first, last); j <= at + half && j <= last; j++)
            near[taken++] = in[j * stride];
        out[i * stride] = known_quantile_of(near, taken, 0.5);
    }
}

static struct plane *median_filtered(const struct plane *plane, int reach)
{
    int width = plane->width, height = plane->height;
    struct plane *across = plane_new(width, height), *both = plane_new(width, height);
    for (int y = 0; y < height; y++)
        median_along(plane_row(plane, y), plane_row(across, y), width, 1, reach);
    for (int x = 0; x < width; x++)
        median_along(across->values + x, both->values + x, height, width, reach);
    plane_free(across);
    return both;
}

struct filtering {
    const struct plane *seen;
    struct plane *medians[2]; /* narrow, then wide */
};

static void filter_one(void *context, size_t wide)
{
    struct filtering *filtering = context;
    filtering->medians[wide] = median_filtered(filtering->seen, wide ? WIDE_REACH : NARROW_REACH);
}

static struct plane *without_marks(const struct plane *seen)
{
    struct filtering filtering = {.seen = seen};
    parallel_for(COUNT_OF(filtering.medians), filter_one, &filtering);
    struct plane *narrow = filtering.medians[0], *wide = filtering.medians[1];
    for (int i = 0; i < seen->width * seen->height; i++)
        if (!(fabsf(narrow->values[i] - wide->values[i]) < BLOT_SHARE * wide->values[i]))
            narrow->values[i] = wide->values[i];
    plane_free(wide);
    return narrow;
}

static float bezel_light(const struct ground *ground, const struct panel *panel, int x)
{
    struct xy above = node_place(ground, x, 0), below = above;
    above.y -= BEZEL_MM;
    below.y += panel->layout.view_mm.y + BEZEL_MM;
    return (small_light(&panel->frames[PLAIN_OFF], &panel->view, above) +
            small_light(&panel->frames[PLAIN_OFF], &panel->view, below)) /
           2;
}

static float clear_light(const float *lights, size_t count)
{
    float *copy = xcalloc(count, sizeof *copy);
    memcpy(copy, lights, count * sizeof *copy);
    float light = known_quantile_of(copy, count, CLEAR_QUANTILE);
    free(copy);
    return light;
}

static float veil_of(float bezel, float glass, float bright)
{
    return bezel < LIT_BEZEL_SHARE * glass ? fminf(VEIL_SHARE * bezel, MOST_STRAY * bright) : 0;
}

static void measure_stray(struct ground *ground, const struct panel *panel, float bright)
{
    const float *glass = plane_row(ground->light, ground->light->height / 2);
    struct plane *seen = plane_new(ground->light->width, 1);
    for (int x = 0; x < seen->width; x++)
        seen->values[x] = bezel_light(ground, panel, x);
    float clear_bezel = clear_light(seen->values, (size_t)seen->width);
    float clear_glass = clear_light(glass, (size_t)seen->width);
    for (int x = 0; x < seen->width; x++) {
        /* What the bezel and the glass both gain over their clearest parts is glare, however
         * strong. */
        float bezel = seen->values[x], gain = bezel - clear_bezel;
        float glare = gain > glass[x] - clear_glass ? glass[x] - clear_glass : gain;
        seen->values[x] = fmaxf(veil_of(bezel, glass[x], bright),
                                veil_of(clear_bezel, clear_glass, bright) + glare);
    }
    ground->stray = median_filtered(seen, NARROW_REACH);
    plane_free(seen);
}

struct ground *ground_measure(const struct panel *panel, const struct dots *dots,
                              const struct window *window, float bright)
{
    struct ground *ground = xcalloc(1, sizeof *ground);
    ground->origin_mm = geometry_view_origin(&panel->layout);
    ground->ghosts = xcalloc(panel_cell_count(panel), sizeof *ground->ghosts);
    measure_ghosts(ground, panel, dots);
    struct plane *seen = plane_new((int)(panel->layout.view_mm.x / STEP_MM) + 1,
                                   (int)(panel->layout.view_mm.y / STEP_MM) + 1);
    for (int y = 0; y < seen->height; y++) {
        for (int x = 0; x < seen->width; x++) {
            struct xy mm = node_place(ground, x, y);
            plane_row(seen, y)[x] = window_depth(window, mm) > CLEAR_OF_EDGE_MM
                                        ? light_seen(ground, panel, dots, mm)
                                        : NAN;
        }
    }
    ground->light = without_marks(seen);
    plane_free(seen);
    measure_stray(ground, panel, bright);
    return ground;
}

void ground_free(struct ground *ground)
{
    if (!ground)
        return;
    plane_free(ground->light);
    plane_free(ground->stray);
    free(ground->ghosts);
    free(ground);
}

float ground_light(const struct ground *ground, struct xy mm)
{
    return plane_sample(ground->light, (mm.x - ground->origin_mm.x) / STEP_MM,
                        (mm.y - ground->origin_mm.y) / STEP_MM);
}

float ground_stray(const struct ground *ground, struct xy mm)
{
    return plane_sample(ground->stray, (mm.x - ground->origin_mm.x) / STEP_MM, 0);
}
