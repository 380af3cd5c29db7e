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

const struct part_ops *const *parts_for(enum display_kind kind)
{
    return kind == DISPLAY_CHARACTER ? monochrome_parts : tft_parts;
}
