#include "station/vision/read/photo.h"

#define SMALLEST_LEVEL_PX 24

static struct plane *luma_of(const struct image *image)
{
    struct plane *luma = plane_new(image->width, image->height);
    size_t count = (size_t)image->width * (size_t)image->height;
    const uint8_t *in = image->pixels;
    if (image->channels == 1) {
        for (size_t i = 0; i < count; i++)
            luma->values[i] = in[i];
        return luma;
    }
    for (size_t i = 0; i < count; i++, in += 3)
        luma->values[i] = 0.299f * (float)in[0] + 0.587f * (float)in[1] + 0.114f * (float)in[2];
    return luma;
}

static struct plane *halved(const struct plane *plane)
{
    struct plane *half = plane_new(plane->width / 2, plane->height / 2);
    for (int y = 0; y < half->height; y++) {
        const float *upper = plane_row(plane, 2 * y), *lower = plane_row(plane, 2 * y + 1);
        float *out = plane_row(half, y);
        for (int x = 0; x < half->width; x++)
            out[x] = (upper[2 * x] + upper[2 * x + 1] + lower[2 * x] + lower[2 * x + 1]) / 4;
    }
    return half;
}

void photo_open(struct photo *photo, const struct image *image)
{
    *photo = (struct photo){.image = image, .levels = {luma_of(image)}, .level_count = 1};
    for (; photo->level_count < PHOTO_MAX_LEVELS; photo->level_count++) {
        const struct plane *last = photo->levels[photo->level_count - 1];
        if (last->width < 2 * SMALLEST_LEVEL_PX || last->height < 2 * SMALLEST_LEVEL_PX)
            break;
        photo->levels[photo->level_count] = halved(last);
    }
}

void photo_close(struct photo *photo)
{
    for (int level = 0; level < photo->level_count; level++)
        plane_free(photo->levels[level]);
}

void photo_sample(const struct photo *photo, const struct axes *axes, struct xy first,
                  double per_dot, struct plane *out)
{
    /* The coarsest level whose pixels are no larger than the step between samples. */
    double step_px = fmin(xy_length(axes->across), xy_length(axes->down)) / per_dot;
    int level = 0;
    while (level + 1 < photo->level_count && 2 << level <= step_px)
        level++;
    double shrink = 1 << level;
    struct xy start = axes_point(axes, first);
    start = (struct xy){(start.x + 0.5) / shrink - 0.5, (start.y + 0.5) / shrink - 0.5};
    struct xy across = xy_times(axes->across, 1 / (per_dot * shrink));
    struct xy down = xy_times(axes->down, 1 / (per_dot * shrink));
    for (int y = 0; y < out->height; y++) {
        struct xy row = xy_moved(start, down, y);
        for (int x = 0; x < out->width; x++) {
            struct xy at = xy_moved(row, across, x);
            plane_row(out, y)[x] = plane_sample(photo->levels[level], at.x, at.y);
        }
    }
}

bool photo_holds(const struct photo *photo, struct xy px)
{
    return px.x >= -0.5 && px.x <= photo->image->width - 0.5 && px.y >= -0.5 &&
           px.y <= photo->image->height - 0.5;
}
