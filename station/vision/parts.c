/* Which parts grade which kind of display. */
#include "station/vision/part.h"

static const struct part_ops *const character_parts[] = {
    NULL,
};

static const struct part_ops *const tft_parts[] = {
    NULL,
};

const struct part_ops *const *parts_for(enum display_kind kind)
{
    return kind == DISPLAY_CHARACTER ? character_parts : tft_parts;
}
