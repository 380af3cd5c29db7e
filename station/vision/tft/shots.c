#include "station/vision/tft/shots.h"

#include <pthread.h>

#include "base/parallel.h"
#include "station/vision/light/light_survey.h"
#include "station/vision/tft/data_lines.h"
#include "station/vision/view/numeric.h"

#define LEVEL_PATCHES 5 /* a side */
#define LEVEL_PIXELS 12
#define FLOOR_QUANTILE 0.1
#define LEAST_LIT_SHARE 0.05 /* of white: a frame with less has no edges or stripes to follow */

const char *const shot_names[SHOT_COUNT] = {
    "white", "gray", "red", "green", "blue", DATA_LINES_PATTERN, "black", "black_long"};

struct shared_shots {
    struct shots shots;
    pthread_mutex_t lock;
    bool white_done;
    enum shot_kind waiting[SHOT_COUNT]; /* for the white frame */
    size_t waiting_count;
};

struct shots *shots_open(const struct grader_setup *setup)
{
    struct shared_shots *shared = xcalloc(1, sizeof *shared);
    shared->shots.setup = setup;
    pthread_mutex_init(&shared->lock, NULL);
    return &shared->shots;
}

void shots_close(struct shots *shots)
{
    for (enum state state = 0; state < STATE_COUNT; state++) {
        for (enum channel c = 0; c < CHANNEL_COUNT; c++)
            map_close(&shots->maps.of[state][c]);
        plane_free(shots->light[state]);
    }
    cells_clear(&shots->data_lines);
    struct shared_shots *shared = CONTAINER_OF(shots, struct shared_shots, shots);
    pthread_mutex_destroy(&shared->lock);
    free(shared);
}

bool shots_too_coarse(const struct shots *shots)
{
    return shots->setup->geometry.dot_pitch_mm.x / shots->mm_per_px < LEAST_PITCH_PX;
}

static void read_levels(const struct shots *shots, struct tft_shot *shot)
{
    const struct geometry *geometry = &shots->setup->geometry;
    struct xy size_mm = {LEVEL_PIXELS * geometry->dot_pitch_mm.x,
                         LEVEL_PIXELS * geometry->dot_pitch_mm.y};
    float levels[CHANNEL_COUNT][LEVEL_PATCHES * LEVEL_PATCHES];
    for (int row = 0, i = 0; row < LEVEL_PATCHES; row++) {
        for (int column = 0; column < LEVEL_PATCHES; column++, i++) {
            struct xy mm = {(column + 0.5) / LEVEL_PATCHES * geometry->active_mm.x,
                            (row + 0.5) / LEVEL_PATCHES * geometry->active_mm.y};
            struct light light =
                light_of_glass(shot->frame, &shots->lattice.view, geometry, mm, size_mm);
            for (enum channel c = 0; c < CHANNEL_COUNT; c++)
                levels[c][i] = (float)(light.rgb[c] / shot->exposure);
        }
    }
    for (enum channel c = 0; c < CHANNEL_COUNT; c++) {
        shot->levels[c] = median_of(levels[c], COUNT_OF(levels[c]));
        shot->floors[c] = quantile_of(levels[c], COUNT_OF(levels[c]), FLOOR_QUANTILE);
    }
}

static void find_panel(struct shots *shots)
{
    const struct geometry *geometry = &shots->setup->geometry;
    struct tft_shot *white = &shots->of[SHOT_WHITE];
    struct outline outline;
    struct view rough;
    shots->outline = outline_find(white->frame, geometry, &outline, &rough);
    if (shots->outline != OUTLINE_FOUND)
        return;
    white->blur_px = outline.blur_px;
    shots->mm_per_px =
        view_mm_per_px(&rough, (struct xy){geometry->active_mm.x / 2, geometry->active_mm.y / 2});
    shots->locked =
        !shots->setup->glance && !shots_too_coarse(shots) &&
        white->frame->channels == CHANNEL_COUNT &&
        outline.blur_px * shots->mm_per_px <= MOST_BLUR_SHARE * geometry->dot_pitch_mm.x &&
        lattice_lock(white->frame, geometry, &outline, &rough, &shots->lattice);
    shots->on_grid = shots->locked && shots->lattice.columns == geometry->columns &&
                     shots->lattice.rows == geometry->rows;
    if (!shots->on_grid)
        shots->lattice.view = rough;
}

