#include "station/vision/character/dots.h"

#include "base/parallel.h"
#include "station/vision/numeric.h"

/* How far from its state a dot may be, as a share of the way to the other. */
#define LEAST_TOLERANCE 0.25f
#define MOST_TOLERANCE 0.4f
#define TOLERANCE_SIGMAS 6.0f
#define DEAD_ERROR 0.75f
#define EVEN_RANGE 0.2f /* a driver acts alike on all of a dot; a stain does not */

#define PROBE_SHARE 0.66
#define PROBES 9
#define SPILL_SHARE 1.45 /* just inside the next dot */
#define SPILLED_DRIVE 0.4f
#define SPILLED_OUTLINE 0.24
#define SHADED_SHARE 0.7f
#define UNSTEADY_SHARE 0.08

struct judging {
    const struct panel *panel;
    struct dots *dots;
    float tolerance;
};

/* A dot's light in its darker state, against its ground; and in `sound`, a sound dot's. */
static float darker_state(const struct judging *judging, int x, int y, float *sound)
{
    const struct panel *panel = judging->panel;
    bool negative = panel->layout.negative;
    const struct dot_levels *levels = judging->dots->levels[negative ? PLAIN_OFF : PLAIN_ON];
    if (!levels)
        return *sound = 1;
    *sound = (negative ? levels->undriven : levels->driven)[panel_cell_of(panel, x, y)];
    return levels->light[y * panel->columns + x] / levels->ground[y * panel->columns + x];
}

/* No drive makes a dot darker than both the ground and a sound dot's darker state. */
static bool is_shaded(const struct judging *judging, int x, int y)
{
    float sound, seen = darker_state(judging, x, y, &sound);
    return seen < SHADED_SHARE * fminf(sound, 1);
}

/* How far a light is from the state that the pattern asks of the dot, toward the other. */
static float error_of(const struct judging *judging, enum plain plain, int x, int y, float light)
{
    bool driven = plain_drives(plain, x, y);
    /* A shade over the dot dims its bright state as much, and is no fault of the drive. */
    if (driven == judging->panel->layout.negative) {
        float sound, seen = darker_state(judging, x, y, &sound);
        light /= (float)clamp(seen / sound, SHADED_SHARE, 1);
    }
    float drive = dot_levels_drive(judging->dots->levels[plain], judging->panel, x, y, light);
    return driven ? 1 - drive : drive;
}

static float centre_light(const struct judging *judging, enum plain plain, int x, int y)
{
    return judging->dots->levels[plain]->light[y * judging->panel->columns + x];
}

static float tolerance_of(const struct judging *judging)
{
    const struct panel *panel = judging->panel;
    float *errors = xcalloc(panel_dot_count(panel), sizeof *errors);
    enum plain plain = judging->dots->levels[PLAIN_CHECKER] ? PLAIN_CHECKER : PLAIN_CHECKER_INV;
    size_t count = 0;
    /* Neighbours in like states, so that a fault of a whole region adds nothing to the spread. */
    for (int y = 1; y < panel->rows; y++) {
        for (int x = 1; x < panel->columns; x++) {
            if (x % GLYPH_WIDTH && y % GLYPH_HEIGHT && plain_drives(plain, x, y))
                errors[count++] =
                    fabsf(error_of(judging, plain, x, y, centre_light(judging, plain, x, y)) -
                          error_of(judging, plain, x - 1, y - 1,
                                   centre_light(judging, plain, x - 1, y - 1)));
        }
    }
    float sigma = known_quantile_of(errors, count, 0.5);
    free(errors);
    return fminf(fmaxf(TOLERANCE_SIGMAS * sigma, LEAST_TOLERANCE), MOST_TOLERANCE);
}

/* The dot's error in one frame; 0 if some part of it is right, or it is not wrong evenly. */
static float whole_error(const struct judging *judging, enum plain plain, int x, int y)
{
    const struct dot_levels *levels = judging->dots->levels[plain];
    if (!levels ||
        !(error_of(judging, plain, x, y, centre_light(judging, plain, x, y)) > judging->tolerance))
        return 0;
    float errors[PROBES];
    for (int i = 0; i < PROBES; i++) {
        int column = i % 3 - 1, row = i / 3 - 1;
        struct xy shares = {column * PROBE_SHARE, row * PROBE_SHARE};
        float error =
            error_of(judging, plain, x, y, dot_levels_probe(levels, judging->panel, x, y, shares));
        errors[i] = isnan(error) ? 0 : error;
    }
    float best = quantile_of(errors, PROBES, 1.0 / (PROBES - 1));
    float usual = median_of(errors, PROBES);
    return best > judging->tolerance / 2 && usual > judging->tolerance && usual - best < EVEN_RANGE
               ? usual
               : 0;
}

static enum dot_state state_of(const struct judging *judging, int x, int y, bool *lone)
{
    float errors[PLAIN_COUNT], driven = 1, undriven = 1;
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++) {
        errors[plain] = whole_error(judging, plain, x, y);
        if (!judging->dots->levels[plain])
            continue;
        if (isnan(error_of(judging, plain, x, y, centre_light(judging, plain, x, y))))
            return DOT_UNSEEN;
        float *least = plain_drives(plain, x, y) ? &driven : &undriven;
        *least = fminf(*least, errors[plain]);
    }
    bool checkers_fail = errors[PLAIN_CHECKER] > 0 || errors[PLAIN_CHECKER_INV] > 0;
    bool plains_fail = errors[PLAIN_OFF] > 0 || errors[PLAIN_ON] > 0;
    if (!checkers_fail && !plains_fail)
        return DOT_SOUND;
    if (is_shaded(judging, x, y))
        return DOT_HIDDEN;
    *lone = !checkers_fail;
    if (driven > DEAD_ERROR)
        return DOT_MISSING;
    if (undriven > DEAD_ERROR)
        return DOT_STUCK;
    /* Right while its neighbours are driven alike, and wrong while they are not. */
    return plains_fail || driven > 0 || undriven > 0 ? DOT_WEAK : DOT_SHORTED;
}

