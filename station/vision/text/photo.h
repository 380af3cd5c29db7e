/* A photograph's brightness at every scale. */
#pragma once

#include "station/vision/view/sampler.h"

/* White dots can be no brighter than a glaring blue ground, but they are redder. */
static inline struct mix photo_mix(bool mostly_red)
{
    return mostly_red ? (struct mix){{0.75f, 0.25f, 0}} : MIX_LUMA;
}

/* One channel in sRGB codes, since a photograph has been through an unknown tone curve. */
struct photo {
    const struct image *image;
    struct pyramid codes;
    /* NULL if the codes are the image's. Otherwise it takes their pixels to the image's. */
    const struct view *view;
};

/* `image` must outlive the photo. */
static inline struct photo photo_open(const struct image *image, bool mostly_red)
{
    struct box whole = {0, 0, image->width, image->height};
    return (struct photo){image, pyramid_open(plane_of_codes(image, photo_mix(mostly_red), whole)),
                          NULL};
}

static inline void photo_close(struct photo *photo)
{
    pyramid_close(&photo->codes);
}

/* As sample_patch, for axes in the image's pixels. */
static inline void photo_sample(const struct photo *photo, struct axes axes, struct xy first,
                                double per_dot, struct plane *out)
{
    if (photo->view) {
        struct xy centre = view_to_mm(photo->view, axes.centre);
        struct axes steps = view_axes(photo->view, centre);
        axes = (struct axes){centre, axes_dots(&steps, axes.across), axes_dots(&steps, axes.down)};
    }
    sample_patch(&photo->codes, &axes, first, per_dot, out);
}
