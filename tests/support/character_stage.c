#include "tests/support/character_stage.h"

#include "fixtures/virtual/optics/scene.h"
#include "tests/support/harness.h"
#include "tests/support/tft_stage.h"

#define MARGIN_MM 5.0
#define BEZEL_CODE_BELOW 45 /* the virtual bezel is darker than this, and all glass brighter */

static struct grader *grader;
static struct font *font;

struct geometry prop_geometry(bool negative)
{
    return (struct geometry){
        .negative = negative,
        .columns = PROP_COLUMNS,
        .rows = PROP_ROWS,
        .cell_columns = GLYPH_WIDTH,
        .cell_rows = GLYPH_HEIGHT,
        .active_mm = {20.7, 11.5},
        .view_mm = {26, 16},
        .dot_mm = {0.55, 0.65},
        .dot_pitch_mm = {0.6, 0.7},
        .cell_pitch_mm = {3.55, 5.95},
    };
}

static struct geometry expected_geometry(const struct prop *prop)
{
    return prop->module ? *prop->module : prop_geometry(prop->negative);
}

static void miswire(const struct prop_dots *fault, int columns, float *levels)
{
    float most = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < fault->dots.width * fault->dots.height; i++) {
            int x = fault->dots.left + i % fault->dots.width;
            float *level = &levels[(fault->dots.top + i / fault->dots.width) * columns + x];
            most = fmaxf(most, *level);
            *level = fault->wiring == WIRING_HELD   ? (float)fault->level
                     : fault->wiring == WIRING_WEAK ? fminf(*level, (float)fault->level)
                                                    : most;
        }
    }
}

static float *levels_of(const struct prop *prop, const struct geometry *geometry,
                        const struct page *page)
{
    int columns = geometry_dot_columns(geometry), rows = geometry_dot_rows(geometry);
    float *levels = xcalloc((size_t)columns * (size_t)rows, sizeof *levels);
    for (int y = 0; y < rows; y++) {
        for (int x = 0; x < columns; x++) {
            /* One large cell shows the first glyph's top left dots, over and over. */
            bool tiled = geometry->cell_columns != GLYPH_WIDTH;
            uint8_t code = tiled ? 0 : page->codes[y / GLYPH_HEIGHT][x / GLYPH_WIDTH];
            const struct glyph *glyph =
                code < PAGE_CUSTOM_GLYPHS ? &page->custom[code] : font_glyph(font, code);
            levels[y * columns + x] =
                glyph_dot(glyph, x % (tiled ? 2 : GLYPH_WIDTH), y % GLYPH_HEIGHT)
                    ? 1
                    : (float)prop->ghost;
        }
    }
    for (size_t i = 0; i < PROP_MAX_DEFECTS && prop->wirings[i].wiring; i++)
        miswire(&prop->wirings[i], columns, levels);
    return levels;
}

static struct image *render(const struct prop *prop, const struct page *page, int shrink,
                            double nudge_mm, struct random *random)
{
    struct geometry drawn = expected_geometry(prop);
    const struct geometry *geometry = prop->other ? prop->other : &drawn;
    struct faults faults = {.items = (struct fault *)prop->marks};
    while (faults.count < PROP_MAX_DEFECTS && prop->marks[faults.count].kind)
        faults.count++;
    rgb dark = {0.05f, 0.14f, 0.5f}, bright = {0.8f, 0.9f, 0.95f};
    if (prop->own_light)
        dark = rgb_gray(0);
    float *levels = levels_of(prop, geometry, page);
    double tilt = prop->tilt_deg * M_PI / 180;
    struct scene scene = {
        .geometry = geometry,
        .levels = levels,
        .ground = geometry->negative ? dark : bright,
        .driven = geometry->negative ? bright : dark,
        .mean = (dark + bright) / 2,
        .backlight = rgb_gray(1),
        .placement = placement_make(random, false),
        .faults = &faults,
        .undriven_level = (float)prop->ghost,
        .traits = prop->traits,
    };
    scene.placement.cos_angle = cos(tilt);
    scene.placement.sin_angle = sin(tilt);
    scene.placement.offset_mm =
        (struct xy){prop->moved_mm.x + nudge_mm + random_normal(random, 0, prop->shake_mm),
                    prop->moved_mm.y + random_normal(random, 0, prop->shake_mm)};
    struct lens lens = lens_for(&drawn, prop->defocus_mm);
    lens.mm_per_px = prop->mm_per_px ? prop->mm_per_px : 0.029;
    lens.width = 16 * (int)((drawn.view_mm.x + MARGIN_MM) / lens.mm_per_px / 16);
    lens.height = 16 * (int)((drawn.view_mm.y + MARGIN_MM) / lens.mm_per_px / 16);
    struct image *image = scene_render(&scene, &lens, 1 + prop->overexposure, shrink, random);
    free(levels);
    return image;
}

