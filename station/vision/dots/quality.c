#include "station/vision/dots/quality.h"

#include <string.h>

#include "station/vision/view/numeric.h"

#define MOST_CLIPPED_SHARE 0.25 /* of pixels: noise alone clips a few where the mean is not */
#define DARK_LUMA_SHARE 0.3     /* of the strongest channel's code, as in deep blue glass */
#define CLEAR_BLUR_SHARE 0.165  /* of a dot's width, or CLEAR_BLUR_MM where that is more */
#define CLEAR_BLUR_MM 0.045
#define MOST_SHIFT_MM 0.2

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

bool quality_shows_dots(const struct panel *panel, struct grading *grading)
{
    float bright[3];
    bright_codes(panel, 1 - MOST_CLIPPED_SHARE, bright);
    double shift_mm = 0;
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++)
        shift_mm = fmax(shift_mm, xy_length(panel->frames[plain].shift_px) * panel->mm_per_px);
    if (bright[1] >= CLIPPED_CODE)
        panel_not_done(grading, "the frames are overexposed: shorten the exposure");
    else if (shift_mm > MOST_SHIFT_MM)
        panel_not_done(
            grading,
            "the display moved by %.1f mm between frames: keep the unit and the camera still",
            shift_mm);
    else if (panel->worst_blur_mm > fmax(CLEAR_BLUR_SHARE * panel->layout.dot_mm.x, CLEAR_BLUR_MM))
        panel_not_done(grading, "the frames are too blurred to show the dots' edges: focus on the "
                                "glass, and keep the camera still");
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
