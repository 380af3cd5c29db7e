#include "station/vision/dots/upright.h"

#include "station/vision/dots/edges.h"
#include "station/vision/view/numeric.h"

#define FINEST_STEP_MM 0.02  /* finer frames show nothing more that counts */
#define FAULT_MARGIN_MM 0.35 /* it takes in the dot's second image */
#define FAULT_MARGIN_BLURS 3

/* How much of a blurred point falls on the band between two dots' outer edges. */
static float band_cover(const struct panel *panel, bool down, double mm, double first_mm,
                        double last_mm)
{
    double half_mm = (down ? panel->dot_mm.y : panel->dot_mm.x) / 2,
           blur_mm = M_SQRT2 * panel->blur_mm;
    return (float)(erf((mm - first_mm + half_mm) / blur_mm) -
                   erf((mm - last_mm - half_mm) / blur_mm)) /
           2;
}

static struct upright_axis axis_open(const struct upright *upright, bool down, int count)
{
    const struct panel *panel = upright->panel;
    struct upright_axis axis = {
        places_evenly(down ? upright->origin_mm.y : upright->origin_mm.x, upright->step_mm, count),
        xcalloc((size_t)count, sizeof(int)), xcalloc((size_t)count, sizeof(float)),
        xcalloc((size_t)count, sizeof(float))};
    struct places centres = panel_dot_places(panel, down, 1, 0);
    int per_cell = down ? panel->layout.cell_rows : panel->layout.cell_columns;
    for (int i = 0; i < count; i++) {
        double mm = axis.places.items[i];
        int nearest = axis.nearest[i] = panel_nearest(panel, down, mm);
        for (int dot = nearest - (nearest > 0); dot <= nearest + 1 && dot < (int)centres.count;
             dot++)
            axis.cover[i] += band_cover(panel, down, mm, centres.items[dot], centres.items[dot]);
        const float *cell = centres.items + nearest - nearest % per_cell;
        axis.in_cell[i] = band_cover(panel, down, mm, cell[0], cell[per_cell - 1]);
    }
    free(centres.items);
    return axis;
}

struct upright upright_open(const struct panel *panel, const struct dots *dots)
{
    const struct geometry *layout = &panel->layout;
    double period_mm = grid_pitch(&panel->grid).x * layout->dot_pitch_mm.x;
    struct upright upright = {.panel = panel,
                              .dots = dots,
                              .window = window_find(panel),
                              .origin_mm = geometry_view_origin(layout),
                              .period =
                                  (int)lround(period_mm / fmax(panel->mm_per_px, FINEST_STEP_MM))};
    upright.step_mm = period_mm / upright.period;
    int width = (int)(layout->view_mm.x / upright.step_mm) + 1,
        height = (int)(layout->view_mm.y / upright.step_mm) + 1;
    struct axes axes = {{0, 0}, {1 / upright.step_mm, 0}, {0, 1 / upright.step_mm}};
    upright.view = view_from_axes(width, height, upright.origin_mm, layout->view_mm.x, &axes);
    upright.across = axis_open(&upright, false, width);
    upright.down = axis_open(&upright, true, height);
    return upright;
}

void upright_close(struct upright *upright)
{
    struct upright_axis *axes[] = {&upright->across, &upright->down};
    for (size_t i = 0; i < COUNT_OF(axes); i++) {
        free(axes[i]->places.items);
        free(axes[i]->nearest);
        free(axes[i]->cover);
        free(axes[i]->in_cell);
    }
}

struct box upright_box(const struct upright *upright, struct box dots, double margin_mm)
{
    const struct geometry *layout = &upright->panel->layout;
    struct xy reach = xy_moved((struct xy){margin_mm, margin_mm}, layout->dot_mm, 0.5);
    struct xy first = xy_minus(geometry_dot_centre(layout, dots.left, dots.top), reach);
    struct xy last =
        geometry_dot_centre(layout, dots.left + dots.width - 1, dots.top + dots.height - 1);
    first = view_to_px(&upright->view, first);
    last = view_to_px(&upright->view, xy_moved(last, reach, 1));
    struct box box = {(int)ceil(first.x), (int)ceil(first.y), 0, 0};
    box.width = (int)floor(last.x) - box.left + 1;
    box.height = (int)floor(last.y) - box.top + 1;
    return box_within(box, upright->view.width, upright->view.height);
}

/* The part of the frame that holds the viewing area, in linear light, and its view. */
static struct plane *light_of_frame(const struct upright *upright, enum plain plain,
                                    struct view *view)
{
    const struct panel *panel = upright->panel;
    const struct image *image = panel->frames[plain].image;
    *view = panel_view(panel, &panel->frames[plain]);
    struct box box = view_box(view, upright->origin_mm, panel->layout.view_mm);
    box = box_within((struct box){box.left - 2, box.top - 2, box.width + 4, box.height + 4},
                     image->width, image->height);
    struct plane *light = plane_of_codes(image, panel->mix, box);
    edges_unsharpen(light, panel->sharpening, 1);
    plane_decode(light);
    *view = view_shifted(view, (struct xy){-box.left, -box.top});
    int shrink = (int)(upright->step_mm / panel->mm_per_px + 0.3);
    if (shrink <= 1)
        return light;
    struct plane *small = plane_shrunk(light, shrink);
    plane_free(light);
    *view = view_shrunk(view, shrink);
    return small;
}

struct plane *upright_sample(const struct upright *upright, enum plain plain)
{
    const struct panel *panel = upright->panel;
    struct view view;
    struct plane *light = light_of_frame(upright, plain, &view);
    struct plane *seen = sample_plane(light, &view, &upright->across.places, &upright->down.places);
    plane_free(light);
    float gain = 1 / upright->dots->gains[plain];
    for (int y = 0; y < seen->height; y++) {
        struct xy span = window_span(&upright->window, upright->down.places.items[y]);
        float *row = plane_row(seen, y), first = (float)span.x, last = (float)span.y;
        const float *places = upright->across.places.items;
        for (int x = 0; x < seen->width; x++)
            row[x] = places[x] > first && places[x] < last ? gain * row[x] : NAN;
    }
    for (int dot = 0; dot < (int)panel_dot_count(panel); dot++)
        if (dot_is_faulty(upright->dots->states[dot]))
            plane_fill(seen,
                       upright_box(upright,
                                   (struct box){dot % panel->columns, dot / panel->columns, 1, 1},
                                   FAULT_MARGIN_MM + FAULT_MARGIN_BLURS * panel->worst_blur_mm),
                       NAN);
    return seen;
}
