#include "station/vision/calibration_data.h"

#include "station/vision/light/photometry.h"
#include "station/vision/view/numeric.h"

#define LEAST_MOVE_MM 1.5
#define MOST_FALLOFF 1.0
#define HOT_CODES 40 /* above the neighbours' median */
#define MOST_HOT_PIXELS 5000
#define MOST_DARK_CODE 40
#define DARK_STEP 997 /* a prime */
#define DUST_WANDER_MM 0.15
#define DUST_GROWTH 1.3
#define DUST_SIZE_ERROR_MM 0.03

static uint8_t neighbours_median(const struct image *frame, int x, int y, int channel)
{
    float codes[8];
    size_t count = 0;
    for (int row = y - 1; row <= y + 1; row++)
        for (int column = x - 1; column <= x + 1; column++)
            if ((row != y || column != x) && row >= 0 && row < frame->height && column >= 0 &&
                column < frame->width)
                codes[count++] = image_row(frame, row)[column * frame->channels + channel];
    return (uint8_t)median_of(codes, count);
}

void optical_calibration_mend(const struct optical_calibration *calibration, struct image *frame)
{
    if (frame->width != calibration->dark_width || frame->height != calibration->dark_height)
        return;
    for (size_t i = 0; i < calibration->hot_pixels.count; i++) {
        struct hot_pixel at = calibration->hot_pixels.items[i];
        for (int c = 0; c < frame->channels; c++)
            image_row(frame, at.y)[at.x * frame->channels + c] =
                neighbours_median(frame, at.x, at.y, c);
    }
}

static bool is_hot(const struct image *dark, int x, int y)
{
    const uint8_t *pixel = image_row(dark, y) + x * dark->channels;
    for (int c = 0; c < dark->channels; c++)
        if (pixel[c] > HOT_CODES && pixel[c] - neighbours_median(dark, x, y, c) > HOT_CODES)
            return true;
    return false;
}

static bool learn_hot_pixels(struct optical_calibration *calibration, const struct image *dark,
                             struct error *err)
{
    size_t size = (size_t)dark->width * (size_t)dark->height * (size_t)dark->channels;
    size_t sum = 0, count = 0;
    for (size_t i = 0; i < size; i += DARK_STEP, count++)
        sum += dark->pixels[i];
    if (sum > MOST_DARK_CODE * count)
        return error_set(err, ERROR_STATION, "the dark frame is not dark: close the jig's lid");
    calibration->dark_width = dark->width;
    calibration->dark_height = dark->height;
    for (int y = 0; y < dark->height; y++)
        for (int x = 0; x < dark->width; x++)
            if (is_hot(dark, x, y))
                *LIST_APPEND(&calibration->hot_pixels) = (struct hot_pixel){x, y};
    if (calibration->hot_pixels.count > MOST_HOT_PIXELS)
        return error_set(
            err, ERROR_STATION,
            "the dark frame has %zu hot pixels: lower the camera's gain, or replace it",
            calibration->hot_pixels.count);
    return true;
}

bool lens_dust_explains(const struct lens_dust *dust, const struct view *view,
                        const struct finding *finding)
{
    struct xy mm = view_to_mm(
        view, (struct xy){dust->place.x * view->width - 0.5, dust->place.y * view->height - 0.5});
    return hypot(finding->x_mm - mm.x, finding->y_mm - mm.y) <=
               DUST_WANDER_MM + dust->length_mm / 2 &&
           finding_size_mm(finding) <= DUST_GROWTH * dust->size_mm + DUST_SIZE_ERROR_MM;
}

static struct lens_dust dust_of(const struct finding *finding, const struct view *view)
{
    struct xy px = view_to_px(view, (struct xy){finding->x_mm, finding->y_mm});
    return (struct lens_dust){{(px.x + 0.5) / view->width, (px.y + 0.5) / view->height},
                              finding_size_mm(finding),
                              finding->length_mm};
}

static bool stays_with_frame(const struct lens_dust *dust, const struct grading *moved)
{
    for (size_t i = 0; i < moved->findings.count; i++) {
        const struct finding *finding = &moved->findings.items[i];
        struct lens_dust centre = {dust->place, dust->size_mm,
                                   fmin(dust->length_mm, LEAST_MOVE_MM)};
        if (finding_could_be_dust(finding) &&
            lens_dust_explains(&centre, &moved->survey->view, finding))
            return true;
    }
    return false;
}

static void learn_dust(struct optical_calibration *calibration, const struct reference_unit *unit)
{
    const struct findings *findings = &unit->grading->findings;
    for (size_t i = 0; i < findings->count; i++) {
        if (!finding_could_be_dust(&findings->items[i]))
            continue;
        struct lens_dust dust = dust_of(&findings->items[i], &unit->grading->survey->view);
        if (unit->moved ? stays_with_frame(&dust, unit->moved) : unit->known_clean)
            *LIST_APPEND(&calibration->dust) = dust;
    }
}

