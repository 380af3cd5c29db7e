#include "station/vision/light/photometry.h"

#include <string.h>

#include "base/text/text.h"
#include "station/vision/calibration_data.h"
#include "station/vision/view/numeric.h"

#define CHANNELS 3
#define CHANNEL_SHRINK 8
#define MOST_CLIPPED 0.05
#define LEAST_LIGHT 0.01
#define UNLIT_SHARE 0.03   /* of the whole backlight's light in that colour */
#define USUAL_FALLOFF 0.15 /* the most that an uncalibrated lens is given credit for */
#define UNIFORMITY_ERROR_PCT 0.5
#define LUMINANCE_ERROR 0.02
#define COLOR_ERROR 0.003

static const char *const channel_names[CHANNELS] = {"red", "green", "blue"};

struct photometry {
    const struct grader_setup *setup;
    const struct image *frames[CHANNELS];
    double exposures[CHANNELS];
};

const char *photometry_trouble(struct light light)
{
    if (light.clipped > MOST_CLIPPED)
        return "the frame is overexposed: shorten the exposure";
    if (fmax(light.rgb[0], fmax(light.rgb[1], light.rgb[2])) < LEAST_LIGHT)
        return "the frame is too dark: lengthen the exposure";
    return NULL;
}

bool finding_spoils_light(const struct finding *finding)
{
    enum finding_kind kind = finding->kind;
    return kind == FINDING_NO_DISPLAY || kind == FINDING_NO_BACKLIGHT ||
           kind == FINDING_WRONG_PICTURE || kind == FINDING_WRONG_MODULE ||
           kind == FINDING_BUS_LINE;
}

static bool has_channels(const struct grader_setup *setup)
{
    return setup->three_color_backlight && setup->from_jig;
}

static void *photometry_open(const struct grader_setup *setup, struct patterns *patterns)
{
    const struct geometry *geometry = &setup->geometry;
    for (int c = 0; c < CHANNELS && has_channels(setup); c++) {
        struct pattern *pattern = patterns_add(patterns, "backlight_");
        TEXT_APPEND(pattern->name, "%s", channel_names[c]);
        pattern->lighting = (enum lighting)(LIGHT_RED + c);
        pattern->shrink = CHANNEL_SHRINK;
        if (geometry->color_stripes) {
            pattern->image = image_new(geometry->columns, geometry->rows, 3);
            memset(pattern->image->pixels, UINT8_MAX,
                   (size_t)geometry->columns * (size_t)geometry->rows * 3);
        } else if (geometry->negative) {
            memset(&pattern->page.custom[0], (1 << GLYPH_WIDTH) - 1, sizeof(struct glyph));
        }
    }
    struct photometry *photometry = xcalloc(1, sizeof *photometry);
    photometry->setup = setup;
    return photometry;
}

static bool photometry_take(void *state, size_t index, const struct image *image, double exposure)
{
    struct photometry *photometry = state;
    photometry->frames[index] = image;
    photometry->exposures[index] = exposure;
    return true;
}

/* The darkest against the brightest of nine points, at a sixth, a half and five sixths. */
static double uniformity_pct(const struct light_survey *survey, double falloff)
{
    double darkest = INFINITY, brightest = 0;
    for (int row = 1; row < 6; row += 2) {
        for (int column = 1; column < 6; column += 2) {
            const struct light_tile *tile =
                &survey->tiles[survey->rows * row / 6 * survey->columns +
                               survey->columns * column / 6];
            double light = tile->luminance * exp(falloff * light_survey_radius2(survey, tile->mm));
            darkest = fmin(darkest, light);
            brightest = fmax(brightest, light);
        }
    }
    return 100 * darkest / brightest;
}

/* Unless the lens's fall-off is proven, what correcting for it changed is in doubt. */
static void report_uniformity(struct grading *grading,
                              const struct optical_calibration *calibration)
{
    const struct light_survey *survey = grading->survey;
    double falloff =
        calibration ? calibration->falloff : fmin(light_survey_falloff(survey), USUAL_FALLOFF);
    double value = uniformity_pct(survey, falloff);
    double doubt =
        calibration && calibration->falloff_proven ? 0 : value - uniformity_pct(survey, 0);
    grading_add_figure(grading, "uniformity_pct", value, hypot(UNIFORMITY_ERROR_PCT, doubt));
    grading_measured(grading, CHECK_UNIFORMITY);
}

static void light_not_done(struct grading *grading, const char *reason)
{
    grading_not_done(grading, CHECK_LUMINANCE, "%s", reason);
    grading_not_done(grading, CHECK_COLOR, "%s", reason);
}

/* `suffix` is "" or the channel's, as in "_red". */
static void report_against_reference(struct grading *grading, enum lighting lighting,
                                     const struct grader_setup *setup, const char *suffix,
                                     bool color_known_wrong)
{
    struct light light = grading->survey->centre[lighting];
    struct light reference = setup->calibration->reference[lighting];
    char name[sizeof(struct figure){0}.name];
    double pct = 100 * light_luminance(light) / light_luminance(reference);
    TEXT_FORMAT(name, "luminance%s_pct", suffix);
    grading_add_figure(grading, name, pct, LUMINANCE_ERROR * pct);
    grading_measured(grading, CHECK_LUMINANCE);
    if (!grading->survey->color) {
        grading_not_applicable(grading, CHECK_COLOR, "needs a colour camera");
        return;
    }
    struct xy uv = light_uv(light), wanted = light_uv(reference), xy = light_xy(light);
    double shift = hypot(uv.x - wanted.x, uv.y - wanted.y);
    TEXT_FORMAT(name, "color_shift%s", suffix);
    grading_add_figure(grading, name, shift, COLOR_ERROR);
    grading_measured(grading, CHECK_COLOR);
    if (shift > setup->thresholds->wrong_color && !color_known_wrong)
        findings_add(&grading->findings, FINDING_BACKLIGHT_COLOR,
                     "x %.2f, y %.2f, where the known-good unit has x %.2f, y %.2f", xy.x, xy.y,
                     light_xy(reference).x, light_xy(reference).y);
}

