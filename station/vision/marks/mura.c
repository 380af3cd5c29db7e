#include "station/vision/marks/mura.h"

#include "base/text/text.h"
#include "station/vision/view/numeric.h"
#include "station/vision/view/xy.h"

#define FINEST_STEP_MM 0.15
#define COARSEST_STEP_MM 2.6
#define MAX_LEVELS 8
#define RING 3 /* samples from a patch's middle to what it is compared with */
#define LEAST_CONTRAST 0.02
#define MEAN_SHARE 0.72 /* of its deepest: a bell's mean depth within its outline */
#define ONE_SIDE_TIMES 2
#define NOISE_SIGMAS 7
#define MASK_MARGIN_MM 0.2

#define RAYS 16
#define RAY_STEPS 48
#define RAY_REACH 2.5 /* rings */
#define SIZE_ERROR 0.15
#define MOST_PATCHES 12

/* One level of a pyramid. Samples that are not judged are NaN. */
struct level {
    struct plane *light;
    struct xy origin_mm;
    double step_mm;
};

struct peak {
    int level;
    struct xy mm;
    double contrast;
};

struct peaks {
    LIST_OF(struct peak);
};

static bool covers(const struct finding *finding, struct xy mm, double margin_mm)
{
    double angle = finding->angle_deg * M_PI / 180;
    double x = mm.x - finding->x_mm, y = mm.y - finding->y_mm;
    double scale = finding->kind == FINDING_MURA ? 1 : 0.5; /* its skirt is as wide again */
    return fabs(x * cos(angle) + y * sin(angle)) <= finding->length_mm * scale + margin_mm &&
           fabs(y * cos(angle) - x * sin(angle)) <= finding->width_mm * scale + margin_mm;
}

static void mask_finding(const struct level *level, const struct finding *finding)
{
    double angle = finding->angle_deg * M_PI / 180, margin_mm = MASK_MARGIN_MM + level->step_mm / 2;
    double along = finding->length_mm / 2 + margin_mm, beside = finding->width_mm / 2 + margin_mm;
    struct xy reach = {fabs(cos(angle)) * along + fabs(sin(angle)) * beside,
                       fabs(sin(angle)) * along + fabs(cos(angle)) * beside};
    struct box box = {(int)((finding->x_mm - reach.x - level->origin_mm.x) / level->step_mm),
                      (int)((finding->y_mm - reach.y - level->origin_mm.y) / level->step_mm),
                      (int)(2 * reach.x / level->step_mm) + 2,
                      (int)(2 * reach.y / level->step_mm) + 2};
    box = box_within(box, level->light->width, level->light->height);
    for (int y = box.top; y < box.top + box.height; y++)
        for (int x = box.left; x < box.left + box.width; x++)
            if (covers(finding,
                       (struct xy){level->origin_mm.x + x * level->step_mm,
                                   level->origin_mm.y + y * level->step_mm},
                       margin_mm))
                plane_row(level->light, y)[x] = NAN;
}

/* Means of two by two samples, of which at least half must be judged. */
static struct level halved(const struct level *fine)
{
    return (struct level){plane_shrunk_known(fine->light, 2),
                          xy_moved(fine->origin_mm, (struct xy){1, 1}, fine->step_mm / 2),
                          2 * fine->step_mm};
}

/*
 * Against the mean of two opposite sides, which no slope disturbs, as long as it differs from both
 * of them, as the foot of a glow and a dim rim do not. It is the second least of four directions,
 * so that a streak counts and a lone odd sample on the ring does not.
 */
