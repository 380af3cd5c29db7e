/* Arithmetic on places and steps in a plane. */
#pragma once

#include <math.h>

#include "limits/geometry.h"

/* A place in a picture, and the steps in pixels for one unit across and one unit down. */
struct axes {
    struct xy centre;
    struct xy across;
    struct xy down;
};

static inline struct xy xy_minus(struct xy a, struct xy b)
{
    return (struct xy){a.x - b.x, a.y - b.y};
}

static inline struct xy xy_times(struct xy a, double factor)
{
    return (struct xy){a.x * factor, a.y * factor};
}

static inline struct xy xy_each(struct xy a, struct xy factors)
{
    return (struct xy){a.x * factors.x, a.y * factors.y};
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
