#include "station/vision/marks/dust.h"

#include "base/opencv_c/filter.h"
#include "base/opencv_c/regions.h"
#include "base/text/text.h"
#include "station/vision/view/numeric.h"
#include "station/vision/view/sampler.h"

#define BEZEL_FROM_MM 0.7 /* beyond the viewing area */
#define BEZEL_WIDTH_MM 2.5
#define BEZEL_STEP_MM 0.04
#define SPECK_WINDOW 11 /* in steps: a speck is narrower */
#define SPECK_CODES 20  /* above the bezel around it */
#define SPECK_TEXTURES 4
#define LEAST_SPECK_AREA 4 /* a hot pixel is smaller */
#define MOST_SPECK_ASPECT 3

#define SAME_PLACE_MM 0.25
#define SAME_SIZE_SHARE 0.5

static int count_specks(const struct image *strip)
{
    struct plane *codes = plane_of_codes(strip, MIX_LUMA, BOX_OF(strip));
    struct plane *heights = plane_unset(codes->width, codes->height);
    ocv_morph(plane_matrix(codes), plane_matrix(heights), OCV_OPEN, SPECK_WINDOW, SPECK_WINDOW);
    size_t size = plane_size(codes);
    for (size_t i = 0; i < size; i++)
        heights->values[i] = codes->values[i] - heights->values[i];
    float least = fmaxf(SPECK_CODES, SPECK_TEXTURES * plane_quantile(heights, 0.5));
    struct image *mask = image_new(codes->width, codes->height, 1);
    for (size_t i = 0; i < size; i++)
        mask->pixels[i] = heights->values[i] > least;
    int32_t *labels = xcalloc(size, sizeof *labels);
    struct ocv_region *regions;
    size_t count = ocv_label_regions(
        image_matrix(mask), ocv_view(labels, mask->width, mask->height, 1, OCV_S32), &regions);
    /* The bezel's own edges and folds are long. */
    int specks = 0;
    for (const struct ocv_region *region = regions; region < regions + count; region++)
        specks += region->area_px >= LEAST_SPECK_AREA &&
                  region->width <= MOST_SPECK_ASPECT * region->height &&
                  region->height <= SPECK_WINDOW;
    free(regions);
    free(labels);
    image_free(mask);
    plane_free(heights);
    plane_free(codes);
    return specks;
}

/* Above and below the window, as far as the frame shows the bezel. */
static int bezel_specks(const struct geometry *geometry, const struct scene *scene)
{
    struct xy origin = geometry_view_origin(geometry);
    struct places across =
        places_evenly(origin.x, BEZEL_STEP_MM, (int)(geometry->view_mm.x / BEZEL_STEP_MM) + 1);
    int specks = 0;
    for (int way = -1; way <= 1; way += 2) {
        double first_mm = origin.y + (way > 0) * geometry->view_mm.y + way * BEZEL_FROM_MM;
        struct places down =
            places_evenly(first_mm, way * BEZEL_STEP_MM, (int)(BEZEL_WIDTH_MM / BEZEL_STEP_MM));
        struct image *strip = sample_image(scene->best, &scene->view, &across, &down);
        specks += count_specks(strip);
        image_free(strip);
        free(down.items);
    }
    free(across.items);
    return specks;
}

/* A dead or bright pixel fits the panel's grid, which dust never does. */
static bool is_wipeable(const struct finding *finding, const struct geometry *geometry)
{
    enum finding_kind kind = finding->kind;
    bool of_dots = kind == FINDING_DISPLAY_SPOT || kind == FINDING_DEFORMED_DOT ||
                   kind == FINDING_TOUCHING_DOTS;
    return kind == FINDING_SPOT || finding_is_line(finding) || kind == FINDING_MURA ||
           (of_dots && !geometry->color_stripes);
}

static bool is_lint(const struct finding *finding, const struct thresholds *thresholds)
{
    return finding_is_line(finding) && finding->length_mm <= thresholds->lint_length_mm &&
           finding->width_mm <= thresholds->lint_width_mm;
}

static bool is_dusty(const struct grader_setup *setup, const struct scene *scene,
                     const struct findings *findings)
{
    double wipeable = 0, marks = 0;
    for (size_t i = 0; i < findings->count; i++) {
        enum finding_kind kind = findings->items[i].kind;
        wipeable += is_wipeable(&findings->items[i], &setup->geometry);
        marks +=
            kind == FINDING_SPOT || finding_is_line(&findings->items[i]) || kind == FINDING_DUST;
    }
    return wipeable > 0 &&
           (marks >= setup->thresholds->dusty_marks ||
            bezel_specks(&setup->geometry, scene) >= setup->thresholds->dusty_bezel_specks);
}

static bool was_there(const struct finding *finding, const struct findings *before)
{
    for (const struct finding *other = before->items; other < before->items + before->count;
         other++) {
        double apart_mm = hypot(finding->x_mm - other->x_mm, finding->y_mm - other->y_mm);
        if (other->placed && apart_mm < SAME_PLACE_MM + finding->length_mm / 4 &&
            finding_size_mm(other) > SAME_SIZE_SHARE * finding_size_mm(finding))
            return true;
    }
    return false;
}

/* What a wipe did not move is in or under the polariser, however it scatters light. */
static void compare_with_first_try(const struct grader_setup *setup, struct findings *findings)
{
    for (struct finding *finding = findings->items; finding < findings->items + findings->count;
         finding++) {
        bool stayed = was_there(finding, setup->before_wipe);
        if (stayed && finding->kind == FINDING_DUST &&
            text_equal(finding->detail, DUST_ON_THE_GLASS)) {
            finding->kind =
                finding->length_mm >= LINE_ASPECT * finding->width_mm ? FINDING_LINE : FINDING_SPOT;
            TEXT_COPY(finding->detail, "still there after the wipe");
        }
        if (!stayed && is_wipeable(finding, &setup->geometry))
            finding->doubt = DOUBT_DUST;
    }
}

/* Spots show through the soft shadow of dust on the lens, which can hide only mura. */
static void ask_for_wipe(const struct grader_setup *setup, struct grading *grading)
{
    for (size_t i = 0; i < grading->findings.count; i++) {
        const struct finding *dust = &grading->findings.items[i];
        bool soft = text_equal(dust->detail, DUST_SOFT_ON_THE_LENS);
        if (dust->kind != FINDING_DUST ||
            finding_size_mm(dust) <= (soft ? setup->negligible_mura_mm : setup->negligible_spot_mm))
            continue;
        grading->needs_wipe = true;
        grading_not_done(
            grading, CHECK_SPOTS,
            "dust of %.2f mm at %.1f, %.1f mm could hide a defect: wipe the %s and test again",
            finding_size_mm(dust), dust->x_mm, dust->y_mm,
            text_equal(dust->detail, DUST_ON_THE_GLASS) ? "glass" : "lens");
    }
}

void dust_consider(const struct grader_setup *setup, const struct scene *scene,
                   struct grading *grading)
{
    struct findings *findings = &grading->findings;
    if (!findings->count)
        return;
    if (setup->before_wipe) {
        compare_with_first_try(setup, findings);
    } else {
        bool dusty = is_dusty(setup, scene, findings);
        for (struct finding *finding = findings->items; finding < findings->items + findings->count;
             finding++)
            if (dusty ? is_wipeable(finding, &setup->geometry)
                      : is_lint(finding, setup->thresholds))
                finding->doubt = DOUBT_DUST;
    }
    ask_for_wipe(setup, grading);
}
