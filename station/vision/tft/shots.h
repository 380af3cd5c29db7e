/* A TFT's frames, each brought onto the panel's grid as soon as the white one has shown it. */
#pragma once

#include "station/vision/grader.h"
#include "station/vision/tft/maps.h"

#define LEAST_PITCH_PX 3.0
#define MOST_BLUR_SHARE 0.45 /* of the pitch */

/* In the order in which they are shown. */
enum shot_kind {
    SHOT_WHITE,
    SHOT_GRAY,
    SHOT_RED,
    SHOT_GREEN,
    SHOT_BLUE,
    SHOT_DATA_LINES,
    SHOT_BLACK,
    SHOT_BLACK_LONG,
    SHOT_COUNT,
};

extern const char *const shot_names[SHOT_COUNT];

struct tft_shot {
    const struct image *frame; /* NULL if it never came */
    double exposure;
    bool lost;      /* its edges are not where white's are */
    double blur_px; /* 0 where it was not measured */
    /* Once the panel is found: each colour's light, typically and where it is dimmest. */
    double levels[CHANNEL_COUNT];
    double floors[CHANNEL_COUNT];
};

struct shots {
    const struct grader_setup *setup;
    struct tft_shot of[SHOT_COUNT];

    /* What the white frame showed. */
    enum outline_result outline;
    struct lattice lattice; /* its view is the outline's unless it is locked */
    double mm_per_px;
    bool locked;
    bool on_grid; /* locked, with the right count of pixels: only then is the rest filled in */

    struct maps maps;
    struct cells data_lines;
    struct plane *light[STATE_COUNT]; /* of whole pixels, in white and in grey */
};

struct shots *shots_open(const struct grader_setup *setup);
void shots_close(struct shots *shots);

/* From any thread. The frame must outlive `shots`. */
void shots_take(struct shots *shots, enum shot_kind kind, const struct image *frame,
                double exposure);

/* Whether the frames have too few pixels to each of the panel's to show its stripes. */
bool shots_too_coarse(const struct shots *shots);
