#include "station/vision/dots/monochrome.h"

#include "base/text/text.h"
#include "station/vision/dots/contrast.h"
#include "station/vision/dots/dot_faults.h"
#include "station/vision/dots/flaws.h"
#include "station/vision/dots/locate.h"
#include "station/vision/dots/quality.h"
#include "station/vision/text/pages.h"
#include "station/vision/view/numeric.h"

#define GLANCE_SHRINK 4
#define PAGE_SHRINK 2
#define LEAST_FRAME_PX 32
#define RESOLVED_BLUR_SHARE                                                                        \
    0.25                     /* of a dot's width: under more blur, not even a large spot shows */
#define SAMPLER_VARIANCE 0.2 /* what measuring an edge adds to its blur, in pixels squared */

struct monochrome {
    struct panel panel;
    size_t page_count;
    const struct image *pages[TEXT_PAGE_COUNT];
};

static void *open_part(const struct grader_setup *setup, struct patterns *patterns)
{
    struct monochrome *display = xcalloc(1, sizeof *display);
    display->panel = (struct panel){.setup = setup, .mix = MIX_LUMA};
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++) {
        struct pattern *pattern = patterns_add(patterns, plain_names[plain]);
        pattern->required = true;
        pattern->shrink = setup->glance ? GLANCE_SHRINK : 1;
        uint8_t *rows = pattern->page.custom[0].rows;
        for (int y = 0; y < GLYPH_HEIGHT; y++)
            for (int x = 0; x < GLYPH_WIDTH; x++)
                rows[y] = (uint8_t)(rows[y] << 1 | plain_drives(&display->panel, plain, x, y));
    }
    for (enum text_page which = PAGE_ADDRESS; which < TEXT_PAGE_COUNT && !setup->glance; which++) {
        struct page page = {0};
        if (!text_page_fill(&page, which, &setup->geometry, setup->font))
            break;
        struct pattern *pattern = patterns_add(patterns, text_page_names[which]);
        pattern->page = page;
        pattern->shrink = PAGE_SHRINK;
        display->page_count++;
    }
    return display;
}

static void close_part(void *state)
{
    struct monochrome *display = state;
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++)
        panel_frame_close(&display->panel.frames[plain]);
    free(display);
}

static bool take_frame(void *state, size_t index, const struct image *image, double exposure)
{
    (void)exposure; /* each frame is measured against its own ground */
    struct monochrome *display = state;
    if (index >= PLAIN_COUNT) {
        display->pages[index - PLAIN_COUNT] = image;
        return true;
    }
    display->panel.frames[index] =
        panel_frame_open(image, &display->panel.setup->geometry, MIX_LUMA);
    return true;
}

/* False if the plain frames that came cannot be worked on at all. */
static bool account_for_frames(const struct panel *panel, struct grading *grading)
{
    const struct panel_frame *any = panel_any_frame(panel);
    char missing[64] = "";
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++) {
        const struct image *image = panel->frames[plain].image;
        if (!image) {
            TEXT_APPEND(missing, "%s'%s'", missing[0] ? ", " : "", plain_names[plain]);
        } else if (image->width != any->image->width || image->height != any->image->height ||
                   any->light->width < LEAST_FRAME_PX || any->light->height < LEAST_FRAME_PX / 2) {
            panel_not_done(grading, "a frame of %d x %d pixels is too small: use 0.03 mm a pixel",
                           image->width, image->height);
            return false;
        }
    }
    if (missing[0])
        panel_not_done(grading, "there is no frame of %s: take one of each pattern", missing);
    return any;
}

static void check_pages(const struct monochrome *display, const struct dots *dots,
                        struct grading *grading)
{
    const struct panel *panel = &display->panel;
    size_t checked = 0;
    for (enum text_page which = PAGE_ADDRESS; which < display->page_count; which++) {
        const struct image *image = display->pages[which];
        /* Only a frame of the same scene has the dots where the others do. */
        if (image && abs(image->height * panel->view.width / image->width - panel->view.height) <=
                         panel->view.width / image->width + 1) {
            struct plane *drives = dots_read(dots, panel, image);
            text_page_check(which, drives, &panel->layout, panel->setup->font, &grading->findings);
            plane_free(drives);
            checked++;
        }
    }
    if (checked == display->page_count)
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

/* From frames that are not trusted, only a total fault is listed, and it is not counted. */
static void report_dots(const struct monochrome *display, struct dots *dots, bool trusted,
                        struct grading *grading)
{
    const struct panel *panel = &display->panel;
    if (has_dots(panel, dots, DOT_UNSEEN))
        panel_not_done(grading,
                       "some dots are beyond the frames: centre the unit, or move the camera back");
    for (size_t i = 0; i < panel_dot_count(panel) && !trusted; i++)
        if (dots->states[i] == DOT_WEAK || dots->states[i] == DOT_SHORTED)
            dots->states[i] = DOT_SOUND;
    dot_faults_report(panel, dots, &grading->findings);
    for (size_t i = 0; i < grading->findings.count && !trusted; i++)
        grading->findings.items[i].doubt = DOUBT_FRAMES;
    grading_measured(grading, CHECK_PICTURE);
    if (trusted)
        check_pages(display, dots, grading);
}

/* The search for marks needs their memory, and only a shorted dot's picture could need them. */
static void release_checkerboards(struct panel *panel, const struct dots *dots, struct scene *scene)
{
    for (enum plain plain = PLAIN_CHECKER;
         plain <= PLAIN_CHECKER_INV && !has_dots(panel, dots, DOT_SHORTED); plain++) {
        scene_release(scene, panel->frames[plain].image);
        panel_frame_close(&panel->frames[plain]);
        panel->frames[plain] = (struct panel_frame){0};
    }
}

static void grade(struct monochrome *display, struct scene *scene, struct grading *grading)
{
    struct panel *panel = &display->panel;
    double blur_px = panel->blur_mm / panel->mm_per_px;
    grading->blur_px = isfinite(blur_px) ? sqrt(blur_px * blur_px - SAMPLER_VARIANCE) : NAN;
    bool trusted = quality_shows_dots(panel, grading);
    if (!trusted && !(panel->worst_blur_mm < RESOLVED_BLUR_SHARE * panel->layout.dot_mm.x))
        return;
    struct dots *dots = dots_judge(panel);
    grading->glass.dot_spread = dots->spread;
    if (dots->unsteady) {
        panel_not_done(grading,
                       "'off' or 'on' is at odds with the checkerboards: keep the unit "
                       "and the camera still, shut out stray light, and let each pattern settle");
    } else {
        report_dots(display, dots, trusted, grading);
        if (panel->frames[PLAIN_OFF].image && panel->frames[PLAIN_ON].image) {
            release_checkerboards(panel, dots, scene);
            contrast_report(panel, dots, grading);
            flaws_inspect(panel, dots, trusted, grading);
        }
    }
    dots_free(dots);
}

static void finish_part(void *state, struct scene *scene, struct grading *grading)
{
    struct monochrome *display = state;
    struct panel *panel = &display->panel;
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
    grading->mm_per_px = panel->mm_per_px;
    grading->peak_level = quality_peak_level(panel);
    if (!panel->setup->glance)
        grade(display, scene, grading);
}

const struct part_ops monochrome_part = {open_part, close_part, take_frame, finish_part};
