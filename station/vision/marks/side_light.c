#include "station/vision/marks/side_light.h"

#include "base/opencv_c/filter.h"
#include "base/opencv_c/regions.h"
#include "base/text/text.h"
#include "station/vision/marks/marks.h"
#include "station/vision/part.h"
#include "station/vision/view/numeric.h"

#define SHRINK 2
#define BLOCK 48 /* samples to a side of the ground's blocks */

#define GROUND_QUANTILE 0.3
#define SAMPLES_A_SIDE 40
#define BEZEL_MARGIN_MM 0.15
#define CORNER_CUT_MM 0.6 /* the bezel scatters light where it rounds a corner */
#define LEAST_GROUND 0.001
#define MOST_GROUND 0.15
#define NOISE_SIGMAS 7
#define MOST_REGIONS 300
#define SKIRT_PX 10

/* The lamp is set so that a scratch wider than the blur shows at about this level. */
#define SCRATCH_LEVEL 0.6
#define LEAST_BUBBLE_MM 0.1
#define LEAST_AREA_PX 3
#define ROUND_ASPECT 3.0
#define SOLID_SHARE 0.6 /* of its ellipse */
#define SECTORS 16
#define CLOSED_SECTORS 14
#define SIZE_ERROR_PX 1.0
#define WIDTH_ERROR 0.3 /* how strongly a scratch scatters depends on its shape */

struct side_light {
    const struct image *frame;
    struct plane *light;  /* shrunk */
    struct plane *ground; /* a sample to each block of `light` */
};

struct side_light *side_light_open(const struct image *frame)
{
    struct image *small =
        image_shrunk_in_light(frame, frame->width < SHRINK || frame->height < SHRINK ? 1 : SHRINK);
    struct plane *light = plane_of_box(small, MIX_EQUAL, BOX_OF(small));
    image_free(small);
    struct plane *ground =
        plane_new((light->width - 1) / BLOCK + 1, (light->height - 1) / BLOCK + 1);
    for (int y = 0; y < ground->height; y++)
        for (int x = 0; x < ground->width; x++)
            plane_row(ground, y)[x] = plane_box_quantile(
                light, (struct box){x * BLOCK, y * BLOCK, BLOCK, BLOCK}, GROUND_QUANTILE);
    /* A large bubble fills a block or two. */
    struct ocv_matrix blocks = plane_matrix(ground);
    ocv_morph(blocks, blocks, OCV_OPEN, 3, 3);
    struct side_light *side_light = xmalloc(sizeof *side_light);
    *side_light = (struct side_light){frame, light, ground};
    return side_light;
}

void side_light_close(struct side_light *side_light)
{
    if (!side_light)
        return;
    plane_free(side_light->light);
    plane_free(side_light->ground);
    free(side_light);
}

struct search {
    const struct side_light *side_light;
    const struct grader_setup *setup;
    const struct view *view;
    struct view shrunk;
    double blur_px;
    struct xy low_mm; /* the glass that is judged */
    struct xy high_mm;
    double threshold;
    int32_t *labels; /* of the shrunk plane's samples */
    struct findings *findings;
};

static float ground_at(const struct side_light *side_light, double x, double y)
{
    return plane_sample(side_light->ground, (x + 0.5) / BLOCK - 0.5, (y + 0.5) / BLOCK - 0.5);
}

static bool on_glass(const struct search *search, struct xy mm)
{
    struct xy depth = {fmin(mm.x - search->low_mm.x, search->high_mm.x - mm.x),
                       fmin(mm.y - search->low_mm.y, search->high_mm.y - mm.y)};
    return depth.x > 0 && depth.y > 0 && depth.x + depth.y > CORNER_CUT_MM;
}

/* Sets the threshold by the glass's own noise, and gives the glass's level. */
static double survey_glass(struct search *search)
{
    float levels[SAMPLES_A_SIDE * SAMPLES_A_SIDE], noise[COUNT_OF(levels)];
    struct xy low = search->low_mm, high = search->high_mm;
    for (int row = 0, i = 0; row < SAMPLES_A_SIDE; row++) {
        for (int column = 0; column < SAMPLES_A_SIDE; column++, i++) {
            struct xy at =
                view_to_px(&search->shrunk,
                           (struct xy){low.x + (high.x - low.x) * (column + 0.5) / SAMPLES_A_SIDE,
                                       low.y + (high.y - low.y) * (row + 0.5) / SAMPLES_A_SIDE});
            levels[i] = plane_sample(search->side_light->light, round(at.x), round(at.y));
            noise[i] = levels[i] - ground_at(search->side_light, at.x, at.y);
        }
    }
    search->threshold = fmax(search->setup->thresholds->side_scatter,
                             NOISE_SIGMAS * robust_sigma_of(noise, COUNT_OF(noise)));
    return median_of(levels, COUNT_OF(levels));
}

