#include "station/vision/tft/tft.h"

#include "station/vision/light/photometry.h"
#include "station/vision/marks/mura.h"
#include "station/vision/tft/data_lines.h"
#include "station/vision/tft/flaws.h"
#include "station/vision/tft/lines.h"
#include "station/vision/tft/picture.h"
#include "station/vision/view/numeric.h"

#define GLANCE_SHRINK 8
#define LONG_SHRINK 4
#define LEAST_LONG_EXPOSURE 8.0
#define LONG_EXPOSURE 32.0

#define LOOSE_BLUR 2.0 /* times MOST_BLUR_SHARE, where it is measured only roughly */

struct tft {
    struct shots *shots;
    enum shot_kind kinds[SHOT_COUNT]; /* of each pattern */
    size_t count;
};

static struct image *plain_picture(const struct geometry *geometry, enum shot_kind kind)
{
    static const uint8_t colors[SHOT_COUNT][CHANNEL_COUNT] = {
        [SHOT_WHITE] = {255, 255, 255}, [SHOT_GRAY] = {128, 128, 128}, [SHOT_RED] = {255, 0, 0},
        [SHOT_GREEN] = {0, 255, 0},     [SHOT_BLUE] = {0, 0, 255},
    };
    struct image *picture = image_new(geometry->columns, geometry->rows, CHANNEL_COUNT);
    for (int i = 0; i < geometry->columns * geometry->rows; i++)
        for (enum channel c = 0; c < CHANNEL_COUNT; c++)
            picture->pixels[CHANNEL_COUNT * i + (int)c] = colors[kind][c];
    return picture;
}

static bool is_wanted(const struct grader_setup *setup, enum shot_kind kind)
{
    if (setup->glance)
        return kind == SHOT_WHITE;
    if (kind == SHOT_DATA_LINES)
        return setup->from_jig && data_lines_fit(&setup->geometry);
    if (kind == SHOT_BLACK_LONG)
        return setup->from_jig && setup->max_exposure >= LEAST_LONG_EXPOSURE;
    return true;
}

static void *tft_open(const struct grader_setup *setup, struct patterns *patterns)
{
    struct tft *tft = xcalloc(1, sizeof *tft);
    tft->shots = shots_open(setup);
    for (enum shot_kind kind = 0; kind < SHOT_COUNT; kind++) {
        if (!is_wanted(setup, kind))
            continue;
        tft->kinds[tft->count++] = kind;
        struct pattern *pattern = patterns_add(patterns, shot_names[kind]);
        pattern->image = kind == SHOT_DATA_LINES ? data_lines_picture(&setup->geometry)
                                                 : plain_picture(&setup->geometry, kind);
        pattern->required = kind != SHOT_DATA_LINES && kind != SHOT_BLACK_LONG;
        if (setup->glance)
            pattern->shrink = GLANCE_SHRINK;
        if (kind == SHOT_BLACK_LONG) {
            pattern->exposure = fmin(setup->max_exposure, LONG_EXPOSURE);
            pattern->shrink = LONG_SHRINK;
        }
    }
    return tft;
}

static void tft_close(void *state)
{
    struct tft *tft = state;
    shots_close(tft->shots);
    free(tft);
}

static bool tft_take(void *state, size_t index, const struct image *image, double exposure)
{
    struct tft *tft = state;
    shots_take(tft->shots, tft->kinds[index], image, exposure);
    return true;
}

static void note_missing_frames(const struct tft *tft, struct grading *grading)
{
    for (size_t i = 0; i < tft->count; i++) {
        enum shot_kind kind = tft->kinds[i];
        if (!tft->shots->of[kind].frame)
            grading_not_done(grading, kind == SHOT_BLACK_LONG ? CHECK_CONTRAST : CHECK_PICTURE,
                             "the frame '%s' is missing: add %s.png or %s.jpg", shot_names[kind],
                             shot_names[kind], shot_names[kind]);
    }
}

/* Colours cannot be judged without them, or where they are clipped. */
static bool colors_can_be_judged(const struct shots *shots, struct grading *grading)
{
    const struct geometry *geometry = &shots->setup->geometry;
    for (enum shot_kind kind = 0; kind < SHOT_BLACK; kind++) {
        if (shots->of[kind].frame && shots->of[kind].frame->channels != CHANNEL_COUNT) {
            grading_not_done(grading, CHECK_PICTURE,
                             "the frame '%s' has no colour: a TFT needs a colour camera",
                             shot_names[kind]);
            return false;
        }
    }
    struct xy size = geometry->active_mm;
    const char *trouble = photometry_trouble(
        light_of_glass(shots->of[SHOT_WHITE].frame, &shots->lattice.view, geometry,
                       (struct xy){size.x / 2, size.y / 2}, (struct xy){size.x / 8, size.y / 8}));
    if (trouble)
        grading_not_done(grading, CHECK_PICTURE, "%s", trouble);
    return !trouble;
}

