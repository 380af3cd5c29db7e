#include "station/vision/dots/thorough.h"

#include "base/opencv_c/filter.h"
#include "station/vision/view/numeric.h"

#define MOST_HIDDEN_MM 1.5
#define LINE_MARGIN 1.25 /* times the width that never counts: what must be sure to be found */
/* An inspector cannot see through the glass's own grain either, so it may hide a little more. */
#define GRAIN_SPOT_MARGIN 1.3
#define GRAIN_LINE_MARGIN 2.5
#define PATCH_MM 1.0
#define PATCHES 7
#define PATCH_SHIFT 5   /* in samples: the unit may have moved between the frames */
#define NOISE_SHARE 0.6 /* of the texture: with less, a longer exposure would hardly help */

/* What does not repeat in a patch of the margin; NaN if the margin is too narrow. */
static float noise_in(const struct plane *off, const struct plane *on, struct box patch,
                      double smoothing_px)
{
    struct box around = {patch.left - PATCH_SHIFT, patch.top - PATCH_SHIFT,
                         patch.width + 2 * PATCH_SHIFT, patch.height + 2 * PATCH_SHIFT};
    if (patch.width < PATCH_SHIFT || around.top < 0 || around.left < 0 ||
        around.left + around.width > on->width)
        return NAN;
    struct plane *smooth[] = {plane_unset(patch.width, patch.height),
                              plane_unset(around.width, around.height)};
    struct plane *matches = plane_unset(2 * PATCH_SHIFT + 1, 2 * PATCH_SHIFT + 1);
    ocv_gaussian_blur(plane_part(off, patch), plane_matrix(smooth[0]), smoothing_px, smoothing_px);
    ocv_gaussian_blur(plane_part(on, around), plane_matrix(smooth[1]), smoothing_px, smoothing_px);
    ocv_correlate(plane_matrix(smooth[1]), plane_matrix(smooth[0]), plane_matrix(matches));
    double noise = plane_sigma(smooth[0]) * sqrt(clamp(1 - plane_quantile(matches, 1), 0, 1));
    plane_free(matches);
    plane_free(smooth[0]);
    plane_free(smooth[1]);
    return (float)noise;
}

/* Grain is the same in the margin of two frames, and a sensor's noise is not. */
static bool texture_is_fixed(const struct upright *upright, const struct ground *ground,
                             const struct marks *off)
{
    struct plane *on = upright_sample(upright, PLAIN_ON);
    int side = (int)(fmin(PATCH_MM, -upright->origin_mm.y / 3) / upright->step_mm);
    float noises[PATCHES];
    for (int i = 0; i < PATCHES; i++) {
        struct xy mm = {upright->panel->layout.active_mm.x * (i + 0.5) / PATCHES,
                        upright->origin_mm.y / 2};
        struct xy px = view_to_px(&upright->view, mm);
        noises[i] = noise_in(ground->departure, on,
                             (struct box){(int)px.x - side / 2, (int)px.y - side / 2, side, side},
                             off->smoothing_px);
    }
    plane_free(on);
    return known_quantile_of(noises, PATCHES, 0.5) < NOISE_SHARE * off->texture;
}

static bool check_texture(const struct upright *upright, const struct ground *ground,
                          const struct marks *off, struct grading *grading)
{
    const struct grader_setup *setup = upright->panel->setup;
    const struct thresholds *thresholds = setup->thresholds;
    double spot_share =
        off->sure_spot_mm / fmax(setup->negligible_spot_mm, 2 * thresholds->smallest_spot_mm);
    double line_share =
        off->sure_line_mm / fmax(setup->negligible_line_mm, 2 * thresholds->thinnest_line_mm);
    bool sure = spot_share <= 1 && line_share <= LINE_MARGIN;
    bool unusual = setup->usual && off->texture > thresholds->grainy * setup->usual->texture &&
                   off->texture * thresholds->mark_sigmas > thresholds->mark_depth;
    if (sure && !unusual)
        return true;
    if (!texture_is_fixed(upright, ground, off)) {
        if (!sure)
            grading_not_done(grading, CHECK_SPOTS,
                             "the frames are too noisy to show the smallest spots and lines that "
                             "count: lengthen the exposure and lower the gain");
        return sure;
    }
    if (!unusual && spot_share <= GRAIN_SPOT_MARGIN && line_share <= GRAIN_LINE_MARGIN)
        return true;
    grading->needs_wipe = true;
    grading_not_done(grading, CHECK_SPOTS,
                     "%s: peel off any film and wipe the glass, or inspect it by eye",
                     unusual ? "the glass is much grainier than that of the known-good units"
                             : "the glass's own grain would hide spots or lines that count");
    return false;
}

bool thorough_check(const struct upright *upright, const struct ground *ground,
                    const struct marks marks[2], struct grading *grading)
{
    const struct thresholds *thresholds = upright->panel->setup->thresholds;
    grading->glass.texture = marks->texture;
    grading->glass.smallest_spot_mm = fmax(marks->sure_spot_mm, thresholds->smallest_spot_mm);
    grading->glass.smallest_line_mm = fmax(marks->sure_line_mm, thresholds->thinnest_line_mm);
    if (upright->window.cropped)
        grading_not_done(grading, CHECK_SPOTS,
                         "part of the viewing area is beyond the frames: centre the unit, or move "
                         "the camera back");
    if (upright->window.hidden_mm > MOST_HIDDEN_MM)
        grading_not_done(grading, CHECK_SPOTS,
                         "%.1f mm of the viewing area's edge is hidden: clear the view, and check "
                         "the bezel and the module's geometry",
                         upright->window.hidden_mm);
    if (!check_texture(upright, ground, marks, grading))
        return false;
    if (marks[0].crowded || marks[1].crowded) {
        grading->needs_wipe = true;
        grading_not_done(grading, CHECK_SPOTS,
                         "the glass seems covered in marks: peel off any film, wipe it and the "
                         "lens, and take the frames again");
        return false;
    }
    return true;
}