static float contrast_at(const struct plane *light, int x, int y)
{
    static const int rings[4][2] = {
        {RING, 0}, {0, RING}, {RING - 1, RING - 1}, {RING - 1, 1 - RING}};
    const float *at = plane_row(light, y) + x;
    float least = INFINITY, second = INFINITY, sum = 0, count = 0, contrasts[4];
    for (int i = 0; i < 4; i++) {
        int step = rings[i][1] * light->width + rings[i][0];
        float even = 2 * *at / (at[step] + at[-step]) - 1;
        float lesser =
            *at / (even < 0 ? fminf(at[step], at[-step]) : fmaxf(at[step], at[-step])) - 1;
        contrasts[i] = even * (float)clamp(ONE_SIDE_TIMES * lesser / (even + 1e-12f), 0, 1);
        sum += isnan(contrasts[i]) ? 0 : contrasts[i];
        count += isnan(contrasts[i]) ? 0.0f : 1.0f;
    }
    float sign = sum < 0 ? -1 : 1;
    for (int i = 0; i < 4; i++) {
        float size = sign * contrasts[i];
        second = size < least ? least : size < second ? size : second;
        least = size < least ? size : least;
    }
    /* Beside a step, the direction along it shows nothing while the others do. */
    return count >= 3 && least > second / 8 ? sign * second : 0;
}

static bool is_extreme(const struct plane *contrast, int x, int y)
{
    for (int i = 0; i < 9; i++)
        if (fabsf(plane_row(contrast, y + i / 3 - 1)[x + i % 3 - 1]) >
            fabsf(plane_row(contrast, y)[x]))
            return false;
    return true;
}

/* From differences between neighbours, of which mura has hardly any. */
static double noise_of(const struct plane *light)
{
    size_t size = (size_t)light->width * (size_t)light->height, count = 0;
    float steps[1024];
    for (size_t i = 1; i + 1 < size && count < COUNT_OF(steps); i += size / COUNT_OF(steps) + 1) {
        float step = 2 * light->values[i] / (light->values[i - 1] + light->values[i + 1]) - 1;
        if (isfinite(step))
            steps[count++] = step;
    }
    return robust_sigma_of(steps, count);
}

static void find_peaks(const struct level *level, int index, double least_contrast,
                       struct peaks *peaks)
{
    const struct plane *light = level->light;
    struct plane *contrast = plane_new(light->width, light->height);
    for (int y = RING; y < light->height - RING; y++)
        for (int x = RING; x < light->width - RING; x++)
            plane_row(contrast, y)[x] = contrast_at(light, x, y);
    double least = fmax(least_contrast, NOISE_SIGMAS * noise_of(light));
    for (int y = RING; y < light->height - RING; y++)
        for (int x = RING; x < light->width - RING; x++)
            if (fabsf(plane_row(contrast, y)[x]) > least && is_extreme(contrast, x, y))
                *LIST_APPEND(peaks) = (struct peak){index,
                                                    {level->origin_mm.x + x * level->step_mm,
                                                     level->origin_mm.y + y * level->step_mm},
                                                    plane_row(contrast, y)[x]};
    plane_free(contrast);
}

static int by_strength(const void *a, const void *b)
{
    double first = fabs(((const struct peak *)a)->contrast);
    double second = fabs(((const struct peak *)b)->contrast);
    return (first < second) - (first > second);
}

static double light_at(const struct level *level, struct xy mm, double angle, double distance_mm)
{
    double x = (mm.x + distance_mm * cos(angle) - level->origin_mm.x) / level->step_mm;
    double y = (mm.y + distance_mm * sin(angle) - level->origin_mm.y) / level->step_mm;
    bool inside =
        x > -0.5 && x < level->light->width - 0.5 && y > -0.5 && y < level->light->height - 0.5;
    return inside ? plane_sample(level->light, x, y) : NAN;
}

/* The plane through the light on a ring about the patch: its height there, and its two slopes. */
static bool fit_ground(const struct level *level, struct xy mm, double ring_mm, double ground[3])
{
    struct least_squares fit = {.terms = 3};
    for (int i = 0; i < RAYS; i++) {
        double angle = 2 * M_PI * i / RAYS, light = light_at(level, mm, angle, ring_mm);
        if (isfinite(light))
            least_squares_add(&fit, (double[]){1, ring_mm * cos(angle), ring_mm * sin(angle)},
                              light, 1);
    }
    return least_squares_solve(&fit, ground);
}

