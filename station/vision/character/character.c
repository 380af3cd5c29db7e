#include "station/vision/character/character.h"

#include <string.h>

#include "base/text.h"
#include "station/vision/character/contrast.h"
#include "station/vision/character/dot_faults.h"
#include "station/vision/character/flaws.h"
#include "station/vision/character/locate.h"
#include "station/vision/character/pages.h"
#include "station/vision/character/quality.h"
#include "station/vision/numeric.h"

#define SMALL_PX_A_DOT 5 /* were the viewing area to fill most of the frame's width */
#define VIEW_SHARE 0.8
#define GLANCE_SHRINK 4
#define PAGE_SHRINK 2
#define LEAST_FRAME_PX 32
/* Of a dot's width: below the first a weak dot shows, and below the second a large spot. */
#define CLEAR_BLUR_SHARE 0.155
#define RESOLVED_BLUR_SHARE 0.25

struct character {
    struct panel panel;
    size_t page_count;
    const struct image *pages[TEXT_PAGE_COUNT];
};

static void *open_part(const struct grader_setup *setup, struct patterns *patterns)
{
    struct character *character = xcalloc(1, sizeof *character);
    character->panel.setup = setup;
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++) {
        struct pattern *pattern = patterns_add(patterns, plain_names[plain]);
        pattern->required = true;
        pattern->shrink = setup->glance ? GLANCE_SHRINK : 1;
        uint8_t *rows = pattern->page.custom[0].rows;
        for (int y = 0; y < GLYPH_HEIGHT; y++)
            for (int x = 0; x < GLYPH_WIDTH; x++)
                rows[y] = (uint8_t)(rows[y] << 1 | plain_drives(plain, x, y));
    }
    for (enum text_page which = PAGE_ADDRESS; which < TEXT_PAGE_COUNT && !setup->glance; which++) {
        struct page page = {0};
        if (!text_page_fill(&page, which, &setup->geometry, setup->font))
            break;
        struct pattern *pattern = patterns_add(patterns, text_page_names[which]);
        pattern->page = page;
        pattern->shrink = PAGE_SHRINK;
        character->page_count++;
    }
    return character;
}

static void close_part(void *state)
{
    struct character *character = state;
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++)
        plane_free(character->panel.frames[plain].small);
    free(character);
}

static bool take_frame(void *state, size_t index, const struct image *image, double exposure)
{
    (void)exposure; /* each frame is measured against its own ground */
    struct character *character = state;
    if (index >= PLAIN_COUNT) {
        character->pages[index - PLAIN_COUNT] = image;
        return true;
    }
    const struct geometry *geometry = &character->panel.setup->geometry;
    double px_a_dot = VIEW_SHARE * image->width / geometry->view_mm.x * geometry->dot_pitch_mm.x;
    int shrink = clamp_int((int)lround(px_a_dot / SMALL_PX_A_DOT), 1, LUMA_SCALE);
    character->panel.frames[index] =
        (struct plain_frame){image, luma_of_image(image, LUMA_BT601, shrink), shrink};
    return true;
}

/* False if the plain frames that came cannot be worked on at all. */
static bool account_for_frames(const struct panel *panel, struct grading *grading)
{
    const struct plain_frame *any = panel_any_frame(panel);
    char missing[64] = "";
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++) {
        const struct image *image = panel->frames[plain].image;
        if (!image) {
            TEXT_APPEND(missing, "%s'%s'", missing[0] ? ", " : "", plain_names[plain]);
        } else if (image->width != any->image->width || image->height != any->image->height ||
                   any->small->width < LEAST_FRAME_PX || any->small->height < LEAST_FRAME_PX / 2) {
            panel_not_done(grading, "a frame of %d x %d pixels is too small: use 0.03 mm a pixel",
                           image->width, image->height);
            return false;
        }
    }
    if (missing[0])
        panel_not_done(grading, "there is no frame of %s: take one of each pattern", missing);
    return any;
}

static void check_pages(const struct character *character, const struct dots *dots,
                        struct grading *grading)
{
    const struct panel *panel = &character->panel;
    size_t checked = 0;
    for (enum text_page which = PAGE_ADDRESS; which < character->page_count; which++) {
        const struct image *image = character->pages[which];
        /* Only a frame of the same scene has the dots where the others do. */
        if (image && abs(image->height * panel->view.width / image->width - panel->view.height) <=
                         panel->view.width / image->width + 1) {
            text_page_check(which, image, panel, dots, &grading->findings);
            checked++;
        }
    }
    if (checked == TEXT_PAGE_COUNT)
        grading_measured(grading, CHECK_IDENTITY);
    else if (panel->setup->from_jig)
        grading_not_done(grading, CHECK_IDENTITY, "the pages of the font did not come: test again");
    else if (grading->checks[CHECK_IDENTITY].status != CHECK_NOT_DONE)
        grading_not_applicable(grading, CHECK_IDENTITY,
                               "size and polarity agree; the font and the cells' addresses need "
                               "the frames 'address' and 'font'");
}

