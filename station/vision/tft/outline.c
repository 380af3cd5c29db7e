#include "station/vision/tft/outline.h"

#include "base/alloc.h"
#include "base/opencv_c/filter.h"
#include "base/opencv_c/regions.h"
#include "station/vision/view/fit.h"
#include "station/vision/view/numeric.h"

#define SKETCH_SIDE 160 /* samples across the frame's shorter side */
#define SKETCH_PATCH_PX 6
#define BRIGHT_QUANTILE 0.97
#define DARK_QUANTILE 0.03
#define LIT_SHARE 0.25  /* of the way from dark to bright */
#define GLOW_LEVEL 0.01 /* below it, samples are mostly noise and are smoothed first */
#define CLOSED_GAP 5    /* samples: a few dead rows do not cut the panel in two */
#define LEAST_AREA_SHARE 0.02
#define FIRST_REACH_SAMPLES 4.0
#define FOLLOW_REACH_PIXELS 8.0 /* the panel's */
#define LEAST_REACH_PX 8.0
#define PROFILE_STEP_PX 0.5
#define PROFILE_LANES 9
#define LEAST_EDGE_RATIO 1.5
#define FOOT_SHARE 0.1
#define FOOT_SIGMAS 1.2816          /* from a blurred edge's foot to its middle */
#define BILINEAR_VARIANCE (1.0 / 6) /* what sampling between pixels adds to the blur */
#define LEAST_BLUR_PX 0.4
#define WORST_FIT_PX 2.0

static int sketch_step(const struct image *frame)
{
    return 1 + (frame->width < frame->height ? frame->width : frame->height) / SKETCH_SIDE;
}

/* The mean of a few pixels in every so many. A full shrink adds a tenth to the time of grading. */
static struct plane *sketch_of(const struct image *frame)
{
    int step = sketch_step(frame), patch = clamp_int(step, 1, SKETCH_PATCH_PX);
    struct plane *sketch = plane_new(frame->width / step, frame->height / step);
    for (int y = 0; y < sketch->height * patch; y++) {
        float *sums = plane_row(sketch, y / patch), light[SKETCH_PATCH_PX];
        for (int x = 0; x < sketch->width; x++) {
            light_of_row(frame, MIX_EQUAL, x * step, y / patch * step + y % patch, patch, light);
            for (int i = 0; i < patch; i++)
                sums[x] += light[i] / (float)(patch * patch);
        }
    }
    return sketch;
}

double outline_bright_level(const struct image *frame)
{
    struct plane *sketch = sketch_of(frame);
    double level = plane_quantile(sketch, BRIGHT_QUANTILE);
    plane_free(sketch);
    return level;
}

/* Labels the sketch's lit regions, and gives the largest one's number; 0 if it is too small. */
static int largest_lit_region(struct plane *sketch, int32_t *labels, struct ocv_region *largest)
{
    size_t count = (size_t)sketch->width * (size_t)sketch->height;
    struct ocv_matrix light = plane_matrix(sketch);
    bool glow = plane_quantile(sketch, BRIGHT_QUANTILE) < GLOW_LEVEL;
    if (glow)
        ocv_box_blur(light, light, 3, 3);
    double dark = plane_quantile(sketch, DARK_QUANTILE);
    double bright = plane_quantile(sketch, BRIGHT_QUANTILE);
    double threshold = dark + (glow ? 0.5 : LIT_SHARE) * (bright - dark);
    uint8_t *lit = xcalloc(count, 1);
    for (size_t i = 0; i < count; i++)
        lit[i] = sketch->values[i] > threshold;
    struct ocv_matrix mask = ocv_view(lit, sketch->width, sketch->height, 1, OCV_U8);
    ocv_morph(mask, mask, OCV_OPEN, 3, 3);
    ocv_morph(mask, mask, OCV_CLOSE, CLOSED_GAP, CLOSED_GAP);
    struct ocv_region *regions;
    size_t region_count = ocv_label_regions(
        mask, ocv_view(labels, sketch->width, sketch->height, 1, OCV_S32), &regions);
    int label = 0;
    *largest = (struct ocv_region){.area_px = (int)(LEAST_AREA_SHARE * (double)count)};
    for (size_t i = 0; i < region_count; i++) {
        if (regions[i].area_px > largest->area_px) {
            *largest = regions[i];
            label = (int)i + 1;
        }
    }
    free(regions);
    free(lit);
    return label;
}