/* A tile's light changes with the move only by the lens's gain: the unit's own part cancels. */
static bool falloff_by_move(const struct light_survey *first, const struct light_survey *moved,
                            double *falloff, struct error *err)
{
    struct xy mm = first->tiles[first->columns * first->rows / 2].mm;
    struct view view = view_resized(&moved->view, first->view.width, first->view.height);
    struct xy after = view_to_mm(&view, view_to_px(&first->view, mm));
    double move_mm = hypot(after.x - mm.x, after.y - mm.y), solution[2];
    struct least_squares fit = {.terms = 2};
    for (int i = 0; i < first->columns * first->rows; i++) {
        mm = first->tiles[i].mm;
        double row[] = {light_survey_radius2(first, mm) - light_survey_radius2(moved, mm), 1};
        if (first->tiles[i].luminance > 0 && moved->tiles[i].luminance > 0)
            least_squares_add(&fit, row, log(moved->tiles[i].luminance / first->tiles[i].luminance),
                              1);
    }
    if (move_mm < LEAST_MOVE_MM || !least_squares_solve(&fit, solution))
        return error_set(err, ERROR_INPUT,
                         "the unit moved by only %.1f mm between its two sets of frames: move it "
                         "by 2 mm or more along its length",
                         move_mm);
    *falloff = solution[0];
    return true;
}

static bool can_serve(const struct grading *grading, struct error *err)
{
    for (size_t i = 0; i < grading->findings.count; i++) {
        const struct finding *finding = &grading->findings.items[i];
        if (finding_spoils_light(finding) || finding->kind == FINDING_BACKLIGHT_COLOR)
            return error_set(err, ERROR_INPUT, "the reference unit is not good: %s (%s)",
                             finding_kind_names[finding->kind], finding->detail);
    }
    if (!grading->survey)
        return error_set(err, ERROR_STATION, "the reference unit cannot be measured: %s",
                         grading->checks[CHECK_UNIFORMITY].reason);
    for (enum lighting lighting = 0; lighting < LIGHTING_COUNT; lighting++) {
        const char *trouble = photometry_trouble(grading->survey->centre[lighting]);
        if (grading->survey->seen[lighting] && trouble)
            return error_set(err, ERROR_STATION, "the reference unit cannot be measured: %s",
                             trouble);
    }
    return true;
}

static void learn_glass(struct optical_calibration *calibration, const struct reference_unit *unit)
{
    struct usual_glass *units = xcalloc(1 + unit->other_count, sizeof *units);
    units[0] = unit->grading->glass;
    for (size_t i = 0; i < unit->other_count; i++)
        units[1 + i] = unit->others[i];
    calibration->usual = usual_glass_of(units, 1 + unit->other_count);
    free(units);
}

static bool learn(struct optical_calibration *calibration, const struct reference_unit *unit,
                  struct error *err)
{
    struct xy white = unit->white;
    if (!(unit->luminance_cdm2 >= 0) || !isfinite(unit->luminance_cdm2))
        return error_set(err, ERROR_INPUT, "a luminance must be above 0");
    if ((white.x != 0 || white.y != 0) && !(white.x > 0 && white.y > 0 && white.x + white.y < 1))
        return error_set(err, ERROR_INPUT, "x %g, y %g is no colour", white.x, white.y);
    if (!can_serve(unit->grading, err) || (unit->moved && !can_serve(unit->moved, err)))
        return false;
    const struct light_survey *survey = unit->grading->survey;
    double falloff = light_survey_falloff(survey);
    if (unit->moved && !falloff_by_move(survey, unit->moved->survey, &falloff, err))
        return false;
    calibration->falloff = clamp(falloff, 0, MOST_FALLOFF);
    calibration->falloff_proven = unit->moved != NULL;
    calibration->luminance_cdm2 = unit->luminance_cdm2;
    calibration->white = white;
    for (enum lighting lighting = 0; lighting < LIGHTING_COUNT; lighting++) {
        calibration->seen[lighting] = survey->seen[lighting];
        calibration->reference[lighting] = survey->centre[lighting];
    }
    learn_dust(calibration, unit);
    learn_glass(calibration, unit);
    return !unit->dark || learn_hot_pixels(calibration, unit->dark, err);
}

struct optical_calibration *optical_calibration_build(const struct reference_unit *unit,
                                                      struct error *err)
{
    struct optical_calibration *calibration = xcalloc(1, sizeof *calibration);
    if (learn(calibration, unit, err))
        return calibration;
    optical_calibration_free(calibration);
    return NULL;
}

const struct usual_glass *optical_calibration_usual(const struct optical_calibration *calibration)
{
    return &calibration->usual;
}

void optical_calibration_free(struct optical_calibration *calibration)
{
    if (!calibration)
        return;
    free(calibration->hot_pixels.items);
    free(calibration->dust.items);
    plane_free(calibration->usual.shading);
    free(calibration);
}