static bool pixels_can_be_judged(const struct shots *shots, struct grading *grading)
{
    double pitch_mm = shots->setup->geometry.dot_pitch_mm.x;
    if (shots_too_coarse(shots)) {
        grading_not_done(grading, CHECK_PICTURE,
                         "the frames are too coarse, at %.3f mm a pixel: move the camera closer or "
                         "use one with more pixels, for %.3f mm or less",
                         shots->mm_per_px, pitch_mm / LEAST_PITCH_PX);
        return false;
    }
    for (enum shot_kind kind = 0; kind < SHOT_COUNT; kind++) {
        const struct tft_shot *shot = &shots->of[kind];
        double most_mm = MOST_BLUR_SHARE * pitch_mm *
                         (kind == SHOT_WHITE || kind == SHOT_GREEN ? 1 : LOOSE_BLUR);
        if (shot->lost) {
            grading_not_done(grading, CHECK_PICTURE,
                             "the panel has moved in the frame '%s': hold it and the camera still",
                             shot_names[kind]);
            return false;
        }
        if (shot->blur_px * shots->mm_per_px > most_mm || !shots->on_grid) {
            grading_not_done(grading, CHECK_PICTURE,
                             "the frame '%s' is too blurred to show the panel's sub-pixels: focus "
                             "the camera",
                             shot_names[kind]);
            return false;
        }
    }
    return true;
}

static void judge_pixels(struct shots *shots, struct grading *grading)
{
    const struct grader_setup *setup = shots->setup;
    const struct geometry *geometry = &setup->geometry;
    uint8_t *taken = xcalloc((size_t)geometry->columns * (size_t)geometry->rows, 1);
    lines_find(&shots->maps, geometry, setup->thresholds, taken, &grading->findings);
    flaws_find(&(struct flaw_search){setup, &shots->maps, &shots->lattice.view, grading->blur_px,
                                     shots->of[SHOT_WHITE].frame, shots->of[SHOT_BLACK].frame,
                                     taken},
               grading);
    struct xy pitch = geometry->dot_pitch_mm;
    for (enum state state = 0; state < STATE_COUNT; state++) {
        struct plane *light = shots->light[state];
        if (!light)
            continue;
        for (int y = 0; y < light->height; y++)
            for (int x = 0; x < light->width; x++)
                if (taken[y * light->width + x] || x == 0 || x == light->width - 1 || y == 0 ||
                    y == light->height - 1)
                    plane_row(light, y)[x] = NAN;
        struct mura_search search = {setup,
                                     light,
                                     {pitch.x / 2, pitch.y / 2},
                                     pitch.x,
                                     state_pattern(state, CHANNEL_GREEN),
                                     .least_semu = setup->thresholds->tft_mura_semu};
        if (state == STATE_WHITE)
            mura_find_in_backlight(&search, grading);
        else
            mura_find(&search, &grading->findings);
    }
    free(taken);
}

static void fill_scene(const struct shots *shots, struct scene *scene, struct grading *grading)
{
    const struct tft_shot *white = &shots->of[SHOT_WHITE];
    if (shots->outline != OUTLINE_FOUND)
        return;
    scene->found = true;
    scene->view = shots->lattice.view;
    scene->bright = scene->best = white->frame;
    scene->veil = shots->of[SHOT_BLACK].frame;
    grading->mm_per_px = shots->mm_per_px;
    grading->blur_px = fmax(white->blur_px, shots->of[SHOT_GREEN].blur_px);
    grading->peak_level = fmax(white->levels[0], fmax(white->levels[1], white->levels[2]));
}

/* A check that grading did not reach is not done, for the reason that stopped it. */
static void conclude(struct grading *grading, enum check check, bool reached)
{
    struct check_result picture = grading->checks[CHECK_PICTURE];
    if (reached)
        grading_measured(grading, check);
    else if (picture.status == CHECK_NOT_DONE)
        grading_not_done(grading, check, "%s", picture.reason);
    else
        grading_not_done(grading, check, "the unit does not show the test pictures");
}

static void tft_finish(void *state, struct scene *scene, struct grading *grading)
{
    const struct tft *tft = state;
    struct shots *shots = tft->shots;
    note_missing_frames(tft, grading);
    bool complete = grading->checks[CHECK_PICTURE].status != CHECK_NOT_DONE;
    fill_scene(shots, scene, grading);
    bool there = picture_is_there(shots, grading);
    if (shots->setup->glance) {
        if (there && !picture_is_this_panel(shots, grading))
            scene->bright = NULL;
        return;
    }
    bool right = there && colors_can_be_judged(shots, grading) &&
                 picture_is_right(shots, grading) && picture_is_this_panel(shots, grading);
    bool sharp = right && pixels_can_be_judged(shots, grading);
    if (sharp)
        judge_pixels(shots, grading);
    if (!right)
        scene->bright = NULL;

    grading_measured(grading, CHECK_PICTURE);
    conclude(grading, CHECK_IDENTITY, shots->locked);
    conclude(grading, CHECK_SPOTS, sharp && complete);
    if (!sharp)
        conclude(grading, CHECK_UNIFORMITY, false);
    if (!is_wanted(shots->setup, SHOT_BLACK_LONG))
        grading_not_applicable(grading, CHECK_CONTRAST,
                               "needs black at eight times the usual exposure or more");
    else if (right && shots->of[SHOT_BLACK_LONG].frame)
        picture_report_contrast(shots, grading);
    else
        conclude(grading, CHECK_CONTRAST, false);
}

const struct part_ops tft_part = {tft_open, tft_close, tft_take, tft_finish};