/* The lit area's corners, good to a sample or two: top left, top right, then the bottom ones. */
static bool find_corners(const struct image *frame, struct xy corners_px[4])
{
    struct plane *sketch = sketch_of(frame);
    int32_t *labels = xcalloc((size_t)sketch->width * (size_t)sketch->height, sizeof *labels);
    struct ocv_region region = {0};
    bool roomy = sketch->width > CLOSED_GAP && sketch->height > CLOSED_GAP;
    int label = roomy ? largest_lit_region(sketch, labels, &region) : 0;
    int step = sketch_step(frame), furthest[4] = {INT32_MIN, INT32_MIN, INT32_MIN, INT32_MIN};
    for (int y = region.top; y < region.top + region.height; y++) {
        for (int x = region.left; x < region.left + region.width; x++) {
            for (int i = 0; i < 4 && labels[y * sketch->width + x] == label; i++) {
                int outward = (i % 2 ? x : -x) + (i / 2 ? y : -y);
                if (outward > furthest[i]) {
                    furthest[i] = outward;
                    corners_px[i] =
                        (struct xy){(x + 0.5 * (i % 2)) * step, (y + 0.5 * (i >= 2)) * step};
                }
            }
        }
    }
    free(labels);
    plane_free(sketch);
    return label != 0;
}

static float light_between_pixels(const struct image *frame, double x, double y)
{
    x = clamp(x, 0, frame->width - 1.001);
    y = clamp(y, 0, frame->height - 1.001);
    float above[2], below[2], across = (float)(x - (int)x), down = (float)(y - (int)y);
    light_of_row(frame, MIX_EQUAL, (int)x, (int)y, 2, above);
    light_of_row(frame, MIX_EQUAL, (int)x, (int)y + 1, 2, below);
    return (above[0] + across * (above[1] - above[0])) * (1 - down) +
           (below[0] + across * (below[1] - below[0])) * down;
}

/* A straight path across an edge, from outside in. */
struct path {
    struct xy start_px;
    struct xy inward; /* one pixel long */
    double pitch_px;
    int count;
};

static struct path path_across(const struct view *view, const struct geometry *geometry,
                               enum side side, double share, double reach_px)
{
    bool upright = side <= SIDE_RIGHT, far = side % 2;
    struct xy at = {(upright ? far : share) * geometry->active_mm.x,
                    (upright ? share : far) * geometry->active_mm.y};
    double sign = far ? -1 : 1;
    struct xy edge = view_to_px(view, at);
    struct xy in = view_to_px(view, (struct xy){at.x + upright * sign * geometry->dot_pitch_mm.x,
                                                at.y + !upright * sign * geometry->dot_pitch_mm.y});
    double pitch_px = fmax(hypot(in.x - edge.x, in.y - edge.y), 1e-6);
    struct xy inward = {(in.x - edge.x) / pitch_px, (in.y - edge.y) / pitch_px};
    return (struct path){{edge.x - reach_px * inward.x, edge.y - reach_px * inward.y},
                         inward,
                         pitch_px,
                         (int)(2 * reach_px / PROFILE_STEP_PX) + 1};
}

static struct xy path_point(const struct path *path, double index, double beside_px)
{
    double along_px = index * PROFILE_STEP_PX;
    return (struct xy){path->start_px.x + along_px * path->inward.x - beside_px * path->inward.y,
                       path->start_px.y + along_px * path->inward.y + beside_px * path->inward.x};
}

/* Its lanes span two of the panel's pixels, so that their stripes cancel. */
static void read_profile(const struct image *frame, const struct path *path, float *profile)
{
    double lane_px = 2 * fmax(path->pitch_px, 2) / PROFILE_LANES;
    for (int i = 0; i < path->count; i++) {
        for (int lane = 0; lane < PROFILE_LANES; lane++) {
            struct xy px = path_point(path, i, (lane - (PROFILE_LANES - 1) / 2.0) * lane_px);
            profile[i] += light_between_pixels(frame, px.x, px.y) / PROFILE_LANES;
        }
    }
}

static double profile_mean(const float *profile, int first, int count)
{
    double sum = 0;
    for (int i = first; i < first + count; i++)
        sum += profile[i];
    return sum / count;
}

/* Where the mean of `span` samples first reaches `level`; NaN if never. */
static double first_crossing(const float *profile, int count, int span, double level)
{
    double before = profile_mean(profile, 0, span);
    for (int i = 1; i + span <= count && before < level; i++) {
        double now = profile_mean(profile, i, span);
        if (now >= level)
            return i - (now - level) / (now - before) + (span - 1) / 2.0;
        before = now;
    }
    return NAN;
}

static bool cross_edge(const struct image *frame, const struct path *path, struct xy *edge_px,
                       double *blur_px)
{
    float *profile = xcalloc((size_t)path->count, sizeof *profile);
    read_profile(frame, path, profile);
    int end = path->count / 4;
    int span = clamp_int((int)lround(path->pitch_px / PROFILE_STEP_PX), 1, end);
    int whole = end / span * span;
    double outside = profile_mean(profile, 0, end);
    double rise = profile_mean(profile, path->count - whole, whole) - outside;
    double middle = first_crossing(profile, path->count, span, outside + rise / 2);
    *blur_px = (first_crossing(profile, path->count, 1, outside + rise / 2) -
                first_crossing(profile, path->count, 1, outside + rise * FOOT_SHARE)) *
               PROFILE_STEP_PX / FOOT_SIGMAS;
    *edge_px = path_point(path, middle, 0);
    free(profile);
    return outside + rise > LEAST_EDGE_RATIO * outside && isfinite(middle);
}