static bool shows_undriven(const struct judging *judging, int x, int y)
{
    const struct panel *panel = judging->panel;
    return x >= 0 && y >= 0 && x < panel->columns && y < panel->rows &&
           dot_is_faulty(judging->dots->states[y * panel->columns + x]) &&
           error_of(judging, PLAIN_OFF, x, y, centre_light(judging, PLAIN_OFF, x, y)) >
               judging->tolerance;
}

/*
 * Gathers the dots that show in "off" around the first of `group`. True if what they show runs over
 * their outline, as a blot or a leak does and no drive can.
 */
static bool group_spills(const struct judging *judging, int *group, size_t *count, bool *visited)
{
    static const int steps[4][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};
    const struct panel *panel = judging->panel;
    const struct dot_levels *off = judging->dots->levels[PLAIN_OFF];
    double outline = 0, spilled = 0;
    for (size_t i = 0; i < *count; i++) {
        int x = group[i] % panel->columns, y = group[i] / panel->columns;
        float drive = dot_levels_drive(off, panel, x, y, off->light[group[i]]);
        for (int side = 0; side < 4; side++) {
            int next_x = x + steps[side][0], next_y = y + steps[side][1];
            int next = next_y * panel->columns + next_x;
            if (!shows_undriven(judging, next_x, next_y)) {
                struct xy shares = {steps[side][0] * SPILL_SHARE, steps[side][1] * SPILL_SHARE};
                float light = dot_levels_probe(off, panel, x, y, shares);
                spilled += dot_levels_drive(off, panel, x, y, light) > SPILLED_DRIVE * drive;
                outline++;
            } else if (!visited[next]) {
                visited[next] = true;
                group[(*count)++] = next;
            }
        }
    }
    return spilled > SPILLED_OUTLINE * outline;
}

static void excuse_blots(const struct judging *judging)
{
    const struct panel *panel = judging->panel;
    bool *visited = xcalloc(panel_dot_count(panel), sizeof *visited);
    int *group = xcalloc(panel_dot_count(panel), sizeof *group);
    for (int dot = 0; dot < (int)panel_dot_count(panel); dot++) {
        if (visited[dot] || !shows_undriven(judging, dot % panel->columns, dot / panel->columns))
            continue;
        size_t count = 1;
        group[0] = dot;
        visited[dot] = true;
        if (group_spills(judging, group, &count, visited))
            for (size_t i = 0; i < count; i++)
                judging->dots->states[group[i]] = DOT_HIDDEN;
    }
    free(group);
    free(visited);
}

static void sample_frame(void *context, size_t index)
{
    const struct judging *judging = context;
    const struct image *image = judging->panel->frames[index].image;
    if (!image)
        return;
    judging->dots->levels[index] = dot_levels_sample(judging->panel, image);
    dot_levels_learn(judging->dots->levels[index], judging->panel, (enum plain)index);
}

struct dots *dots_judge(const struct panel *panel)
{
    struct dots *dots = xcalloc(1, sizeof *dots);
    struct judging judging = {.panel = panel, .dots = dots};
    parallel_for(PLAIN_COUNT, sample_frame, &judging);
    struct dot_levels **levels = dots->levels;
    const struct dot_levels *checker =
        levels[PLAIN_CHECKER] ? levels[PLAIN_CHECKER] : levels[PLAIN_CHECKER_INV];
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++)
        if (levels[plain])
            dot_levels_borrow(levels[plain], panel, checker);
    judging.tolerance = tolerance_of(&judging);
    dots->states = xcalloc(panel_dot_count(panel), sizeof *dots->states);
    double lone_count = 0;
    for (int y = 0; y < panel->rows; y++) {
        for (int x = 0; x < panel->columns; x++) {
            bool lone = false;
            dots->states[y * panel->columns + x] = state_of(&judging, x, y, &lone);
            lone_count += lone;
        }
    }
    dots->unsteady = lone_count > UNSTEADY_SHARE * (double)panel_dot_count(panel);
    if (levels[PLAIN_OFF])
        excuse_blots(&judging);
    return dots;
}

void dots_free(struct dots *dots)
{
    if (!dots)
        return;
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++)
        dot_levels_free(dots->levels[plain]);
    free(dots->states);
    free(dots);
}

struct cell_light dots_cell_light(const struct dots *dots, const struct panel *panel,
                                  enum plain plain, int cell)
{
    const struct dot_levels *levels = dots->levels[plain];
    float grounds[GLYPH_WIDTH * GLYPH_HEIGHT], steps[COUNT_OF(grounds)];
    for (int i = 0; i < GLYPH_WIDTH * GLYPH_HEIGHT; i++) {
        int dot = panel_first_dot(panel, cell) + i / GLYPH_WIDTH * panel->columns + i % GLYPH_WIDTH;
        grounds[i] = levels->ground[dot];
        steps[i] = dots->states[dot] == DOT_SOUND ? levels->light[dot] - grounds[i] : NAN;
    }
    return (struct cell_light){known_quantile_of(grounds, COUNT_OF(grounds), 0.5),
                               known_quantile_of(steps, COUNT_OF(steps), 0.5)};
}

void dots_keep_gross_faults(struct dots *dots, const struct panel *panel)
{
    for (size_t i = 0; i < panel_dot_count(panel); i++)
        if (dots->states[i] == DOT_WEAK || dots->states[i] == DOT_SHORTED)
            dots->states[i] = DOT_SOUND;
}
