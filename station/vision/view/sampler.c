#include "station/vision/view/sampler.h"

#include "base/opencv_c/resize.h"
#include "base/parallel.h"
#include "station/vision/view/numeric.h"

#define KNOT_PX 32.0 /* between the places at which the view is worked out exactly */
#define MOST_KNOTS 400
#define BAND_ROWS 16
#define SMALLEST_LEVEL_PX 24

struct places places_evenly(double first_mm, double step_mm, int count)
{
    struct places places = {0};
    for (int i = 0; i < count; i++)
        *LIST_APPEND(&places) = (float)(first_mm + i * step_mm);
    return places;
}

/* Evenly spaced knots that span some places. */
struct knots {
    double first_mm;
    double step_mm;
    int count;
};

struct sampling {
    struct ocv_matrix in;
    struct ocv_matrix out;
    size_t pixel_bytes;
    const struct view *view;
    const struct places *across;
    const struct places *down;
    struct knots columns;
    struct knots rows;
    struct plane *xs; /* in the frame: a row for each row of knots, with every place across */
    struct plane *ys;
};

static struct knots knots_over(const struct places *places, double step_mm)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < places->count; i++) {
        /* GCC 12 for 64-bit ARM crashes on fmin and fmax here. */
        low = places->items[i] < low ? places->items[i] : low;
        high = places->items[i] > high ? places->items[i] : high;
    }
    step_mm = fmax(step_mm, (high - low) / (MOST_KNOTS - 2));
    return (struct knots){low, step_mm, (int)((high - low) / step_mm) + 2};
}

static void trace_knot_row(const struct sampling *job, int row)
{
    struct xy px[MOST_KNOTS + 1];
    for (int i = 0; i < job->columns.count; i++)
        px[i] = view_to_px(job->view, (struct xy){job->columns.first_mm + i * job->columns.step_mm,
                                                  job->rows.first_mm + row * job->rows.step_mm});
    for (size_t x = 0; x < job->across->count; x++) {
        double knots = (job->across->items[x] - job->columns.first_mm) / job->columns.step_mm;
        int i = (int)knots;
        struct xy at = xy_moved(px[i], xy_minus(px[i + 1], px[i]), knots - i);
        plane_row(job->xs, row)[x] = (float)at.x;
        plane_row(job->ys, row)[x] = (float)at.y;
    }
}

static void blend_rows(const struct plane *knots, double row, float *restrict out)
{
    const float *above = plane_row(knots, (int)row), *below = above + knots->width;
    float share = (float)(row - (int)row);
    for (int x = 0; x < knots->width; x++)
        out[x] = above[x] + share * (below[x] - above[x]);
}

static void sample_rows(void *context, int first, int end)
{
    const struct sampling *job = context;
    struct plane *xs = plane_unset(job->out.width, BAND_ROWS);
    struct plane *ys = plane_unset(job->out.width, BAND_ROWS);
    for (int top = first; top < end; top += BAND_ROWS) {
        struct ocv_matrix band = job->out;
        band.height = xs->height = ys->height = clamp_int(end - top, 1, BAND_ROWS);
        band.data = (char *)band.data + (size_t)top * (size_t)band.width * job->pixel_bytes;
        for (int y = 0; y < band.height; y++) {
            double row = (job->down->items[top + y] - job->rows.first_mm) / job->rows.step_mm;
            blend_rows(job->xs, row, plane_row(xs, y));
            blend_rows(job->ys, row, plane_row(ys, y));
        }
        ocv_remap(job->in, plane_matrix(xs), plane_matrix(ys), band,
                  job->in.depth == OCV_F32 ? NAN : 0);
    }
    plane_free(ys);
    plane_free(xs);
}

static void sample(struct sampling job)
{
    if (!job.in.width || !job.in.height || !job.out.width || !job.out.height)
        return;
    double step_mm = KNOT_PX * view_mm_per_px(job.view, job.view->origin_mm);
    job.columns = knots_over(job.across, step_mm);
    job.rows = knots_over(job.down, step_mm);
    job.xs = plane_unset(job.out.width, job.rows.count);
    job.ys = plane_unset(job.out.width, job.rows.count);
    for (int row = 0; row < job.rows.count; row++)
        trace_knot_row(&job, row);
    plane_for_rows(job.out.width, job.out.height, sample_rows, &job);
    plane_free(job.ys);
    plane_free(job.xs);
}

