#include "station/vision/dots/mottling.h"

#include "station/vision/marks/mura.h"
#include "station/vision/view/numeric.h"

#define CLEAR_OF_EDGE_MM 0.3
#define LEAST_CODES 2.5 /* more than compression lifts or sinks a flat block by */
#define GAMMA 2.2

bool mottling_is_edge_glow(const struct panel *panel, struct xy mm)
{
    return fabs(mm.x - panel->layout.active_mm.x / 2) >
           panel->layout.view_mm.x / 2 - panel->setup->thresholds->edge_glow_mm;
}

static struct xy place_of(const struct mura_search *search, size_t sample)
{
    size_t column = sample % (size_t)search->light->width,
           row = sample / (size_t)search->light->width;
    return xy_moved(search->origin_mm, (struct xy){(double)column, (double)row}, search->step_mm);
}

/*
 * Each dot's step against those of its row, since rows differ smoothly within a cell. A patch
 * covers several dots, so a lone odd one is smoothed away.
 */
static struct plane *dot_contrasts(const struct dots *dots)
{
    struct plane *contrasts = plane_unset(dots->step->width, dots->step->height);
    for (size_t i = 0; i < plane_size(contrasts); i++)
        contrasts->values[i] = dots->states[i] == DOT_SOUND ? dots->step->values[i] : NAN;

    for (int y = 0; y < contrasts->height; y++) {
        float usual = plane_box_quantile(contrasts, (struct box){0, y, contrasts->width, 1}, 0.5);
        for (int x = 0; x < contrasts->width; x++)
            plane_row(contrasts, y)[x] /= usual;
    }
    struct plane *smooth = plane_unset(contrasts->width, contrasts->height);
    for (int y = 0; y < smooth->height; y++)
        for (int x = 0; x < smooth->width; x++)
            plane_row(smooth, y)[x] =
                plane_box_quantile(contrasts, (struct box){x - 1, y - 1, 3, 3}, 0.5);
    plane_free(contrasts);
    return smooth;
}

static void search_dots(const struct upright *upright, const struct ground *ground,
                        struct mura_search search, struct plane *light, struct findings *findings)
{
    struct plane *contrasts = dot_contrasts(upright->dots);
    struct box active = upright_box(upright, BOX_OF(contrasts), 0);
    for (int y = 0; y < light->height; y++) {
        for (int x = 0; x < light->width; x++) {
            int column = x * ground->shrink + ground->shrink / 2,
                row = y * ground->shrink + ground->shrink / 2;
            bool on_dots = column >= active.left && column < active.left + active.width &&
                           row >= active.top && row < active.top + active.height;
            plane_row(light, y)[x] =
                on_dots ? plane_row(contrasts,
                                    upright->down.nearest[row])[upright->across.nearest[column]]
                        : NAN;
        }
    }
    search.pattern = plain_names[PLAIN_ON];
    search.least_contrast = search.setup->thresholds->dot_mura;
    mura_find(&search, findings);
    plane_free(contrasts);
}

void mottling_report(const struct upright *upright, const struct ground *ground,
                     struct grading *grading)
{
    const struct panel *panel = upright->panel;
    const struct thresholds *thresholds = panel->setup->thresholds;
    struct plane *light = plane_unset(ground->seen->width, ground->seen->height);
    float usual = plane_quantile(ground->light, 0.5);
    struct mura_search search = {
        .setup = panel->setup,
        .light = light,
        .origin_mm =
            view_to_mm(&upright->view, xy_times((struct xy){1, 1}, (ground->shrink - 1) / 2.0)),
        .step_mm = ground->shrink * upright->step_mm,
        .pattern = plain_names[PLAIN_OFF],
        .least_semu = thresholds->mura_semu,
        .least_contrast = LEAST_CODES * GAMMA / fmax(srgb_from_linear(usual), 1),
        .edge_glow_mm = thresholds->edge_glow_mm,
    };
    /* An eye that is used to the lit dots sees little of a ground that is much darker. */
    float adapted = panel->layout.negative ? ground->darkest : 0;
    for (size_t i = 0; i < plane_size(light); i++)
        light->values[i] = window_depth(&upright->window, place_of(&search, i)) > CLEAR_OF_EDGE_MM
                               ? ground->seen->values[i] + adapted
                               : NAN;
    mura_find_in_backlight(&search, grading);
    search_dots(upright, ground, search, light, &grading->findings);
    plane_free(light);
}
