#include "station/vision/tft/picture.h"

#include "base/text/text.h"
#include "station/vision/light/light_survey.h"
#include "station/vision/part.h"
#include "station/vision/tft/data_lines.h"
#include "station/vision/view/numeric.h"

#define LIT_LEVEL 0.02
#define RESPONDS_RATIO 2.0 /* of white to black */
#define LEAST_RESPONSE 0.002
#define MOST_MISSING_SHARE 0.8 /* of the lines, before it is rather another panel */
#define WRONG_SHAPE 1.15

/* Shares of white, in the same channel of the camera. */
#define MOST_BLACK 0.12
#define LEAST_PURE 0.4
#define MOST_CROSSTALK 0.6 /* of the colour's own share */
#define LEAST_GRAY 0.08
#define MOST_GRAY 0.5
#define MOST_TINT 2.0 /* between grey's channels */

#define CONTRAST_PATCHES 3 /* a side, over the middle third */
#define BEZEL_MM 1.5
#define MOST_STRAY_SHARE 0.25
#define LEAST_BLACK_LEVEL 0.001 /* as exposed: three codes */
#define CONTRAST_ERROR 0.03

static void report(struct grading *grading, enum finding_kind kind, enum shot_kind shot,
                   const char *format, ...) PRINTF_LIKE(4, 5);

static void report(struct grading *grading, enum finding_kind kind, enum shot_kind shot,
                   const char *format, ...)
{
    struct finding *finding = findings_add(&grading->findings, kind, "%s", "");
    va_list args;
    va_start(args, format);
    text_vformat(finding->detail, sizeof finding->detail, format, args);
    va_end(args);
    TEXT_COPY(finding->pattern, shot_names[shot]);
}

static double bright_level(const struct tft_shot *shot)
{
    return shot->frame ? outline_bright_level(shot->frame) / shot->exposure : NAN;
}

/* A panel that stays black still lets a trace of its backlight through. */
static bool glows(const struct shots *shots)
{
    const struct image *frame = shots->of[SHOT_BLACK_LONG].frame;
    struct outline outline;
    struct view view;
    return shots->outline == OUTLINE_FOUND ||
           (frame &&
            outline_find(frame, &shots->setup->geometry, &outline, &view) == OUTLINE_FOUND);
}

static void explain_dark_white(const struct shots *shots, double white, struct grading *grading)
{
    for (enum shot_kind kind = SHOT_GRAY; kind <= SHOT_BLACK; kind++) {
        if (bright_level(&shots->of[kind]) > fmax(LIT_LEVEL, RESPONDS_RATIO * white)) {
            report(grading, FINDING_WRONG_PICTURE, SHOT_WHITE, "white is darker than %s",
                   shot_names[kind]);
            return;
        }
    }
    double black = bright_level(&shots->of[SHOT_BLACK]);
    bool responds = white > LEAST_RESPONSE && !(white < RESPONDS_RATIO * black);
    if (responds || isnan(black)) {
        grading_not_done(grading, CHECK_PICTURE,
                         "the white frame is too dark: lengthen the exposure");
    } else if (glows(shots)) {
        report(grading, FINDING_NO_DISPLAY, SHOT_WHITE, "the panel stays black");
    } else {
        grading->dark = true;
        if (shots->setup->from_jig)
            report(grading, FINDING_NO_BACKLIGHT, SHOT_WHITE, "no frame shows any light");
        else
            grading_not_done(grading, CHECK_PICTURE,
                             "no frame shows any light: turn the backlight on, uncover the lens "
                             "and check the exposure");
    }
}

/* The lit area's width over its height, as a multiple of the module's. */
static double shape_ratio(const struct shots *shots)
{
    struct xy size = shots->setup->geometry.active_mm;
    const struct view *view = &shots->lattice.view;
    struct xy left = view_to_px(view, (struct xy){0, size.y / 2});
    struct xy right = view_to_px(view, (struct xy){size.x, size.y / 2});
    struct xy top = view_to_px(view, (struct xy){size.x / 2, 0});
    struct xy bottom = view_to_px(view, (struct xy){size.x / 2, size.y});
    return hypot(right.x - left.x, right.y - left.y) / size.x /
           (hypot(bottom.x - top.x, bottom.y - top.y) / size.y);
}

static bool near_ratio(double ratio, double wanted)
{
    return ratio < wanted * WRONG_SHAPE && ratio > wanted / WRONG_SHAPE;
}

