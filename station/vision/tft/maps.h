/* How far each sub-pixel departs from those around it, in each state that the panel is put in. */
#pragma once

#include "station/vision/tft/cells.h"

/* One colour of one state. All zeros where its frame is missing. */
struct map {
    /* As a share of the ground's light, so that dead is -1; in black, as a share of white's. */
    struct plane *departure;
    struct plane *ground; /* coarse: see map_ground_at */
    double sigma;
    struct xy edge_lack; /* what the outermost columns and rows fall short by */
};

enum state {
    STATE_WHITE,
    STATE_PURE, /* each colour from the frame that lights it alone */
    STATE_GRAY,
    STATE_BLACK,
    STATE_COUNT,
};

struct maps {
    struct map of[STATE_COUNT][CHANNEL_COUNT];
};

/* Takes over `light`. `white` is NULL, except for black's map. */
struct map map_open(struct plane *light, const struct map *white);
void map_close(struct map *map);

/* The light that a good sub-pixel has at this column and row. */
float map_ground_at(const struct map *map, double column, double row);

/* The frame that shows this sub-pixel in this state. */
const char *state_pattern(enum state state, enum channel channel);

extern const char *const channel_names[CHANNEL_COUNT];
