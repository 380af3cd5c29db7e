/* Which dots follow their drive. Each is judged against its nearest neighbours. */
#pragma once

#include "station/vision/dots/panel.h"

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

/* Light is at the exposure of "off". Planes have a value for each dot. */
struct dots {
    enum dot_state *states; /* row after row */
    struct plane *undriven;
    struct plane *driven;
    struct plane *step;       /* from one state to the other; a faulty dot has its neighbours' */
    float gains[PLAIN_COUNT]; /* each frame's exposure */
    double spread;            /* of a sound dot's step against its neighbours': one sigma */
    bool unsteady;            /* a frame is at odds with the others, as if the unit had moved */
};

/* Of a located panel, which has both checkerboards, or one of them with "off" and "on". */
struct dots *dots_judge(const struct panel *panel);
void dots_free(struct dots *dots);

/* How far each dot is driven in another frame, from 0 to 1; NaN for one that cannot tell. */
struct plane *dots_read(const struct dots *dots, const struct panel *panel,
                        const struct image *image);
