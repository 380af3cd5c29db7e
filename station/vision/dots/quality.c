#include "station/vision/dots/quality.h"

#include "base/opencv_c/filter.h"
#include "station/vision/view/numeric.h"

#define MOST_CLIPPED_SHARE 0.25 /* of pixels: noise alone clips a few where the mean is not */
#define DARK_LUMA_SHARE 0.3     /* of the strongest channel's code, as in deep blue glass */
#define CLEAR_BLUR_SHARE 0.165  /* of a dot's width, or CLEAR_BLUR_MM where that is more */
#define CLEAR_BLUR_MM 0.045
#define LEAST_PX_A_DOT 4.5

#define MOST_SHIFT_MM 0.18
#define CORNER_MM 1.2 /* either way from the window's corner, and as far again to search */
#define SAME_CORNER 0.9f
#define BETTER_MATCH 0.02f

#define BAND_STEP_MM 0.5
#define BAND_LANES 5
#define MOST_BANDING 1.15f   /* from the darkest band to the brightest: more could pass for mura */
#define DARKEST_MARGIN 0.03f /* of the bright state */

/* The smallest spot that counts must span this many pixels, and a pixel this many thinnest lines.
 */
#define PIXELS_A_SPOT 2.5
#define LINES_A_PIXEL 2.0
#define BLUR_PIXELS 1.45 /* of the coarsest that will do */
#define ALWAYS_ENOUGH_MM 0.032

static void bright_codes(const struct panel *panel, double share, float codes[3])
{
    panel_dot_codes(panel, panel->layout.negative ? PLAIN_ON : PLAIN_OFF, share, codes);
}

void quality_choose_mix(struct panel *panel)
{
    float bright[3], ground[3], luma = 0;
    bright_codes(panel, 1 - MOST_CLIPPED_SHARE, bright);
    panel_dot_codes(panel, PLAIN_OFF, 0.5, ground);
    struct mix mix = MIX_LUMA;
    for (int c = 0; c < 3; c++)
        luma += mix.weights[c] * ground[c];
    if (luma < DARK_LUMA_SHARE * fmaxf(ground[0], ground[2]))
        mix = MIX_EQUAL;
    /* Green carries the luma; a blue or red ground may clip in its own channel and do no harm. */
    for (int c = 0; c < 3 && bright[1] < CLIPPED_CODE; c += 2) {
        if (bright[c] >= CLIPPED_CODE) {
            mix.weights[1] += mix.weights[c];
            mix.weights[c] = 0;
        }
    }
    if (mix.weights[1] == panel->mix.weights[1])
        return;
    panel->mix = mix;
    for (struct panel_frame *frame = panel->frames; frame < panel->frames + PLAIN_COUNT; frame++) {
        plane_free(frame->light);
        frame->light = frame->image ? plane_of_luma(frame->small, mix) : NULL;
    }
}

double quality_peak_level(const struct panel *panel)
{
    float codes[3];
    bright_codes(panel, 0.9, codes);
    return srgb_to_linear_table()[(int)fmaxf(codes[0], fmaxf(codes[1], codes[2]))];
}

/* How far a corner of the window is in a frame from where another has it; NaN if it does not show.
 */
static double corner_shift_px(const struct plane *first, const struct plane *other, struct xy px,
                              int reach)
{
    struct box corner = {(int)px.x - reach, (int)px.y - reach, 2 * reach, 2 * reach};
    struct box around =
        box_within((struct box){corner.left - reach, corner.top - reach, 4 * reach, 4 * reach},
                   first->width, first->height);
    struct box seen = box_within(corner, first->width, first->height);
    if (seen.width != corner.width || seen.height != corner.height || reach < 2)
        return NAN;
    struct plane *matches =
        plane_unset(around.width - corner.width + 1, around.height - corner.height + 1);
    ocv_correlate(plane_part(other, around), plane_part(first, corner), plane_matrix(matches));
    float best = plane_quantile(matches, 1);
    double shift_px = NAN;
    for (int y = 0; y < matches->height && best > SAME_CORNER; y++)
        for (int x = 0; x < matches->width; x++)
            if (plane_row(matches, y)[x] > best - BETTER_MATCH)
                shift_px = fmin(shift_px,
                                hypot(around.left + x - corner.left, around.top + y - corner.top));
    plane_free(matches);
    return shift_px;
}

/* The dots repeat themselves, so only the window can show a move of a dot or more. */
bool quality_is_steady(const struct panel *panel, struct grading *grading)
{
    const struct panel_frame *first = panel_any_frame(panel);
    struct view view = panel_small_view(panel, first);
    double mm_per_px = panel->mm_per_px * first->shrink, most_mm = 0;
    for (const struct panel_frame *frame = first + 1; frame < panel->frames + PLAIN_COUNT;
         frame++) {
        double shift_px = NAN;
        for (int i = 0; i < 2 && frame->image; i++) {
            struct xy corner =
                xy_moved(geometry_view_origin(&panel->layout), panel->layout.view_mm, i);
            shift_px = fmin(shift_px,
                            corner_shift_px(first->light, frame->light, view_to_px(&view, corner),
                                            (int)(CORNER_MM / mm_per_px)));
        }
        most_mm = fmax(most_mm, shift_px * mm_per_px);
    }
    if (most_mm > MOST_SHIFT_MM)
        panel_not_done(
            grading,
            "the display moved by %.1f mm between frames: keep the unit and the camera still",
            most_mm);
    return most_mm <= MOST_SHIFT_MM;
}