static void add_glare(struct image *image, double glare)
{
    for (int y = 0; y < image->height; y++) {
        uint8_t *row = image_row(image, y);
        for (int i = 0; i < 3 * image->width; i++)
            row[i] = srgb_from_linear(srgb_to_linear_table()[row[i]] +
                                      (float)(glare * i / (3 * image->width)));
    }
}

static struct frame frame_of(const struct prop *prop, struct image *image)
{
    size_t count = (size_t)image->width * (size_t)image->height;
    if (prop->glare > 0)
        add_glare(image, prop->glare);
    for (size_t i = 0; i < count && prop->bezel; i++)
        if (image->pixels[3 * i + 2] < BEZEL_CODE_BELOW)
            memset(&image->pixels[3 * i], prop->bezel, 3);
    if (prop->grey) {
        for (size_t i = 0; i < count; i++)
            image->pixels[i] = image->pixels[3 * i + 1];
        image->channels = 1;
    }
    if (!prop->jpeg_quality)
        return (struct frame){.image = image};
    struct frame frame = {0};
    struct error err;
    assert_ok(image_encode_jpeg(image, prop->jpeg_quality, &frame.encoded, &err), err);
    image_free(image);
    return frame;
}

static void clean_up(void)
{
    grader_close(grader);
    font_close(font);
}

const struct grading *prop_grade(const struct prop *prop)
{
    struct error err;
    if (!font) {
        assert_ok(font = font_open("A00", &err), err);
        atexit(clean_up);
    }
    grader_close(grader);
    struct grader_setup setup = {
        .geometry = expected_geometry(prop),
        .font = prop->module ? NULL : font,
        .thresholds = stage_thresholds(),
        .negligible_spot_mm = 0.1,
        .negligible_line_mm = 0.02,
        .negligible_mura_mm = 0.7,
        .max_exposure = 1,
    };
    if (prop->set_up)
        prop->set_up(&setup);
    grader = grader_open(&setup);
    struct random random = {.state = 1};
    for (size_t i = 0; i < grader_pattern_count(grader); i++) {
        const struct pattern *pattern = grader_pattern(grader, i);
        struct page page = pattern->page;
        double nudge_mm = strcmp(pattern->name, "checker") == 0 ? prop->checker_shift_mm : 0;
        if (prop->stray && !prop->stray(grader, pattern->name, &page))
            continue;
        struct frame frame =
            frame_of(prop, render(prop, &page, pattern->shrink, nudge_mm, &random));
        if (prop->spoil)
            prop->spoil(pattern->name, frame.image);
        grader_add(grader, i, frame);
    }
    assert_ok(grader_finish(grader, &err), err);
    return grader_result(grader);
}

const struct grader *prop_grader(void)
{
    return grader;
}

void prop_expect_measured(const struct grading *grading)
{
    static const enum check checks[] = {CHECK_PICTURE, CHECK_IDENTITY, CHECK_SPOTS, CHECK_CONTRAST};
    for (size_t i = 0; i < COUNT_OF(checks); i++)
        require(grading->checks[checks[i]].status == CHECK_MEASURED, "%s: %s",
                check_names[checks[i]], grading->checks[checks[i]].reason);
}

void prop_expect_not_done(const struct grading *grading, enum check check, const char *reason)
{
    require(grading->checks[check].status == CHECK_NOT_DONE, "%s is %s", check_names[check],
            check_status_names[grading->checks[check].status]);
    assert_contains(grading->checks[check].reason, reason);
}
