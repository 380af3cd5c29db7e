/* Which parts grade which kind of display. */
#include "station/vision/dots/monochrome.h"
#include "station/vision/light/photometry.h"
#include "station/vision/marks/surface.h"
#include "station/vision/part.h"
#include "station/vision/tft/tft.h"

static const struct part_ops *const monochrome_parts[] = {
    &monochrome_part,
    &surface_part,
    &photometry_part,
    NULL,
};

static const struct part_ops *const tft_parts[] = {
    &tft_part,
    &surface_part,
    &photometry_part,
    NULL,
};

const struct part_ops *const *parts_for(const struct geometry *geometry)
{
    return geometry->color_stripes ? tft_parts : monochrome_parts;
}