/* How far a ray goes before the patch has faded to half its depth, or the glass ends. */
static double half_depth_mm(const struct level *level, struct xy mm, const double ground[3],
                            double depth, double angle, double reach_mm)
{
    double before = 1, before_mm = 0;
    for (int i = 1; i <= RAY_STEPS; i++) {
        double distance_mm = reach_mm * i / RAY_STEPS;
        double expected =
            ground[0] + distance_mm * (ground[1] * cos(angle) + ground[2] * sin(angle));
        double share = (light_at(level, mm, angle, distance_mm) / expected - 1) / depth;
        if (isnan(share))
            continue;
        if (share <= 0.5)
            return distance_mm - (distance_mm - before_mm) * (0.5 - share) / (before - share);
        before = share;
        before_mm = distance_mm;
    }
    return before_mm;
}

/* Sizes it at half its depth, and moves its centre to that outline's. */
static bool measure(const struct level *level, double ring_mm, struct finding *patch, double *depth)
{
    struct xy mm = {patch->x_mm, patch->y_mm};
    double ground[3];
    if (!fit_ground(level, mm, ring_mm, ground))
        return false;
    *depth = light_at(level, mm, 0, 0) / ground[0] - 1;
    if (!(fabs(*depth) > LEAST_CONTRAST))
        return false;
    double mean_mm = 0;
    struct xy stretch = {0, 0};
    for (int i = 0; i < RAYS; i++) {
        double angle = 2 * M_PI * i / RAYS;
        double part_mm =
            half_depth_mm(level, mm, ground, *depth, angle, RAY_REACH * ring_mm) / RAYS;
        mean_mm += part_mm;
        patch->x_mm += 2 * part_mm * cos(angle);
        patch->y_mm += 2 * part_mm * sin(angle);
        stretch.x += 2 * part_mm * cos(2 * angle);
        stretch.y += 2 * part_mm * sin(2 * angle);
    }
    double stretch_mm = fmin(hypot(stretch.x, stretch.y), 0.8 * mean_mm);
    patch->length_mm = 2 * (mean_mm + stretch_mm);
    patch->width_mm = 2 * (mean_mm - stretch_mm);
    patch->angle_deg = atan2(stretch.y, stretch.x) * 90 / M_PI;
    return true;
}

/* The ring closes in on, or backs away from, the patch until it lies just clear of the skirt. */
static bool settle(const struct level *levels, int count, const struct peak *peak,
                   struct finding *patch, double *depth)
{
    *patch = (struct finding){
        .kind = FINDING_MURA, .placed = true, .x_mm = peak->mm.x, .y_mm = peak->mm.y};
    double first_mm = RING * levels[peak->level].step_mm, ring_mm = first_mm;
    for (int round = 0; round < 4; round++) {
        int index = 0;
        while (index + 1 < count && levels[index + 1].step_mm < ring_mm / (3 * RING))
            index++;
        if (!measure(&levels[index], ring_mm, patch, depth))
            return false;
        ring_mm = clamp(1.3 * patch->length_mm, first_mm / 4, 2 * first_mm);
    }
    return *depth * peak->contrast > 0;
}

static bool already_found(const struct findings *findings, struct xy mm, double margin_mm)
{
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].kind == FINDING_MURA && covers(&findings->items[i], mm, margin_mm))
            return true;
    return false;
}

static int build_pyramid(const struct plane *light, struct xy origin_mm, double mm_per_sample,
                         const struct findings *findings, struct level *levels)
{
    struct level base = {plane_new(light->width, light->height), origin_mm, mm_per_sample};
    for (int i = 0; i < light->width * light->height; i++)
        base.light->values[i] = light->values[i] > 0 ? light->values[i] : NAN;
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].placed && findings->items[i].kind != FINDING_MURA)
            mask_finding(&base, &findings->items[i]);
    int count = 1;
    for (levels[0] = base; count < MAX_LEVELS; count++) {
        const struct level *last = &levels[count - 1];
        if (2 * last->step_mm > COARSEST_STEP_MM || last->light->width < 2 ||
            last->light->height < 2)
            break;
        levels[count] = halved(last);
    }
    return count;
}

/* How visible a patch is, by SEMI D31: 1 is just noticeable. */
static double semu_of(const struct finding *patch, double depth)
{
    double area_mm2 = M_PI / 4 * patch->length_mm * patch->width_mm;
    return 100 * MEAN_SHARE * fabs(depth) / (1.97 / pow(area_mm2, 0.33) + 0.72);
}