/* The bare glass beside one end of the dots, from top to bottom. */
static struct plane *margin_of(const struct panel *panel, const struct panel_frame *frame, int end)
{
    const struct geometry *layout = &panel->layout;
    double lane_mm = (end ? 1 : -1) * (layout->view_mm.x - layout->active_mm.x) / (8 * BAND_LANES);
    struct places across =
        places_evenly(end * layout->active_mm.x + BAND_LANES * lane_mm, lane_mm, BAND_LANES);
    struct places down =
        places_evenly(0, BAND_STEP_MM, (int)(layout->active_mm.y / BAND_STEP_MM) + 1);
    struct view view = panel_small_view(panel, frame);
    struct plane *margin = sample_plane(frame->light, &view, &across, &down);
    free(down.items);
    free(across.items);
    return margin;
}

/* How unevenly a margin's light has changed since the first frame; NaN if it is out of view. */
static float banding_of(const struct panel *panel, const struct panel_frame *frame, int end)
{
    struct plane *first = margin_of(panel, panel_any_frame(panel), end),
                 *now = margin_of(panel, frame, end);
    struct plane *changes = plane_unset(1, now->height);
    float darkest = DARKEST_MARGIN * plane_quantile(frame->light, 0.98);
    for (int y = 0; y < now->height; y++) {
        struct box lanes = {0, y, BAND_LANES, 1};
        changes->values[y] = (plane_box_quantile(now, lanes, 0.5) + darkest) /
                             (plane_box_quantile(first, lanes, 0.5) + darkest);
    }
    float banding = plane_quantile(changes, 0.9) / plane_quantile(changes, 0.1);
    plane_free(changes);
    plane_free(now);
    plane_free(first);
    return banding;
}

/* A rolling shutter turns a light that flickers into bands, which move from frame to frame. */
static bool has_bands(const struct panel *panel)
{
    for (const struct panel_frame *frame = panel_any_frame(panel) + 1;
         frame < panel->frames + PLAIN_COUNT; frame++)
        if (frame->image && banding_of(panel, frame, 0) > MOST_BANDING &&
            banding_of(panel, frame, 1) > MOST_BANDING)
            return true;
    return false;
}

bool quality_shows_dots(const struct panel *panel, struct grading *grading)
{
    float bright[3];
    bright_codes(panel, 1 - MOST_CLIPPED_SHARE, bright);
    if (bright[1] >= CLIPPED_CODE)
        panel_not_done(grading, "the frames are overexposed: shorten the exposure");
    else if (panel->mm_per_px * LEAST_PX_A_DOT > panel->layout.dot_mm.x)
        panel_not_done(
            grading,
            "the frames are too coarse, at %.2f mm a pixel: bring the camera close enough for 0.03",
            panel->mm_per_px);
    else if (panel->worst_blur_mm > fmax(CLEAR_BLUR_SHARE * panel->layout.dot_mm.x, CLEAR_BLUR_MM))
        panel_not_done(grading, "the frames are too blurred to show the dots' edges: focus on the "
                                "glass, and keep the camera still");
    else if (has_bands(panel))
        panel_not_done(grading,
                       "bands of light move between the frames: shut out lamps that flicker, feed "
                       "the backlight with direct current, or lengthen the exposure");
    else
        return true;
    return false;
}

bool quality_shows_spots(const struct panel *panel, struct grading *grading)
{
    const struct grader_setup *setup = panel->setup;
    double coarsest_mm = fmax(
        fmin(setup->negligible_spot_mm / PIXELS_A_SPOT, setup->negligible_line_mm * LINES_A_PIXEL),
        ALWAYS_ENOUGH_MM);
    if (panel->mm_per_px > coarsest_mm)
        grading_not_done(
            grading, CHECK_SPOTS,
            "the frames are too coarse, at %.3f mm a pixel where %.3f is the most: bring "
            "the camera closer, or use one with more pixels",
            panel->mm_per_px, coarsest_mm);
    else if (panel->worst_blur_mm > BLUR_PIXELS * coarsest_mm)
        grading_not_done(grading, CHECK_SPOTS,
                         "the frames are blurred, by %.3f mm where %.3f is the most: focus on the "
                         "glass, stop the lens down, and keep the camera still",
                         panel->worst_blur_mm, BLUR_PIXELS * coarsest_mm);
    else
        return true;
    return false;
}