static size_t label_scatter(struct search *search, double level, struct ocv_region **regions)
{
    const struct plane *light = search->side_light->light;
    size_t size = (size_t)light->width * (size_t)light->height;
    uint8_t *lit = xcalloc(size, 1);
    struct xy size_mm = {search->high_mm.x - search->low_mm.x,
                         search->high_mm.y - search->low_mm.y};
    struct box box =
        box_within(view_box(&search->shrunk, search->low_mm, size_mm), light->width, light->height);
    float least = (float)(search->threshold + level / 4); /* spares most samples the rest */
    for (int y = box.top; y < box.top + box.height; y++) {
        const float *row = plane_row(light, y);
        for (int x = box.left; x < box.left + box.width; x++)
            if (row[x] > least && on_glass(search, view_to_mm(&search->shrunk, (struct xy){x, y})))
                lit[y * light->width + x] =
                    row[x] - ground_at(search->side_light, x, y) > search->threshold;
    }
    /* Joins the pieces of a faint scratch, and takes in every mark's skirt. */
    struct ocv_matrix mask = ocv_view(lit, light->width, light->height, 1, OCV_U8);
    ocv_morph(mask, mask, OCV_DILATE, 3, 3);
    search->labels = xcalloc(size, sizeof *search->labels);
    size_t count = ocv_label_regions(
        mask, ocv_view(search->labels, light->width, light->height, 1, OCV_S32), regions);
    free(lit);
    return count;
}

/* One region at the frame's own size: its light above the ground, and 0 on others and the bezel. */
struct scatter {
    struct plane *light;
    struct box box;
    float peak;
};

static struct scatter scatter_of(const struct search *search, const struct ocv_region *region,
                                 int label)
{
    const struct plane *shrunk = search->side_light->light;
    struct box box = {region->left * SHRINK - SKIRT_PX, region->top * SHRINK - SKIRT_PX,
                      region->width * SHRINK + 2 * SKIRT_PX,
                      region->height * SHRINK + 2 * SKIRT_PX};
    box = box_within(box, shrunk->width * SHRINK, shrunk->height * SHRINK);
    struct scatter scatter = {plane_of_box(search->side_light->frame, MIX_EQUAL, box), box, 0};
    for (int y = 0; y < box.height; y++) {
        for (int x = 0; x < box.width; x++) {
            int column = (box.left + x) / SHRINK, row = (box.top + y) / SHRINK;
            int owner = search->labels[row * shrunk->width + column];
            float *light = &plane_row(scatter.light, y)[x];
            *light -= ground_at(search->side_light, column, row);
            if (owner == label)
                scatter.peak = fmaxf(scatter.peak, *light);
            else if (owner || *light > search->threshold / 2)
                *light = 0;
        }
    }
    return scatter;
}

/* Of the pixels above half the peak. */
struct shape {
    struct xy centre_px;
    double angle; /* of the length, in the frame */
    double length_px;
    double width_px;
    double area_px;
    int sectors; /* about the centre, that hold any */
};

static void find_axes(const struct scatter *scatter, struct shape *shape)
{
    double sum_x = 0, sum_y = 0, xx = 0, yy = 0, xy = 0;
    for (int y = 0; y < scatter->box.height; y++) {
        for (int x = 0; x < scatter->box.width; x++) {
            if (plane_row(scatter->light, y)[x] < scatter->peak / 2)
                continue;
            shape->area_px++;
            sum_x += x;
            sum_y += y;
            xx += (double)x * x;
            yy += (double)y * y;
            xy += (double)x * y;
        }
    }
    struct xy mean = {sum_x / shape->area_px, sum_y / shape->area_px};
    shape->centre_px = mean;
    shape->angle = atan2(2 * (xy - sum_x * mean.y), xx - sum_x * mean.x - yy + sum_y * mean.y) / 2;
}

static struct shape shape_of(const struct scatter *scatter)
{
    struct shape shape = {0};
    find_axes(scatter, &shape);
    struct xy low = {0, 0}, high = {0, 0}, axis = {cos(shape.angle), sin(shape.angle)};
    unsigned sectors = 0;
    for (int y = 0; y < scatter->box.height; y++) {
        for (int x = 0; x < scatter->box.width; x++) {
            if (plane_row(scatter->light, y)[x] < scatter->peak / 2)
                continue;
            struct xy by = {x - shape.centre_px.x, y - shape.centre_px.y};
            struct xy at = {by.x * axis.x + by.y * axis.y, by.y * axis.x - by.x * axis.y};
            low = (struct xy){fmin(low.x, at.x), fmin(low.y, at.y)};
            high = (struct xy){fmax(high.x, at.x), fmax(high.y, at.y)};
            sectors |= 1u << (int)((atan2(at.y, at.x) / (2 * M_PI) + 1) * SECTORS) % SECTORS;
        }
    }
    /* On a curved outline, the outermost pixels' centres lie about a quarter of one inside. */
    shape.length_px = high.x - low.x + 0.5;
    shape.width_px = high.y - low.y + 0.5;
    shape.sectors = __builtin_popcount(sectors);
    return shape;
}

