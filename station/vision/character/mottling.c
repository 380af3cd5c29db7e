#include "station/vision/character/mottling.h"

#include "base/parallel.h"
#include "station/vision/mura.h"
#include "station/vision/numeric.h"

#define STEP_MM 0.2
#define KNOT_STEPS 16
#define CLEAR_OF_EDGE_MM 0.3
#define LEAST_CODES 2.5 /* more than compression lifts or sinks a flat block by */
#define GAMMA 2.2
#define LEAST_CONTRAST_CHANGE 0.12 /* above the spread of sound dots, and their shadows */

struct survey {
    const struct expectation *expected;
    const struct departures *departures;
    struct xy origin_mm;
    struct plane *off;
    struct plane *on;
};

static float mean_around(const struct plane *plane, struct box box)
{
    box = box_within(box, plane->width, plane->height);
    float sum = 0;
    for (int y = box.top; y < box.top + box.height; y++) {
        const float *row = plane_row(plane, y);
        for (int x = box.left; x < box.left + box.width; x++)
            sum += row[x];
    }
    return sum / (float)(box.width * box.height);
}

static void sample(const struct survey *survey, int x, int y, struct xy mm, struct xy px)
{
    const struct expectation *expected = survey->expected;
    const struct departures *departures = survey->departures;
    if (window_depth(expected->window, mm) < CLEAR_OF_EDGE_MM)
        return;
    int side =
        clamp_int((int)lround(STEP_MM / expected->panel->mm_per_px), 1, departures->box.width);
    struct box box = {(int)(px.x + 1 - side / 2.0) - departures->box.left,
                      (int)(px.y + 1 - side / 2.0) - departures->box.top, side, side};
    float ground = ground_light(expected->ground, mm);
    if (ground > expected->least_ground)
        plane_row(survey->off, y)[x] = ground * (1 + mean_around(departures->off, box));
    if (panel_in_a_cell(expected->panel, mm, STEP_MM / 2))
        plane_row(survey->on, y)[x] = 1 + mean_around(departures->on, box);
}

static void sample_rows(void *context, int first, int end)
{
    const struct survey *survey = context;
    const struct view *view = &survey->expected->panel->view;
    for (int y = first; y < end; y++) {
        struct xy from = {0, 0}, to = {0, 0};
        for (int x = 0; x < survey->off->width; x++) {
            struct xy mm = {survey->origin_mm.x + x * STEP_MM, survey->origin_mm.y + y * STEP_MM};
            if (x % KNOT_STEPS == 0) {
                from = view_to_px(view, mm);
                to = view_to_px(view, (struct xy){mm.x + KNOT_STEPS * STEP_MM, mm.y});
            }
            double share = (double)(x % KNOT_STEPS) / KNOT_STEPS;
            sample(survey, x, y, mm,
                   (struct xy){from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)});
        }
    }
}

void mottling_report(const struct expectation *expected, const struct departures *departures,
                     struct findings *findings)
{
    const struct panel *panel = expected->panel;
    int width = (int)(panel->layout.view_mm.x / STEP_MM) + 1;
    int height = (int)(panel->layout.view_mm.y / STEP_MM) + 1;
    struct survey survey = {expected, departures, geometry_view_origin(&panel->layout),
                            plane_new(width, height), plane_new(width, height)};
    parallel_rows(height, sample_rows, &survey);
    struct xy middle = {panel->layout.active_mm.x / 2, panel->layout.active_mm.y / 2};
    double code = fmax(srgb_from_linear(ground_light(expected->ground, middle)), 1);
    mura_find(survey.off, survey.origin_mm, STEP_MM, panel->setup, plain_names[PLAIN_OFF], findings,
              LEAST_CODES * GAMMA / code);
    mura_find(survey.on, survey.origin_mm, STEP_MM, panel->setup, plain_names[PLAIN_ON], findings,
              LEAST_CONTRAST_CHANGE);
    plane_free(survey.on);
    plane_free(survey.off);
}