/* False if the frame is too dark to follow, or has lost the panel. */
static bool follow_panel(const struct shots *shots, struct tft_shot *shot, enum channel lit,
                         struct view *view)
{
    const struct geometry *geometry = &shots->setup->geometry;
    if (shot->levels[lit] < LEAST_LIT_SHARE * shots->of[SHOT_WHITE].levels[lit])
        return false;
    struct outline outline;
    shot->lost = !outline_follow(shot->frame, geometry, view, &outline);
    if (shot->lost)
        return false;
    bool green = shot == &shots->of[SHOT_GREEN];
    shot->blur_px = green ? lattice_blur_px(shot->frame, geometry, view) : outline.blur_px;
    *view = lattice_follow(&shots->lattice, shot->frame, geometry, &outline, lit);
    return true;
}

static void map_frame(struct shots *shots, enum shot_kind kind)
{
    struct tft_shot *shot = &shots->of[kind];
    bool pure = kind >= SHOT_RED && kind <= SHOT_BLUE;
    enum channel lit = pure ? (enum channel)(kind - SHOT_RED) : CHANNEL_GREEN;
    struct view view = shots->lattice.view;
    if ((pure || kind == SHOT_GRAY) && !follow_panel(shots, shot, lit, &view))
        return;
    struct cells cells = cells_read(shot->frame, &shots->setup->geometry, &view);
    if (kind == SHOT_DATA_LINES) {
        shots->data_lines = cells;
        return;
    }
    enum state state = pure                 ? STATE_PURE
                       : kind == SHOT_WHITE ? STATE_WHITE
                       : kind == SHOT_GRAY  ? STATE_GRAY
                                            : STATE_BLACK;
    if (state == STATE_WHITE || state == STATE_GRAY)
        shots->light[state] = cells_mean(cells.light);
    for (enum channel c = 0; c < CHANNEL_COUNT; c++) {
        if (pure && c != lit)
            continue;
        const struct map *white = state == STATE_BLACK ? &shots->maps.of[STATE_WHITE][c] : NULL;
        shots->maps.of[state][c] = map_open(cells.light[c], white);
        cells.light[c] = NULL;
    }
    cells_clear(&cells);
}

static void work_on(struct shots *shots, enum shot_kind kind)
{
    const struct image *frame = shots->of[kind].frame, *white = shots->of[SHOT_WHITE].frame;
    if (shots->outline != OUTLINE_FOUND || kind == SHOT_BLACK_LONG)
        return;
    read_levels(shots, &shots->of[kind]);
    /* The grader refuses frames of several sizes, but only once they have all come. */
    if (shots->on_grid && frame->channels == CHANNEL_COUNT && frame->width == white->width &&
        frame->height == white->height)
        map_frame(shots, kind);
}

static void work_on_waiting(void *context, size_t index)
{
    struct shared_shots *shared = context;
    work_on(&shared->shots, shared->waiting[index]);
}

void shots_take(struct shots *shots, enum shot_kind kind, const struct image *frame,
                double exposure)
{
    struct shared_shots *shared = CONTAINER_OF(shots, struct shared_shots, shots);
    shots->of[kind] = (struct tft_shot){.frame = frame, .exposure = exposure};
    if (kind == SHOT_WHITE) {
        find_panel(shots);
        work_on(shots, kind);
    }
    pthread_mutex_lock(&shared->lock);
    bool wait = !shared->white_done && kind != SHOT_WHITE;
    if (wait)
        shared->waiting[shared->waiting_count++] = kind;
    shared->white_done = !wait;
    pthread_mutex_unlock(&shared->lock);
    if (kind == SHOT_WHITE)
        parallel_for(shared->waiting_count, work_on_waiting, shared);
    else if (!wait)
        work_on(shots, kind);
}