struct plane *sample_plane(const struct plane *frame, const struct view *view,
                           const struct places *across, const struct places *down)
{
    struct plane *out = plane_new((int)across->count, (int)down->count);
    sample((struct sampling){plane_matrix(frame), plane_matrix(out), sizeof(float), view, across,
                             .down = down});
    return out;
}

struct image *sample_image(const struct image *frame, const struct view *view,
                           const struct places *across, const struct places *down)
{
    struct image *out = image_new((int)across->count, (int)down->count, frame->channels);
    sample((struct sampling){image_matrix(frame), image_matrix(out), (size_t)frame->channels, view,
                             across, .down = down});
    return out;
}

static struct image *in_color(struct image *image)
{
    if (image->channels == 3)
        return image;
    struct image *color = image_new(image->width, image->height, 3);
    for (size_t i = 0; i < 3 * (size_t)image->width * (size_t)image->height; i++)
        color->pixels[i] = image->pixels[i / 3];
    image_free(image);
    return color;
}

struct image *sample_picture(const struct image *frame, const struct view *view,
                             struct xy origin_mm, struct xy size_mm, double mm_per_px)
{
    /* A fine grid would alias, were the frame not shrunk first. */
    struct view own = view_resized(view, frame->width, frame->height);
    int shrink = (int)clamp(round(mm_per_px / view_mm_per_px(&own, own.origin_mm)), 1,
                            fmin(frame->width, frame->height));
    struct image *small = shrink > 1 ? image_shrunk_in_light(frame, shrink) : NULL;
    own = view_shrunk(&own, shrink);
    struct places across = places_evenly(origin_mm.x + mm_per_px / 2, mm_per_px,
                                         (int)fmax(1, round(size_mm.x / mm_per_px)));
    struct places down = places_evenly(origin_mm.y + mm_per_px / 2, mm_per_px,
                                       (int)fmax(1, round(size_mm.y / mm_per_px)));
    struct image *picture = sample_image(small ? small : frame, &own, &across, &down);
    free(down.items);
    free(across.items);
    image_free(small);
    return in_color(picture);
}

struct pyramid pyramid_open(struct plane *plane)
{
    struct pyramid pyramid = {{plane}, 1};
    while (pyramid.level_count < PYRAMID_MAX_LEVELS && plane->width >= 2 * SMALLEST_LEVEL_PX &&
           plane->height >= 2 * SMALLEST_LEVEL_PX)
        pyramid.levels[pyramid.level_count++] = plane = plane_shrunk(plane, 2);
    return pyramid;
}

void pyramid_close(struct pyramid *pyramid)
{
    for (int level = 0; level < pyramid->level_count; level++)
        plane_free(pyramid->levels[level]);
}

void sample_patch(const struct pyramid *pyramid, const struct axes *axes, struct xy first,
                  double per_step, struct plane *out)
{
    /* The coarsest level whose pixels are no larger than the step between samples. */
    double step_px = fmin(xy_length(axes->across), xy_length(axes->down)) / per_step;
    int level = 0;
    while (level + 1 < pyramid->level_count && 2 << level <= step_px)
        level++;
    double shrink = 1 << level;
    struct xy start = axes_point(axes, first);
    struct axes steps = {{(start.x + 0.5) / shrink - 0.5, (start.y + 0.5) / shrink - 0.5},
                         xy_times(axes->across, 1 / (per_step * shrink)),
                         xy_times(axes->down, 1 / (per_step * shrink))};
    for (int y = 0; y < out->height; y++) {
        for (int x = 0; x < out->width; x++) {
            struct xy at = axes_point(&steps, (struct xy){x, y});
            plane_row(out, y)[x] = plane_sample(pyramid->levels[level], at.x, at.y);
        }
    }
}
