/* Which parts grade which kind of display. */
#include "station/vision/character/character.h"
#include "station/vision/part.h"
#include "station/vision/photometry.h"
#include "station/vision/surface.h"
#include "station/vision/tft/tft.h"

static const struct part_ops *const character_parts[] = {
    &character_part,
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
    return kind == DISPLAY_CHARACTER ? character_parts : tft_parts;
}