static bool is_mura(const struct mura_search *search, const struct finding *patch, double depth)
{
    const struct geometry *geometry = &search->setup->geometry;
    double from_end_mm = geometry->view_mm.x / 2 - fabs(patch->x_mm - geometry->active_mm.x / 2);
    return finding_size_mm(patch) >= search->setup->negligible_mura_mm / 2 &&
           semu_of(patch, depth) >= search->least_semu &&
           !(depth > 0 && from_end_mm < search->edge_glow_mm);
}

void mura_find(const struct mura_search *search, struct findings *findings)
{
    struct level levels[MAX_LEVELS];
    int count = build_pyramid(search->light, search->origin_mm, search->step_mm, findings, levels);
    struct peaks peaks = {0};
    for (int i = 0; i < count; i++)
        if (levels[i].step_mm >= FINEST_STEP_MM)
            find_peaks(&levels[i], i, fmax(search->least_contrast, LEAST_CONTRAST), &peaks);
    if (peaks.count)
        qsort(peaks.items, peaks.count, sizeof *peaks.items, by_strength);
    for (size_t i = 0, found = 0; i < peaks.count && found < MOST_PATCHES; i++) {
        const struct peak *peak = &peaks.items[i];
        struct finding patch;
        double depth;
        /* A patch on the ring makes the glass beside it seem to be one of the opposite kind. */
        if (already_found(findings, peak->mm, RING * levels[peak->level].step_mm) ||
            !settle(levels, count, peak, &patch, &depth) || !is_mura(search, &patch, depth))
            continue;
        patch.length_error_mm = patch.width_error_mm = SIZE_ERROR * finding_size_mm(&patch);
        TEXT_COPY(patch.pattern, search->pattern);
        TEXT_FORMAT(patch.detail, "%.0f %% %s, Semu %.1f", 100 * fabs(depth),
                    depth < 0 ? "darker" : "brighter", semu_of(&patch, depth));
        *LIST_APPEND(findings) = patch;
        found++;
    }
    free(peaks.items);
    for (int i = 0; i < count; i++)
        plane_free(levels[i].light);
}

static struct plane *shading_of(const struct mura_search *search)
{
    const struct geometry *geometry = &search->setup->geometry;
    struct plane *shading = plane_unset((int)(geometry->view_mm.x / SHADING_STEP_MM) + 1,
                                        (int)(geometry->view_mm.y / SHADING_STEP_MM) + 1);
    struct xy first = xy_minus(geometry_view_origin(geometry), search->origin_mm);
    float usual = plane_quantile(search->light, 0.5);
    for (int y = 0; y < shading->height; y++) {
        for (int x = 0; x < shading->width; x++) {
            struct xy at =
                xy_times(xy_moved(first, (struct xy){x, y}, SHADING_STEP_MM), 1 / search->step_mm);
            plane_row(shading, y)[x] = plane_sample(search->light, at.x, at.y) / usual;
        }
    }
    return shading;
}

void mura_find_in_backlight(const struct mura_search *search, struct grading *grading)
{
    const struct plane *seen = search->light,
                       *usual = search->setup->usual ? search->setup->usual->shading : NULL;
    const struct plane *own = grading->glass.shading = shading_of(search);
    struct plane *light = plane_cropped(seen, BOX_OF(seen));
    struct xy first = xy_minus(search->origin_mm, geometry_view_origin(&search->setup->geometry));
    /* A shading of another size was learnt under other tables. */
    for (int y = 0;
         usual && usual->width == own->width && usual->height == own->height && y < light->height;
         y++) {
        for (int x = 0; x < light->width; x++) {
            struct xy at =
                xy_times(xy_moved(first, (struct xy){x, y}, search->step_mm), 1 / SHADING_STEP_MM);
            plane_row(light, y)[x] /= plane_sample(usual, at.x, at.y);
        }
    }
    struct mura_search flattened = *search;
    flattened.light = light;
    mura_find(&flattened, &grading->findings);
    plane_free(light);
}
