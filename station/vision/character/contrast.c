#include "station/vision/character/contrast.h"

#include "station/vision/numeric.h"

#define PATCH_SHARE 0.3 /* of a dot's width */
#define DOT_STEP 3
#define DARKEST_CODED 3e-4f /* the light of code 1 */
#define CLEAR_QUANTILE 0.75 /* of the cells, since glare only ever lowers a ratio */
#define LEAST_ERROR_SHARE 0.03
#define MOST_PATCH_PX 32

static float luminance_of(const struct panel *panel, enum plain plain, struct xy px)
{
    const struct image *image = panel->frames[plain].image;
    int side =
        clamp_int((int)(PATCH_SHARE * panel->layout.dot_mm.x / panel->mm_per_px), 1, MOST_PATCH_PX);
    struct box box = box_within(
        (struct box){(int)(px.x + 1 - side / 2.0), (int)(px.y + 1 - side / 2.0), side, side},
        image->width, image->height);
    float lights[MOST_PATCH_PX], sum = 0;
    for (int y = 0; y < box.height; y++) {
        light_of_row(image, MIX_LUMINANCE, box.left, box.top + y, box.width, lights);
        for (int x = 0; x < box.width; x++)
            sum += lights[x];
    }
    return fmaxf(sum / (float)(box.width * box.height), DARKEST_CODED);
}

static float cell_ratio(const struct panel *panel, const struct dots *dots, int cell)
{
    /* Only a jig's exposure is known to hold; elsewhere the ground tells how it changed. */
    float gain = panel->setup->from_jig ? 1
                                        : dots_cell_light(dots, panel, PLAIN_OFF, cell).ground /
                                              dots_cell_light(dots, panel, PLAIN_ON, cell).ground;
    float ratios[GLYPH_WIDTH * GLYPH_HEIGHT];
    size_t count = 0;
    for (int i = 0; i < GLYPH_WIDTH * GLYPH_HEIGHT; i += DOT_STEP) {
        int dot = panel_first_dot(panel, cell) + i / GLYPH_WIDTH * panel->columns + i % GLYPH_WIDTH;
        if (dots->states[dot] != DOT_SOUND)
            continue;
        struct xy px =
            view_to_px(&panel->view, geometry_dot_centre(&panel->layout, dot % panel->columns,
                                                         dot / panel->columns));
        float ratio = gain * luminance_of(panel, PLAIN_ON, px) / luminance_of(panel, PLAIN_OFF, px);
        ratios[count++] = panel->layout.negative ? ratio : 1 / ratio;
    }
    return known_quantile_of(ratios, count, 0.5);
}

void contrast_report(const struct panel *panel, const struct dots *dots, struct grading *grading)
{
    float *ratios = xcalloc(panel_cell_count(panel), sizeof *ratios);
    size_t count = 0;
    for (int cell = 0; cell < (int)panel_cell_count(panel); cell++) {
        ratios[count] = cell_ratio(panel, dots, cell);
        if (!isnan(ratios[count]))
            count++;
    }
    double ratio = quantile_of(ratios, count, CLEAR_QUANTILE);
    double error = fmax(ratio - median_of(ratios, count), LEAST_ERROR_SHARE * ratio);
    free(ratios);
    if (!count)
        grading_not_done(grading, CHECK_CONTRAST, "no dot is sound enough to measure");
    if (grading->checks[CHECK_CONTRAST].status == CHECK_NOT_DONE)
        return;
    grading_add_figure(grading, "contrast_ratio", ratio, error);
    grading_measured(grading, CHECK_CONTRAST);
}
