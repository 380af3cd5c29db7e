/* A photograph's brightness at every scale, and where in it a character cell lies. */
#pragma once

#include <math.h>

#include "limits/geometry.h"
#include "station/vision/plane.h"

#define PHOTO_MAX_LEVELS 10

enum photo_channel {
    PHOTO_LUMA, /* all that a JPEG keeps at full resolution */
    PHOTO_RED,  /* mostly: white dots can be no brighter than a glaring blue ground, but are redder
                 */
};

/*
 * One channel in sRGB codes: unlike the station's frames, a photograph has been through an unknown
 * tone curve. Each level halves the one before.
 */
struct photo {
    const struct image *image;
    struct plane *levels[PHOTO_MAX_LEVELS];
    int level_count;
};

/* A place in the photograph, and the steps in pixels to the next dot across and down. */
struct axes {
    struct xy centre;
    struct xy across;
    struct xy down;
};

/* `image` must outlive the photo. */
void photo_open(struct photo *photo, const struct image *image, enum photo_channel channel);
void photo_close(struct photo *photo);

/* Fills `out` with `per_dot` samples a dot; its first lies `first` dots from the axes' centre. */
void photo_sample(const struct photo *photo, const struct axes *axes, struct xy first,
                  double per_dot, struct plane *out);

bool picture_holds(const struct image *image, struct xy px);

static inline struct xy xy_minus(struct xy a, struct xy b)
{
    return (struct xy){a.x - b.x, a.y - b.y};
}

static inline struct xy xy_times(struct xy a, double factor)
{
    return (struct xy){a.x * factor, a.y * factor};
}

/* `from`, moved by so many of `step`. */
static inline struct xy xy_moved(struct xy from, struct xy step, double count)
{
    return (struct xy){from.x + step.x * count, from.y + step.y * count};
}

static inline double xy_dot(struct xy a, struct xy b)
{
    return a.x * b.x + a.y * b.y;
}

/* Positive where `b` is clockwise of `a` in a picture, as down is of across. */
static inline double xy_cross(struct xy a, struct xy b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double xy_length(struct xy a)
{
    return sqrt(xy_dot(a, a));
}

static inline struct xy axes_point(const struct axes *axes, struct xy dots)
{
    return xy_moved(xy_moved(axes->centre, axes->across, dots.x), axes->down, dots.y);
}

/* A step in pixels, as dots across and down. */
static inline struct xy axes_dots(const struct axes *axes, struct xy step_px)
{
    double area = xy_cross(axes->across, axes->down);
    return (struct xy){xy_cross(step_px, axes->down) / area,
                       xy_cross(axes->across, step_px) / area};
}