static bool trace(const struct image *frame, const struct geometry *geometry,
                  const struct view *view, double reach_px, struct outline *outline)
{
    float blurs_px[2 * OUTLINE_POINTS];
    size_t blur_count = 0;
    *outline = (struct outline){0};
    for (enum side side = 0; side < SIDE_COUNT; side++) {
        for (int i = 0; i < OUTLINE_POINTS; i++) {
            struct path path = path_across(view, geometry, side, (i + 0.5) / OUTLINE_POINTS,
                                           fmax(reach_px, LEAST_REACH_PX));
            double blur_px;
            if (!cross_edge(frame, &path, &outline->points_px[side][outline->counts[side]],
                            &blur_px))
                continue;
            outline->counts[side]++;
            /* The stripes sharpen the upright edges. */
            if (side >= SIDE_TOP && isfinite(blur_px))
                blurs_px[blur_count++] = (float)blur_px;
        }
        if (outline->counts[side] <= OUTLINE_POINTS / 2)
            return false;
    }
    double blur_px = median_of(blurs_px, blur_count);
    outline->blur_px =
        sqrt(fmax(blur_px * blur_px - BILINEAR_VARIANCE, LEAST_BLUR_PX * LEAST_BLUR_PX));
    return true;
}

bool outline_follow(const struct image *frame, const struct geometry *geometry,
                    const struct view *view, struct outline *outline)
{
    struct xy centre = {geometry->active_mm.x / 2, geometry->active_mm.y / 2};
    double pitch_px = geometry->dot_pitch_mm.x / view_mm_per_px(view, centre);
    return trace(frame, geometry, view, fmin(FOLLOW_REACH_PIXELS * pitch_px, frame->width),
                 outline);
}

/* Improves a rough view, so that the outline is the active area's. False if it is no rectangle. */
static bool outline_fit(const struct outline *outline, const struct geometry *geometry,
                        struct view *view)
{
    struct landmark landmarks[SIDE_COUNT * OUTLINE_POINTS];
    size_t count = 0;
    for (enum side side = 0; side < SIDE_COUNT; side++) {
        bool upright = side <= SIDE_RIGHT, far = side % 2;
        for (size_t i = 0; i < outline->counts[side]; i++) {
            /* A point on an edge tells only one coordinate of the glass. */
            struct xy px = outline->points_px[side][i], mm = view_to_mm(view, px);
            mm = upright ? (struct xy){far * geometry->active_mm.x, mm.y}
                         : (struct xy){mm.x, far * geometry->active_mm.y};
            landmarks[count++] =
                (struct landmark){.mm = mm, .px = px, .weight = {upright, !upright}};
        }
    }
    double error_px;
    return view_fit(view, view->width, view->height, VIEW_LENS, landmarks, count, &error_px) &&
           error_px < WORST_FIT_PX;
}

static bool within_frame(const struct view *view, const struct geometry *geometry, int margin_px)
{
    struct box box = view_box(view, (struct xy){0, 0}, geometry->active_mm);
    return box.left >= margin_px && box.left + box.width + margin_px <= view->width &&
           box.top >= margin_px && box.top + box.height + margin_px <= view->height;
}

enum outline_result outline_find(const struct image *frame, const struct geometry *geometry,
                                 struct outline *outline, struct view *view)
{
    struct xy corners_px[4] = {0};
    if (!find_corners(frame, corners_px))
        return OUTLINE_NONE;
    struct landmark corners[4];
    for (int i = 0; i < 4; i++)
        corners[i] = landmark_at(
            (struct xy){i % 2 * geometry->active_mm.x, (i >= 2) * geometry->active_mm.y},
            corners_px[i]);
    if (!view_fit(view, frame->width, frame->height, VIEW_PERSPECTIVE, corners, 4, NULL))
        return OUTLINE_NONE;
    bool near_border = !within_frame(view, geometry, 2 * sketch_step(frame));
    if (!trace(frame, geometry, view, FIRST_REACH_SAMPLES * sketch_step(frame), outline) ||
        !outline_fit(outline, geometry, view) || !outline_follow(frame, geometry, view, outline) ||
        !outline_fit(outline, geometry, view))
        return near_border ? OUTLINE_CUT : OUTLINE_NONE;
    return within_frame(view, geometry, 0) ? OUTLINE_FOUND : OUTLINE_CUT;
}

double outline_side_mm(const struct outline *outline, const struct view *view, enum side side)
{
    float places[OUTLINE_POINTS];
    for (size_t i = 0; i < outline->counts[side]; i++) {
        struct xy mm = view_to_mm(view, outline->points_px[side][i]);
        places[i] = (float)(side <= SIDE_RIGHT ? mm.x : mm.y);
    }
    return median_of(places, outline->counts[side]);
}
