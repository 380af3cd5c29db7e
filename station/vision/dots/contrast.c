#include "station/vision/dots/contrast.h"

#include "station/vision/view/numeric.h"

#define DARKEST_CODED 3e-4f /* the light of code 1 */
#define CLEAR_QUANTILE 0.75 /* of the tiles, since glare only ever lowers a ratio */
#define LEAST_ERROR_SHARE 0.03

static struct plane *dot_luminances(const struct panel *panel, enum plain plain)
{
    struct places across = panel_dot_places(panel, false, 1, 0),
                  down = panel_dot_places(panel, true, 1, 0);
    struct view view = panel_small_view(panel, &panel->frames[plain]);
    struct image *dots = sample_image(panel->frames[plain].small, &view, &across, &down);
    struct plane *luminances = plane_of_box(dots, MIX_LUMINANCE, BOX_OF(dots));
    image_free(dots);
    free(down.items);
    free(across.items);
    return luminances;
}

void contrast_report(const struct panel *panel, const struct dots *dots, struct grading *grading)
{
    struct plane *ratios = dot_luminances(panel, PLAIN_ON), *off = dot_luminances(panel, PLAIN_OFF);
    /* Only a jig's exposure is known to hold; elsewhere the ground tells how it changed. */
    float gain = panel->setup->from_jig ? 1 : dots->gains[PLAIN_ON];
    for (size_t i = 0; i < plane_size(ratios); i++) {
        float ratio =
            fmaxf(ratios->values[i] / gain, DARKEST_CODED) / fmaxf(off->values[i], DARKEST_CODED);
        ratios->values[i] = dots->states[i] != DOT_SOUND ? NAN
                            : panel->layout.negative     ? ratio
                                                         : 1 / ratio;
    }
    struct plane *tiles = plane_unset(panel->grid.columns, panel->grid.rows);
    for (int tile = 0; tile < (int)plane_size(tiles); tile++)
        tiles->values[tile] = plane_box_quantile(ratios, panel_tile(panel, tile), 0.5);
    double ratio = plane_quantile(tiles, CLEAR_QUANTILE);
    double error = fmax(ratio - plane_quantile(tiles, 0.5), LEAST_ERROR_SHARE * ratio);
    plane_free(tiles);
    plane_free(off);
    plane_free(ratios);
    if (isnan(ratio))
        grading_not_done(grading, CHECK_CONTRAST, "no dot is sound enough to measure");
    if (grading->checks[CHECK_CONTRAST].status == CHECK_NOT_DONE)
        return;
    grading_add_figure(grading, "contrast_ratio", ratio, error);
    grading_measured(grading, CHECK_CONTRAST);
}
