/* A photograph's brightness at every scale. */
#pragma once

#include "station/vision/view/sampler.h"

enum photo_channel {
    PHOTO_LUMA, /* all that a JPEG keeps at full resolution */
    PHOTO_RED,  /* mostly: white dots can be no brighter than a glaring blue ground, but are redder
                 */
};

/* One channel in sRGB codes, since a photograph has been through an unknown tone curve. */
struct photo {
    const struct image *image;
    struct pyramid codes;
};

/* `image` must outlive the photo. */
static inline void photo_open(struct photo *photo, const struct image *image,
                              enum photo_channel channel)
{
    struct mix mix = channel == PHOTO_LUMA ? MIX_LUMA : (struct mix){{0.75f, 0.25f, 0}};
    struct box whole = {0, 0, image->width, image->height};
    *photo = (struct photo){image, pyramid_open(plane_of_codes(image, mix, whole))};
}

static inline void photo_close(struct photo *photo)
{
    pyramid_close(&photo->codes);
}
