#include "station/vision/character/quality.h"

#include "station/vision/numeric.h"

#define CLIPPED_CODE 254
#define MOST_CLIPPED_SHARE 0.25 /* of pixels: noise alone clips a few where the mean is not */
#define DOT_STEP 3

/*
 * The smallest spot that counts must span this many pixels, and a pixel this many thinnest
 * lines.
 */
#define PIXELS_A_SPOT 2.5
#define LINES_A_PIXEL 2.0
#define BLUR_PIXELS 1.4 /* of the coarsest that will do */
#define ALWAYS_ENOUGH_MM 0.032

struct exposure exposure_check(const struct panel *panel)
{
    /* In "on" the dots are the bright state, or else in "off"; a checkerboard has both. */
    enum plain plain = panel->layout.negative ? PLAIN_ON : PLAIN_OFF;
    while (!panel->frames[plain].image)
        plain = (plain + 1) % PLAIN_COUNT;
    const struct image *image = panel->frames[plain].image;
    float *peaks = xcalloc(panel_dot_count(panel), sizeof *peaks);
    double clipped[3] = {0};
    size_t count = 0;
    for (int dot = 0; dot < (int)panel_dot_count(panel); dot += DOT_STEP) {
        struct xy px =
            view_to_px(&panel->view, geometry_dot_centre(&panel->layout, dot % panel->columns,
                                                         dot / panel->columns));
        if (px.x < 0 || px.y < 0 || px.x >= image->width || px.y >= image->height)
            continue;
        for (int c = 0; c < 3; c++) {
            uint8_t code =
                image_row(image, (int)px.y)[(int)px.x * image->channels + c % image->channels];
            clipped[c] += code >= CLIPPED_CODE;
            peaks[count] = fmaxf(peaks[count], srgb_to_linear_table()[code]);
        }
        count++;
    }
    struct exposure exposure = {.peak = quantile_of(peaks, count, 0.9), .luma = LUMA_BT601};
    free(peaks);
    /* Green carries the luma; a blue or red ground may clip in its own channel and do no harm. */
    exposure.clipped = clipped[1] > MOST_CLIPPED_SHARE * (double)count;
    uint16_t *weights = exposure.luma.weights;
    for (int c = 0; c < 3 && !exposure.clipped; c += 2) {
        if (clipped[c] > MOST_CLIPPED_SHARE * (double)count) {
            weights[1] += weights[c];
            weights[c] = 0;
        }
    }
    return exposure;
}

struct sharpness sharpness_of(const struct panel *panel, const struct cell_edges *edges)
{
    size_t count = panel_cell_count(panel);
    float *usual = xcalloc(2 * count, sizeof *usual), *worst = usual + count;
    for (size_t i = 0; i < count; i++) {
        usual[i] = (float)(hypot(edges[i].across.blur, edges[i].down.blur) * M_SQRT1_2);
        worst[i] = (float)fmax(edges[i].across.blur, edges[i].down.blur);
    }
    struct sharpness sharpness = {median_of(usual, count), quantile_of(worst, count, 0.9)};
    free(usual);
    return sharpness;
}

static double coarsest_mm(const struct grader_setup *setup)
{
    return fmax(
        fmin(setup->negligible_spot_mm / PIXELS_A_SPOT, setup->negligible_line_mm * LINES_A_PIXEL),
        ALWAYS_ENOUGH_MM);
}

bool quality_fine_enough(const struct panel *panel, struct grading *grading)
{
    if (panel->mm_per_px <= coarsest_mm(panel->setup))
        return true;
    grading_not_done(grading, CHECK_SPOTS,
                     "the frames are too coarse, at %.3f mm a pixel where %.3f is the most: bring "
                     "the camera closer, or use one with more pixels",
                     panel->mm_per_px, coarsest_mm(panel->setup));
    return false;
}

bool quality_sharp_enough(const struct panel *panel, struct sharpness sharpness,
                          struct grading *grading)
{
    double most_mm = BLUR_PIXELS * coarsest_mm(panel->setup);
    if (sharpness.worst_mm <= most_mm)
        return true;
    grading_not_done(grading, CHECK_SPOTS,
                     "the frames are blurred, by %.3f mm where %.3f is the most: focus on the "
                     "glass, stop the lens down, and keep the camera still",
                     sharpness.worst_mm, most_mm);
    return false;
}