static void report_round(const struct search *search, const struct scatter *scatter,
                         const struct shape *shape, bool hollow)
{
    struct xy px = {scatter->box.left + shape->centre_px.x, scatter->box.top + shape->centre_px.y};
    struct xy mm = view_to_mm(search->view, px);
    struct xy on =
        view_to_mm(search->view, (struct xy){px.x + cos(shape->angle), px.y + sin(shape->angle)});
    double mm_per_px = hypot(on.x - mm.x, on.y - mm.y);
    bool bubble = (hollow || scatter->peak < search->setup->thresholds->side_dust) &&
                  shape->width_px * mm_per_px >= LEAST_BUBBLE_MM;
    struct finding *finding =
        bubble ? findings_add(search->findings, FINDING_BUBBLE, hollow ? "ring" : "disc")
               : findings_add(search->findings, FINDING_DUST, DUST_ON_THE_GLASS);
    finding->placed = true;
    finding->x_mm = mm.x;
    finding->y_mm = mm.y;
    finding->length_mm = shape->length_px * mm_per_px;
    finding->width_mm = shape->width_px * mm_per_px;
    finding->angle_deg = atan2(on.y - mm.y, on.x - mm.x) * 180 / M_PI;
    finding->length_error_mm = finding->width_error_mm = SIZE_ERROR_PX * mm_per_px;
    TEXT_COPY(finding->pattern, SIDE_PATTERN);
}

static void report_lines(const struct search *search, const struct scatter *scatter)
{
    struct marks marks = marks_find(&(struct mark_search){
        .departure = scatter->light,
        .left = scatter->box.left,
        .top = scatter->box.top,
        .view = search->view,
        .blur_px = search->blur_px,
        .full_bright = SCRATCH_LEVEL,
        .sigmas = search->setup->thresholds->mark_sigmas,
        .least_departure = search->threshold,
        .least_spot_mm = search->setup->negligible_spot_mm / 2,
        .least_line_mm = search->setup->negligible_line_mm / 4,
    });
    for (size_t i = 0; i < marks.count; i++) {
        bool loose = scatter->peak > (marks.items[i].line ? search->setup->thresholds->side_fibre
                                                          : search->setup->thresholds->side_dust);
        struct finding *finding =
            mark_report(&marks.items[i], loose ? FINDING_DUST : FINDING_SCRATCH, SIDE_PATTERN,
                        search->findings);
        TEXT_COPY(finding->detail, DUST_ON_THE_GLASS);
        finding->width_error_mm = hypot(finding->width_error_mm, WIDTH_ERROR * finding->width_mm);
    }
    free(marks.items);
}

static void report_region(const struct search *search, const struct ocv_region *region, int label)
{
    struct scatter scatter = scatter_of(search, region, label);
    struct shape shape = shape_of(&scatter);
    bool round = shape.length_px < ROUND_ASPECT * (shape.width_px + 1);
    bool solid = shape.area_px > SOLID_SHARE * M_PI / 4 * shape.length_px * shape.width_px;
    bool hollow =
        shape.sectors >= CLOSED_SECTORS &&
        plane_sample(scatter.light, shape.centre_px.x, shape.centre_px.y) < scatter.peak / 2;
    bool hot_pixel = shape.area_px < LEAST_AREA_PX;
    if (!hot_pixel && round && (solid || hollow))
        report_round(search, &scatter, &shape, hollow);
    else if (!hot_pixel)
        report_lines(search, &scatter);
    plane_free(scatter.light);
}

const char *side_light_find(const struct side_light *side_light, const struct view *view,
                            const struct grader_setup *setup, double blur_px,
                            struct findings *findings)
{
    struct xy origin = geometry_view_origin(&setup->geometry), size = setup->geometry.view_mm;
    struct search search = {
        .side_light = side_light,
        .setup = setup,
        .view = view,
        .shrunk = view_resized(view, side_light->light->width, side_light->light->height),
        .blur_px = blur_px,
        .low_mm = {origin.x + BEZEL_MARGIN_MM, origin.y + BEZEL_MARGIN_MM},
        .high_mm = {origin.x + size.x - BEZEL_MARGIN_MM, origin.y + size.y - BEZEL_MARGIN_MM},
        .findings = findings};
    double level = survey_glass(&search);
    if (level < LEAST_GROUND)
        return "the side-lit frame is dark: check the side lamp";
    if (level > MOST_GROUND)
        return "the glass is bright in the side-lit frame: lower the side lamp, or dim it";
    struct ocv_region *regions;
    size_t count = label_scatter(&search, level, &regions);
    for (size_t i = 0; i < count && count <= MOST_REGIONS; i++)
        report_region(&search, &regions[i], (int)i + 1);
    free(regions);
    free(search.labels);
    return count > MOST_REGIONS ? "the glass is too dirty to judge: wipe it and test again" : NULL;
}