bool picture_is_this_panel(const struct shots *shots, struct grading *grading)
{
    const struct geometry *geometry = &shots->setup->geometry;
    double shape = shape_ratio(shots),
           turned = pow(geometry->active_mm.y / geometry->active_mm.x, 2);
    int columns = geometry->columns - shots->lattice.columns;
    int rows = geometry->rows - shots->lattice.rows;
    bool counted = shots->locked && !shots->on_grid;
    if (!near_ratio(shape, 1) && near_ratio(shape, turned))
        grading_not_done(grading, CHECK_PICTURE, "the panel lies on its side: turn it upright");
    else if (counted && !rows && columns > 0 && columns < MOST_MISSING_SHARE * geometry->columns)
        report(grading, FINDING_MISSING_COLUMN, SHOT_WHITE, "%d at the panel's edge", columns);
    else if (counted && !columns && rows > 0 && rows < MOST_MISSING_SHARE * geometry->rows)
        report(grading, FINDING_MISSING_ROW, SHOT_WHITE, "%d at the panel's edge", rows);
    else if (counted)
        report(grading, FINDING_WRONG_MODULE, SHOT_WHITE, "%d x %d pixels are lit, not %d x %d",
               shots->lattice.columns, shots->lattice.rows, geometry->columns, geometry->rows);
    else if (!near_ratio(shape, 1) && shots->on_grid)
        grading_not_done(grading, CHECK_PICTURE,
                         "the panel is seen askew: set the camera square to it");
    else if (!near_ratio(shape, 1))
        report(grading, FINDING_WRONG_MODULE, SHOT_WHITE,
               "the lit area is %.2f times as wide as it is high, not %.2f",
               shape * geometry->active_mm.x / geometry->active_mm.y,
               geometry->active_mm.x / geometry->active_mm.y);
    else
        return true;
    return false;
}

bool picture_is_there(const struct shots *shots, struct grading *grading)
{
    const struct tft_shot *white = &shots->of[SHOT_WHITE];
    if (!white->frame)
        return false;
    double level = bright_level(white);
    if (level < LIT_LEVEL)
        explain_dark_white(shots, level, grading);
    else if (shots->outline == OUTLINE_CUT)
        grading_not_done(grading, CHECK_PICTURE,
                         "the lit area runs off the frame: centre the panel, move the camera back, "
                         "or shade it from glare");
    else if (shots->outline == OUTLINE_NONE)
        grading_not_done(grading, CHECK_PICTURE,
                         "the white frame shows no lit rectangle: aim the camera, focus it and "
                         "shade it from other light");
    else
        return true;
    return false;
}

/* A frame's light in one of the camera's channels, from black's 0 to white's 1. */
static double share_of_white(const struct shots *shots, enum shot_kind kind, enum channel channel)
{
    double black = shots->of[SHOT_BLACK].levels[channel];
    return (shots->of[kind].levels[channel] - black) /
           fmax(shots->of[SHOT_WHITE].levels[channel] - black, 1e-6);
}

/* The one colour that a frame shows; CHANNEL_COUNT if it is none or several. */
static enum channel color_shown(const struct shots *shots, enum shot_kind kind)
{
    for (enum channel c = 0; c < CHANNEL_COUNT; c++) {
        double own = share_of_white(shots, kind, c);
        if (own > LEAST_PURE &&
            share_of_white(shots, kind, (c + 1) % CHANNEL_COUNT) < MOST_CROSSTALK * own &&
            share_of_white(shots, kind, (c + 2) % CHANNEL_COUNT) < MOST_CROSSTALK * own)
            return c;
    }
    return CHANNEL_COUNT;
}

static bool colors_are_swapped(const struct shots *shots, struct grading *grading)
{
    char detail[sizeof(struct finding){0}.detail] = "";
    unsigned shown = 0;
    for (enum channel c = 0; c < CHANNEL_COUNT; c++) {
        enum channel seen = color_shown(shots, SHOT_RED + c);
        shown |= 1u << seen;
        if (seen != c && seen != CHANNEL_COUNT)
            TEXT_APPEND(detail, "%s%s shows as %s", *detail ? ", " : "", channel_names[c],
                        channel_names[seen]);
    }
    bool swapped = *detail && shown == (1u << CHANNEL_COUNT) - 1;
    if (swapped)
        report(grading, FINDING_SWAPPED_COLORS, SHOT_RED + (color_shown(shots, SHOT_RED) == 0),
               "%s", detail);
    return swapped;
}

static double total(const double levels[CHANNEL_COUNT])
{
    return levels[CHANNEL_RED] + levels[CHANNEL_GREEN] + levels[CHANNEL_BLUE];
}

static bool responds(const struct shots *shots, struct grading *grading)
{
    double white = total(shots->of[SHOT_WHITE].levels), black = total(shots->of[SHOT_BLACK].levels);
    if (black > RESPONDS_RATIO * white)
        report(grading, FINDING_WRONG_PICTURE, SHOT_BLACK, "white is darker than black");
    else if (white < RESPONDS_RATIO * black)
        report(grading, FINDING_NO_DISPLAY, SHOT_BLACK, "the panel looks alike in black and white");
    return white >= RESPONDS_RATIO * black;
}

