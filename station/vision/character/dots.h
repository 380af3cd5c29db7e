/* Which dots follow their drive. */
#pragma once

#include "station/vision/character/levels.h"

enum dot_state {
    DOT_SOUND,
    DOT_MISSING,
    DOT_STUCK,
    DOT_WEAK,
    DOT_SHORTED,
    DOT_HIDDEN, /* by matter in the glass, which is reported as such */
    DOT_UNSEEN, /* beyond the frame */
};

static inline bool dot_is_faulty(enum dot_state state)
{
    return state >= DOT_MISSING && state <= DOT_SHORTED;
}

struct dots {
    struct dot_levels *levels[PLAIN_COUNT]; /* NULL for a frame that did not come */
    enum dot_state *states;                 /* row after row */
    bool unsteady; /* a frame is at odds with the others, as if the unit had moved */
};

/* Of a located panel, which has at least one checkerboard. */
struct dots *dots_judge(const struct panel *panel);
void dots_free(struct dots *dots);

/* A cell's light in "on" or "off", from its sound dots; NaN if it has none. */
struct cell_light {
    float ground;
    float step; /* from the ground to a dot */
};

struct cell_light dots_cell_light(const struct dots *dots, const struct panel *panel,
                                  enum plain plain, int cell);

/* Counts as sound every dot whose fault is less than total: for frames that cannot tell. */
void dots_keep_gross_faults(struct dots *dots, const struct panel *panel);
