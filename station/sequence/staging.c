#include "station/sequence/staging.h"

#include <string.h>

#include "station/sequence/power/metering.h"

#define LIGHT_SETTLES_NS (10 * NS_PER_MS)
/* The contrast of dots is read inside them, which takes a few pixels to each. */
#define GLANCE_SHRINK 8
#define DOT_GLANCE_SHRINK 4
#define FAINTEST_PICTURE 0.02 /* as flip_probe_contrast has it */
#define BLOCKS_ACROSS 6
#define GRAY_CODE 128

static bool block_is_driven(enum show show, int column, int row)
{
    if (show == SHOW_UNDRIVEN || show == SHOW_DRIVEN || show == SHOW_GRAY)
        return show != SHOW_UNDRIVEN;
    return ((column + row) % 2 == 0) == (show != SHOW_BLOCKS_FLIPPED);
}

static void draw_page(const struct geometry *geometry, enum show show, struct page *page)
{
    *page = (struct page){0};
    /*
     * Undriven and driven differ in one glyph alone, so that all cells change together. Changing
     * each cell's code would add the bus's time to the response time.
     */
    bool all_driven = show == SHOW_DRIVEN || show == SHOW_GRAY;
    memset(page->custom[all_driven ? 0 : 1].rows, (1 << GLYPH_WIDTH) - 1, GLYPH_HEIGHT);
    if (all_driven)
        return;
    for (int row = 0; row < geometry->rows; row++)
        for (int column = 0; column < geometry->columns; column++)
            page->codes[row][column] =
                (uint8_t)(show == SHOW_TEXT ? 'A' + (row * geometry->columns + column) % 26
                                            : block_is_driven(show, column, row));
}

static struct image *draw_image(const struct geometry *geometry, enum show show)
{
    struct image *image = image_new(geometry->columns, geometry->rows, 3);
    int side = (geometry->columns + BLOCKS_ACROSS - 1) / BLOCKS_ACROSS;
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            if (block_is_driven(show, x / side, y / side))
                memset(image_row(image, y) + 3 * x, show == SHOW_GRAY ? GRAY_CODE : UINT8_MAX, 3);
    return image;
}

static bool is_on_show(const struct run *run, const struct pattern *pattern)
{
    const struct image *image = pattern->image;
    if (!run->showing)
        return false;
    if (!image)
        return memcmp(&run->page, &pattern->page, sizeof run->page) == 0;
    return image->channels == run->image->channels &&
           memcmp(image->pixels, run->image->pixels,
                  (size_t)(image_row(image, image->height) - image->pixels)) == 0;
}

bool stage_show_pattern(struct run *run, const struct pattern *pattern, struct error *err)
{
    if (is_on_show(run, pattern))
        return true;
    run->page = pattern->page;
    image_free(run->image);
    run->image = pattern->image ? image_copy(pattern->image) : NULL;
    run->showing = run->image ? display_show_image(run->display, run->image, err)
                              : display_show_page(run->display, &run->page, err);
    run->changed_ns = run_now_ns(run);
    return run->showing;
}

bool stage_show(struct run *run, enum show show, struct error *err)
{
    const struct geometry *geometry = &run->module->geometry;
    struct pattern pattern = {0};
    if (geometry_has_characters(geometry))
        draw_page(geometry, show, &pattern.page);
    else
        pattern.image = draw_image(geometry, show);
    bool ok = stage_show_pattern(run, &pattern, err);
    image_free(pattern.image);
    return ok;
}

/* Light goes with the current, so the stated current is used wherever the supply can hold one. */
static bool light_led(struct run *run, size_t index, struct error *err)
{
    const struct led *led = &run->module->leds[index];
    if (led->stated_ma > 0 && run->jig->supplies[led_rail(index)]->sets_current)
        return power_set_led_near(&run->power, index, led->limit_v, led->stated_ma, err);
    return power_set_led_near(&run->power, index, led->drive_v, led->drive_ma, err);
}

bool stage_light(struct run *run, enum lighting lighting, struct error *err)
{
    struct power before = run->power;
    bool changed = before.side_lamp != (lighting == LIGHT_SIDE);
    for (size_t i = 0; i < run->module->led_count; i++) {
        enum rail rail = led_rail(i);
        bool on = lighting == LIGHT_BACK || lighting == LIGHT_RED + i;
        if (!run->jig->supplies[rail])
            continue;
        if (on ? !light_led(run, i, err) : !power_led_off(&run->power, i, err))
            return false;
        changed |= before.volts[rail] != run->power.volts[rail] ||
                   before.limit_ma[rail] != run->power.limit_ma[rail];
    }
    if (!power_side_lamp(&run->power, lighting == LIGHT_SIDE, err))
        return false;
    if (changed)
        run->lit_ns = run_now_ns(run);
    return true;
}

int64_t stage_settled_ns(const struct run *run)
{
    int64_t picture_ns = run->changed_ns + run->settle_ns,
            light_ns = run->lit_ns + LIGHT_SETTLES_NS;
    return picture_ns > light_ns ? picture_ns : light_ns;
}

bool stage_capture(struct run *run, double exposure, int shrink, struct capture *capture,
                   struct error *err)
{
    struct shot shot = {stage_settled_ns(run), exposure, shrink};
    /* A long exposure is for a deep black, which the last picture's tail would swamp. */
    int64_t deep_ns = run->changed_ns + llround((double)run->settle_ns * (1 + log(exposure)));
    if (deep_ns > shot.not_before_ns)
        shot.not_before_ns = deep_ns;
    struct metered metered;
    *capture = (struct capture){0};
    return metering_watch(run, &metered, err) && run_wait_until(run, shot.not_before_ns, err) &&
           camera_capture(run->jig->camera, &shot, capture, err);
}

struct image *stage_glance(struct run *run, struct error *err)
{
    struct capture capture;
    bool has_dots = !run->module->geometry.color_stripes;
    if (!stage_capture(run, 1, has_dots ? DOT_GLANCE_SHRINK : GLANCE_SHRINK, &capture, err))
        return NULL;
    return capture_decode(run->jig->camera, &capture, err);
}

bool stage_find_probe(struct run *run, struct error *err)
{
    struct image *flipped = NULL, *blocks = NULL;
    bool ok = stage_light(run, LIGHT_BACK, err) && stage_show(run, SHOW_BLOCKS_FLIPPED, err) &&
              (flipped = stage_glance(run, err)) && stage_show(run, SHOW_BLOCKS, err) &&
              (blocks = stage_glance(run, err));
    run->probe = ok ? flip_probe_new(blocks, flipped) : NULL;
    image_free(flipped);
    image_free(blocks);
    /* From a new frame: the probe chose its pixels by the last one, noise and all. */
    if (run->probe && !stage_probe_contrast(run, &run->probe_contrast, err))
        return false;
    if (run->probe && run->probe_contrast < FAINTEST_PICTURE) {
        flip_probe_free(run->probe);
        run->probe = NULL;
    }
    return ok;
}

bool stage_probe_contrast(struct run *run, double *contrast, struct error *err)
{
    struct image *frame = stage_show(run, SHOW_BLOCKS, err) ? stage_glance(run, err) : NULL;
    if (!frame)
        return false;
    *contrast = flip_probe_contrast(run->probe, frame);
    image_free(frame);
    return true;
}