static bool gray_is_right(const struct shots *shots, struct grading *grading)
{
    double least = INFINITY, most = 0;
    for (enum channel c = 0; c < CHANNEL_COUNT; c++) {
        least = fmin(least, share_of_white(shots, SHOT_GRAY, c));
        most = fmax(most, share_of_white(shots, SHOT_GRAY, c));
    }
    bool tinted = most > LEAST_GRAY && most > MOST_TINT * least;
    if (!tinted && least > LEAST_GRAY && most < MOST_GRAY)
        return true;
    if (tinted)
        report(grading, FINDING_WRONG_PICTURE, SHOT_GRAY, "grey is coloured");
    else if (shots->setup->from_jig)
        report(grading, FINDING_WRONG_PICTURE, SHOT_GRAY, "grey has %.0f %% of white's light",
               100 * most);
    else
        grading_not_done(grading, CHECK_PICTURE,
                         "grey has %.0f %% of white's light, not about 22 %%: take every frame at "
                         "one exposure, short enough for white",
                         100 * most);
    return false;
}

static bool plain_frames_are_right(const struct shots *shots, struct grading *grading)
{
    for (enum channel c = 0; c < CHANNEL_COUNT; c++) {
        /* Glare lights some of the glass, and a fault all of it. */
        if (shots->of[SHOT_BLACK].floors[c] > MOST_BLACK * shots->of[SHOT_WHITE].levels[c] &&
            shots->of[SHOT_BLACK].floors[c] >
                MOST_TINT * shots->of[SHOT_BLACK].floors[(c + 1) % CHANNEL_COUNT]) {
            report(grading, FINDING_WRONG_PICTURE, SHOT_BLACK, "black shows as %s",
                   channel_names[c]);
            return false;
        }
    }
    for (enum channel c = 0; c < CHANNEL_COUNT; c++) {
        enum shot_kind kind = SHOT_RED + c;
        if (shots->of[kind].frame && color_shown(shots, kind) != c) {
            report(grading, FINDING_WRONG_PICTURE, kind, "%s does not show as %s", shot_names[kind],
                   shot_names[kind]);
            return false;
        }
    }
    return !shots->of[SHOT_GRAY].frame || gray_is_right(shots, grading);
}

bool picture_is_right(const struct shots *shots, struct grading *grading)
{
    if (!responds(shots, grading) || colors_are_swapped(shots, grading))
        return false;
    size_t before = grading->findings.count;
    if (shots->data_lines.light[0] && !data_lines_judge(&shots->data_lines, &grading->findings))
        grading_not_done(grading, CHECK_PICTURE,
                         "the frames are too noisy to test the lowest data lines: lower the "
                         "camera's gain, and have it compress less");
    return grading->findings.count == before && plain_frames_are_right(shots, grading);
}

static double luminance_at(const struct shots *shots, enum shot_kind kind, struct xy mm,
                           struct xy size_mm)
{
    return light_luminance(light_of_glass(shots->of[kind].frame, &shots->lattice.view,
                                          &shots->setup->geometry, mm, size_mm));
}

/* Light that is not the panel's shows beside it too. */
static double stray_light(const struct shots *shots)
{
    struct xy size = shots->setup->geometry.active_mm, strip = {BEZEL_MM / 3, size.y / 3};
    return fmin(
        luminance_at(shots, SHOT_BLACK_LONG, (struct xy){-BEZEL_MM, size.y / 2}, strip),
        luminance_at(shots, SHOT_BLACK_LONG, (struct xy){size.x + BEZEL_MM, size.y / 2}, strip));
}

void picture_report_contrast(const struct shots *shots, struct grading *grading)
{
    struct xy size = shots->setup->geometry.active_mm;
    struct xy patch = {size.x / 3 / CONTRAST_PATCHES, size.y / 3 / CONTRAST_PATCHES};
    float whites[CONTRAST_PATCHES * CONTRAST_PATCHES], blacks[COUNT_OF(whites)];
    for (int row = 0, i = 0; row < CONTRAST_PATCHES; row++) {
        for (int column = 0; column < CONTRAST_PATCHES; column++, i++) {
            struct xy mm = {size.x / 3 + (column + 0.5) * patch.x,
                            size.y / 3 + (row + 0.5) * patch.y};
            whites[i] = (float)luminance_at(shots, SHOT_WHITE, mm, patch);
            blacks[i] = (float)luminance_at(shots, SHOT_BLACK_LONG, mm, patch);
        }
    }
    double black = median_of(blacks, COUNT_OF(blacks)), stray = stray_light(shots);
    double ratio = median_of(whites, COUNT_OF(whites)) / shots->of[SHOT_WHITE].exposure /
                   (black - stray) * shots->of[SHOT_BLACK_LONG].exposure;
    if (black < LEAST_BLACK_LEVEL)
        grading_not_done(grading, CHECK_CONTRAST,
                         "black is too dark to measure: let the camera expose for longer");
    else if (stray > MOST_STRAY_SHARE * black)
        grading_not_done(grading, CHECK_CONTRAST,
                         "stray light outshines the panel's black: close the jig's lid");
    else
        grading_add_figure(grading, "contrast_ratio", ratio,
                           ratio * hypot(CONTRAST_ERROR, stray / black));
    grading_measured(grading, CHECK_CONTRAST);
}
