#include "station/vision/read/photo.h"

#define SMALLEST_LEVEL_PX 24

static const struct mix mixes[] = {
    [PHOTO_LUMA] = {{0.299f, 0.587f, 0.114f}}, [PHOTO_RED] = {{0.75f, 0.25f, 0}}};

static struct plane *mixed(const struct image *image, struct mix mix)
{
    struct plane *plane = plane_new(image->width, image->height);
    size_t count = (size_t)image->width * (size_t)image->height;
    const uint8_t *in = image->pixels;
    int next = image->channels == 3;
    for (size_t i = 0; i < count; i++, in += image->channels)
        plane->values[i] = mix.weights[0] * (float)in[0] + mix.weights[1] * (float)in[next] +
                           mix.weights[2] * (float)in[2 * next];
    return plane;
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

void photo_open(struct photo *photo, const struct image *image, enum photo_channel channel)
{
    *photo =
        (struct photo){.image = image, .levels = {mixed(image, mixes[channel])}, .level_count = 1};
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

bool picture_holds(const struct image *image, struct xy px)
{
    return px.x >= -0.5 && px.x <= image->width - 0.5 && px.y >= -0.5 &&
           px.y <= image->height - 0.5;
}