static bool has_dots(const struct panel *panel, const struct dots *dots, enum dot_state state)
{
    for (size_t i = 0; i < panel_dot_count(panel); i++)
        if (dots->states[i] == state)
            return true;
    return false;
}

static void grade_dots(const struct character *character, struct dots *dots, bool overexposed,
                       struct grading *grading)
{
    const struct panel *panel = &character->panel;
    if (dots->unsteady) {
        panel_not_done(grading, "'off' or 'on' is at odds with the checkerboards: focus, keep the "
                                "unit and the camera still, and let each pattern settle");
        return;
    }
    if (has_dots(panel, dots, DOT_UNSEEN))
        panel_not_done(grading, "some dots are beyond the frames: centre the unit, or move the "
                                "camera back");
    struct cell_edges *edges = dots->levels[PLAIN_ON] ? edges_fit(panel, dots, PLAIN_ON) : NULL;
    double blur_share =
        edges ? sharpness_of(panel, edges).worst_mm / panel->layout.dot_mm.x : INFINITY;
    bool resolved = blur_share < RESOLVED_BLUR_SHARE, clear = blur_share < CLEAR_BLUR_SHARE;
    if (!clear)
        panel_not_done(grading,
                       "the frames are too blurred, coarse or noisy to show the dots' edges: "
                       "focus, come closer, lengthen the exposure, and keep the unit still");
    if (!clear || overexposed)
        dots_keep_gross_faults(dots, panel);
    dot_faults_report(panel, dots, &grading->findings);
    grading_measured(grading, CHECK_PICTURE);
    if (clear)
        check_pages(character, dots, grading);
    if (resolved && dots->levels[PLAIN_OFF]) {
        contrast_report(panel, dots, grading);
        flaws_inspect(panel, dots, edges, overexposed, grading);
    }
    free(edges);
}

static void use_luma(struct panel *panel, struct luma luma)
{
    struct plain_frame *off = &panel->frames[PLAIN_OFF];
    panel->luma = luma;
    if (off->image && memcmp(&luma, &LUMA_BT601, sizeof luma) != 0) {
        plane_free(off->small);
        off->small = luma_of_image(off->image, luma, off->shrink);
    }
}

/* The search for marks needs their memory, and only a shorted dot's picture could need them. */
static void release_checkerboards(struct panel *panel, struct dots *dots, struct scene *scene)
{
    if (!panel->frames[PLAIN_OFF].image || !panel->frames[PLAIN_ON].image ||
        has_dots(panel, dots, DOT_SHORTED))
        return;
    for (enum plain plain = PLAIN_CHECKER; plain <= PLAIN_CHECKER_INV; plain++) {
        if (!panel->frames[plain].image)
            continue;
        scene_release(scene, panel->frames[plain].image);
        panel->frames[plain].image = dots->levels[plain]->image = NULL;
    }
}

static void grade(struct character *character, struct scene *scene, struct grading *grading)
{
    struct panel *panel = &character->panel;
    struct exposure exposure = exposure_check(panel);
    grading->mm_per_px = panel->mm_per_px;
    grading->peak_level = exposure.peak;
    use_luma(panel, exposure.luma);
    if (panel->setup->glance)
        return;
    if (exposure.clipped)
        panel_not_done(grading, "the frames are overexposed: shorten the exposure");
    struct dots *dots = dots_judge(panel);
    release_checkerboards(panel, dots, scene);
    grade_dots(character, dots, exposure.clipped, grading);
    dots_free(dots);
}

static void finish_part(void *state, struct scene *scene, struct grading *grading)
{
    struct character *character = state;
    struct panel *panel = &character->panel;
    if (!account_for_frames(panel, grading) || !panel_find_display(panel, grading))
        return;
    const struct image *off = panel->frames[PLAIN_OFF].image, *on = panel->frames[PLAIN_ON].image;
    *scene = (struct scene){
        .grader = scene->grader,
        .found = true,
        .view = panel->view,
        .bright = panel->layout.negative ? on : off,
        .best = on ? on : panel_any_frame(panel)->image,
    };
    grade(character, scene, grading);
}

const struct part_ops character_part = {open_part, close_part, take_frame, finish_part};
