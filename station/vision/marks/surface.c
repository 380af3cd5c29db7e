#include "station/vision/marks/surface.h"

#include "base/text/text.h"
#include "station/vision/calibration_data.h"
#include "station/vision/marks/dust.h"
#include "station/vision/marks/side_light.h"
#include "station/vision/view/numeric.h"

#define SAME_PLACE_MM 0.15
#define SAME_SIZE_MM 0.08
#define SAME_SIZE_SHARE 1.3
#define BEND_SHARE 0.1 /* of a scratch's length: how far it may stray from its chord */

struct surface {
    const struct grader_setup *setup;
    struct side_light *side_light;
};

static void *surface_open(const struct grader_setup *setup, struct patterns *patterns)
{
    if (setup->glance)
        return NULL;
    if (setup->side_lamp) {
        struct pattern *pattern = patterns_add(patterns, SIDE_PATTERN);
        pattern->lighting = LIGHT_SIDE;
        if (setup->geometry.color_stripes)
            pattern->image = image_new(setup->geometry.columns, setup->geometry.rows, 3);
    }
    struct surface *surface = xcalloc(1, sizeof *surface);
    surface->setup = setup;
    return surface;
}

static void surface_close(void *state)
{
    struct surface *surface = state;
    side_light_close(surface->side_light);
    free(surface);
}

static bool surface_take(void *state, size_t index, const struct image *image, double exposure)
{
    (void)index;
    (void)exposure;
    struct surface *surface = state;
    surface->side_light = side_light_open(image);
    return true;
}

static bool is_dot_fault(const struct finding *finding)
{
    return finding->kind == FINDING_MISSING_DOT || finding->kind == FINDING_STUCK_DOT ||
           finding->kind == FINDING_WEAK_DOT;
}

/* Whether a backlit finding is the shadow of what the side lamp shows. */
static bool is_shadow_of(const struct finding *backlit, const struct finding *lit,
                         const struct geometry *geometry)
{
    double angle = lit->angle_deg * M_PI / 180;
    double x = backlit->x_mm - lit->x_mm, y = backlit->y_mm - lit->y_mm;
    double stray_mm = lit->kind == FINDING_SCRATCH ? BEND_SHARE * lit->length_mm : 0;
    if (fabs(x * cos(angle) + y * sin(angle)) > lit->length_mm / 2 + SAME_PLACE_MM ||
        fabs(y * cos(angle) - x * sin(angle)) > lit->width_mm / 2 + SAME_PLACE_MM + stray_mm)
        return false;
    if (is_dot_fault(backlit))
        return lit->kind == FINDING_DUST && lit->width_mm > geometry->dot_mm.x / 2;
    /* A bubble's rim may pass for a line. */
    double length_mm = lit->length_mm * (lit->kind == FINDING_BUBBLE ? M_PI : 1);
    return finding_could_be_dust(backlit) &&
           backlit->length_mm <= SAME_SIZE_SHARE * length_mm + SAME_SIZE_MM + stray_mm &&
           backlit->width_mm <= SAME_SIZE_SHARE * lit->width_mm + SAME_SIZE_MM;
}

/* Takes its shadows out of `findings`. Scattered light may show less than a shadow does. */
static void absorb_shadows(struct finding *lit, struct findings *findings,
                           const struct geometry *geometry)
{
    struct finding seen = *lit;
    size_t kept = 0;
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *backlit = &findings->items[i];
        if (!backlit->placed || !is_shadow_of(backlit, &seen, geometry)) {
            findings->items[kept++] = *backlit;
        } else if (lit->kind != FINDING_BUBBLE) {
            lit->length_mm = fmax(lit->length_mm, backlit->length_mm);
            lit->width_mm = fmax(lit->width_mm, backlit->width_mm);
        }
    }
    findings->count = kept;
}

static void report_side_light(const struct surface *surface, const struct scene *scene,
                              struct grading *grading)
{
    const struct grader_setup *setup = surface->setup;
    struct findings lit = {0};
    const char *trouble = !surface->side_light ? "the side-lit frame is missing"
                          : !scene->found      ? "no display was found"
                                               : side_light_find(surface->side_light, &scene->view,
                                                                 setup, grading->blur_px, &lit);
    if (trouble)
        grading_not_done(grading, CHECK_SURFACE, "%s", trouble);
    grading_measured(grading, CHECK_SURFACE);
    for (size_t i = 0; i < lit.count; i++) {
        struct finding *finding = &lit.items[i];
        absorb_shadows(finding, &grading->findings, &setup->geometry);

        *LIST_APPEND(&grading->findings) = *finding;
    }
    findings_clear(&lit);
}

static bool on_the_lens(const struct finding *finding, const struct view *view,
                        const struct optical_calibration *calibration)
{
    for (size_t i = 0; i < calibration->dust.count && finding_could_be_dust(finding); i++)
        if (lens_dust_explains(&calibration->dust.items[i], view, finding))
            return true;
    return false;
}

static void excuse_lens_dust(const struct grader_setup *setup, const struct view *view,
                             struct grading *grading)
{
    for (size_t i = 0; i < grading->findings.count; i++) {
        struct finding *finding = &grading->findings.items[i];
        if (!on_the_lens(finding, view, setup->calibration))
            continue;
        TEXT_COPY(finding->detail,
                  finding->kind == FINDING_MURA ? DUST_SOFT_ON_THE_LENS : DUST_ON_THE_LENS);
        finding->kind = FINDING_DUST;
    }
}

static void surface_finish(void *state, struct scene *scene, struct grading *grading)
{
    const struct surface *surface = state;
    if (scene->found && surface->setup->calibration)
        excuse_lens_dust(surface->setup, &scene->view, grading);
    if (surface->setup->side_lamp)
        report_side_light(surface, scene, grading);
    else
        grading_not_applicable(grading, CHECK_SURFACE, "needs a frame lit from the side");
    if (scene->found)
        dust_consider(surface->setup, scene, grading);
}

const struct part_ops surface_part = {surface_open, surface_close, surface_take, surface_finish};