/* Entered readings carry over by the unit's ratio to, or difference from, the known-good one. */
static void report_absolute(struct grading *grading, const struct optical_calibration *calibration)
{
    struct light light = grading->survey->centre[LIGHT_BACK];
    struct light reference = calibration->reference[LIGHT_BACK];
    double cdm2 = calibration->luminance_cdm2 * light_luminance(light) / light_luminance(reference);
    if (calibration->luminance_cdm2 > 0)
        grading_add_figure(grading, "luminance_cdm2", cdm2, LUMINANCE_ERROR * cdm2);
    if (!grading->survey->color)
        return;
    struct xy xy = light_xy(light), seen = light_xy(reference);
    bool entered = calibration->white.x > 0;
    struct xy real = entered ? calibration->white : seen;
    grading_add_figure(grading, "white_x", xy.x + real.x - seen.x, entered ? COLOR_ERROR : NAN);
    grading_add_figure(grading, "white_y", xy.y + real.y - seen.y, entered ? COLOR_ERROR : NAN);
}

static int strongest_channel(struct light light)
{
    int strongest = light.rgb[1] > light.rgb[0];
    return light.rgb[2] > light.rgb[strongest] ? 2 : strongest;
}

static void report_channel(const struct photometry *photometry, int c, struct grading *grading)
{
    const struct optical_calibration *calibration = photometry->setup->calibration;
    enum lighting lighting = (enum lighting)(LIGHT_RED + c);
    if (!photometry->frames[c]) {
        light_not_done(grading, "a frame of one of the backlight's colours is missing");
        return;
    }
    struct light_survey *survey = grading->survey;
    light_survey_add(survey, lighting, photometry->frames[c], photometry->exposures[c],
                     &photometry->setup->geometry);
    struct light light = survey->centre[lighting], whole = survey->centre[LIGHT_BACK];
    int strongest = strongest_channel(light);
    if (light.rgb[strongest] < UNLIT_SHARE * whole.rgb[strongest_channel(whole)]) {
        findings_add(&grading->findings, FINDING_NO_BACKLIGHT, "the %s channel gives no light",
                     channel_names[c]);
        light_not_done(grading, "one of the backlight's colours gives no light");
        return;
    }
    bool wrong = survey->color && strongest != c;
    if (wrong)
        findings_add(&grading->findings, FINDING_BACKLIGHT_COLOR, "the %s channel lights %s",
                     channel_names[c], channel_names[strongest]);
    char suffix[8];
    TEXT_FORMAT(suffix, "_%s", channel_names[c]);
    if (photometry_trouble(light))
        light_not_done(grading, photometry_trouble(light));
    else if (calibration && calibration->seen[lighting])
        report_against_reference(grading, lighting, photometry->setup, suffix, wrong);
    else
        light_not_done(grading, "the calibration lacks the backlight's colours: calibrate again");
}

/* Why the light cannot be surveyed; NULL if it can. */
static const char *obstacle(const struct scene *scene, const struct grading *grading)
{
    for (size_t i = 0; i < grading->findings.count; i++)
        if (finding_spoils_light(&grading->findings.items[i]))
            return "the unit does not show the picture that its light is measured on";
    if (scene->found && scene->bright)
        return NULL;
    const struct check_result *picture = &grading->checks[CHECK_PICTURE];
    return picture->status == CHECK_NOT_DONE ? picture->reason : "no display was found";
}

static void photometry_finish(void *state, struct scene *scene, struct grading *grading)
{
    const struct photometry *photometry = state;
    const struct grader_setup *setup = photometry->setup;
    const char *trouble = obstacle(scene, grading);
    bool surveyed = !trouble;
    if (surveyed) {
        grading->survey = light_survey_new(scene->bright, &scene->view, &setup->geometry);
        if (scene->veil)
            light_survey_unveil(grading->survey, scene->veil, &setup->geometry);
        trouble = photometry_trouble(grading->survey->centre[LIGHT_BACK]);
    }
    if (!setup->from_jig) {
        grading_not_applicable(grading, CHECK_LUMINANCE, "needs a calibrated camera");
        grading_not_applicable(grading, CHECK_COLOR, "needs a calibrated camera");
    } else if (trouble || !setup->calibration) {
        light_not_done(grading, trouble ? trouble
                                        : "the camera is not calibrated for this module: run "
                                          "lcdqc calibrate with a known-good unit");
    }
    /* A channel of the wrong colour may be the very reason why the whole backlight clips. */
    for (int c = 0; c < CHANNELS && surveyed && has_channels(setup); c++)
        report_channel(photometry, c, grading);
    if (trouble) {
        grading_not_done(grading, CHECK_UNIFORMITY, "%s", trouble);
        return;
    }
    report_uniformity(grading, setup->calibration);
    if (!setup->from_jig || !setup->calibration)
        return;
    if (!has_channels(setup))
        report_against_reference(grading, LIGHT_BACK, setup, "", false);
    report_absolute(grading, setup->calibration);
}

const struct part_ops photometry_part = {photometry_open, free, photometry_take, photometry_finish};
