#include "station/vision/dots/dots.h"

#include "station/vision/view/numeric.h"

#define SIDE 3 /* each dot is read at three by three places */
#define PROBES (SIDE * SIDE)
#define PROBE_SHARE 0.3 /* of a dot, from one to the next */
#define NEAR_DOTS 2
#define NEAR_QUANTILE 0.6 /* faulty dots have small steps, so sound ones lie above the median */
#define WHOLE_QUANTILE 0.75
#define DARKEST_SHARE 0.03f /* of the step: a darker ground is mostly noise and stray light */
#define SHADED_SHARE 0.5f
#define SPILLED_STEP 0.5f
#define SPILLED_OUTLINE 0.3
#define USUAL_SPREAD_MARGIN 1.5 /* a unit with more uneven dots gets no wider tolerance for it */
#define UPPER_QUANTILE 0.933
#define UPPER_SIGMAS 1.25 /* from NEAR_QUANTILE to there */
#define UNSTEADY_SHARE 0.08
#define BEYOND_STATES 1.3f /* times the bright state, or as far below the dark one */

/* "on" against "off", and the checkerboard that drives a dot against the one that does not. */
enum pair {
    PAIR_PLAIN,
    PAIR_CHECKER,
    PAIR_COUNT,
};

struct judging {
    const struct panel *panel;
    const struct thresholds *thresholds;
    struct dots *dots;
    struct plane *probes[PLAIN_COUNT];
    enum pair plainest;               /* PAIR_CHECKER where "off" or "on" is missing */
    struct plane *shares[PAIR_COUNT]; /* each dot's step, as a share of a sound one's there */
    float tolerance;
};

static struct plane *sample_probes(const struct panel *panel, const struct panel_frame *frame,
                                   float gain)
{
    struct xy step = xy_times(panel->layout.dot_mm, PROBE_SHARE);
    struct places across = panel_dot_places(panel, false, SIDE, step.x);
    struct places down = panel_dot_places(panel, true, SIDE, step.y);
    struct view view = panel_small_view(panel, frame);
    struct plane *probes = sample_plane(frame->light, &view, &across, &down);
    for (size_t i = 0; i < plane_size(probes); i++)
        probes->values[i] /= gain;
    free(down.items);
    free(across.items);
    return probes;
}

/* The bare glass shows how the exposure changed, unless it is all but black. */
static float gain_of(const struct panel *panel, const struct panel_frame *frame)
{
    float ground = panel_ground(panel, panel_any_frame(panel));
    float gain = panel_ground(panel, frame) / ground;
    return gain > 0 && ground > DARKEST_SHARE * plane_quantile(frame->light, 0.98) ? gain : 1;
}

static void sample_frames(struct judging *judging)
{
    const struct panel *panel = judging->panel;
    struct plane **probes = judging->probes;
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++) {
        if (!panel->frames[plain].image)
            continue;
        judging->dots->gains[plain] = gain_of(panel, &panel->frames[plain]);
        probes[plain] = sample_probes(panel, &panel->frames[plain], judging->dots->gains[plain]);
    }
    judging->plainest = probes[PLAIN_OFF] && probes[PLAIN_ON] ? PAIR_PLAIN : PAIR_CHECKER;
    /* The two checkerboards add up to "on" and "off". */
    for (enum plain plain = PLAIN_CHECKER; plain <= PLAIN_CHECKER_INV; plain++) {
        const struct plane *other = probes[PLAIN_ON - plain];
        if (probes[plain])
            continue;
        probes[plain] = plane_unset(other->width, other->height);
        for (size_t i = 0; i < plane_size(other); i++)
            probes[plain]->values[i] =
                probes[PLAIN_ON]->values[i] + probes[PLAIN_OFF]->values[i] - other->values[i];
    }
}

static float probe_light(const struct judging *judging, enum pair pair, bool driven, int x, int y,
                         int probe)
{
    enum plain plain = driven ? PLAIN_ON : PLAIN_OFF;
    if (pair == PAIR_CHECKER || judging->plainest == PAIR_CHECKER)
        plain = plain_drives(judging->panel, PLAIN_CHECKER, x, y) == driven ? PLAIN_CHECKER
                                                                            : PLAIN_CHECKER_INV;
    return plane_row(judging->probes[plain], SIDE * y + probe / SIDE)[SIDE * x + probe % SIDE];
}

static float probe_step(const struct judging *judging, enum pair pair, int x, int y, int probe)
{
    float step = probe_light(judging, pair, true, x, y, probe) -
                 probe_light(judging, pair, false, x, y, probe);
    return judging->panel->layout.negative ? step : -step;
}

/* The `rank`th greatest of a dot's steps; NaN if part of the dot is out of view. */
static float dot_step(const struct judging *judging, enum pair pair, int x, int y, int rank)
{
    float steps[PROBES], sum = 0;
    for (int i = 0; i < PROBES; i++)
        sum += steps[i] = probe_step(judging, pair, x, y, i);
    return isnan(sum) ? NAN : quantile_of(steps, PROBES, (PROBES - rank) / (PROBES - 1.0));
}

/*
 * A driver acts on all of a dot, while a shadow, a second image, a pinhole or a speck leaves some
 * part of it whole. So a dot's step is that of its best part.
 */
static struct plane *best_steps(const struct judging *judging, enum pair pair)
{
    struct plane *steps = plane_unset(judging->panel->columns, judging->panel->rows);
    for (int y = 0; y < steps->height; y++)
        for (int x = 0; x < steps->width; x++)
            plane_row(steps, y)[x] = dot_step(judging, pair, x, y, 2);
    return steps;
}

static struct plane *usual_light(const struct judging *judging, bool driven)
{
    struct plane *lights = plane_unset(judging->panel->columns, judging->panel->rows);
    for (int dot = 0; dot < (int)plane_size(lights); dot++) {
        float probes[PROBES];
        for (int i = 0; i < PROBES; i++)
            probes[i] = probe_light(judging, PAIR_PLAIN, driven, dot % lights->width,
                                    dot / lights->width, i);
        lights->values[dot] = known_quantile_of(probes, PROBES, 0.5);
    }
    return lights;
}

static float near_quantile(const struct plane *plane, int dot, int reach, double share)
{
    struct box box = {dot % plane->width - reach, dot / plane->width - reach, 2 * reach + 1,
                      2 * reach + 1};
    return plane_box_quantile(plane, box, share);
}

/* The step of the dots around, in light and against their undriven light. */
struct around {
    float step;
    float ratio;
};

/* Uneven light keeps the ratio, and glare keeps the step. A weak drive lowers both. */
static bool falls_short(struct around own, struct around other, double shortfall)
{
    return own.step < (1 - shortfall) * other.step && own.ratio < (1 - shortfall) * other.ratio;
}

/* That of the dots in the same place of the next tile; NaN beyond the display. */
static struct around in_next_tile(const struct plane *near, const struct plane *ratios, int dot,
                                  struct cell by)
{
    int x = dot % near->width + by.column, y = dot / near->width + by.row;
    if (x < 0 || y < 0 || x >= near->width || y >= near->height)
        return (struct around){NAN, NAN};
    return (struct around){plane_row(near, y)[x], plane_row(ratios, y)[x]};
}

/* A slope is sound. A dip between two tiles is not, nor is a plain fall from any one of them. */
static float step_by_tiles(const struct judging *judging, const struct plane *near,
                           const struct plane *ratios, int dot)
{
    struct cell tile = judging->panel->grid.dots;
    const struct cell ways[] = {{-tile.column, 0}, {tile.column, 0}, {0, -tile.row}, {0, tile.row}};
    struct around own = {near->values[dot], ratios->values[dot]}, next[COUNT_OF(ways)];
    for (size_t i = 0; i < COUNT_OF(ways); i++)
        next[i] = in_next_tile(near, ratios, dot, ways[i]);
    if (falls_short(own, next[0], judging->thresholds->weak_dot) &&
        falls_short(own, next[1], judging->thresholds->weak_dot))
        return fminf(next[0].step, next[1].step);
    for (size_t i = 0; i < COUNT_OF(ways); i++)
        if (falls_short(own, next[i], judging->thresholds->weak_dot_always))
            return next[i].step;
    return own.step;
}

/* That of the dots around each, unless those are themselves weak against the rest of the display.
 */
static struct plane *sound_steps(const struct judging *judging, const struct plane *steps)
{
    struct plane *near = plane_unset(steps->width, steps->height),
                 *ratios = plane_unset(near->width, near->height);
    struct around whole = {.step = plane_quantile(steps, WHOLE_QUANTILE)};
    for (int dot = 0; dot < (int)plane_size(near); dot++) {
        near->values[dot] = near_quantile(steps, dot, NEAR_DOTS, NEAR_QUANTILE);
        ratios->values[dot] =
            near->values[dot] / fmaxf(near_quantile(judging->dots->undriven, dot, NEAR_DOTS, 0.5),
                                      DARKEST_SHARE * whole.step);
    }
    /* Most of the display may be dead. */
    whole.step = fmaxf(whole.step, plane_quantile(near, 0.97) / 2);
    whole.ratio = fmaxf(plane_quantile(ratios, WHOLE_QUANTILE), plane_quantile(ratios, 0.97) / 2);
    struct plane *sound = plane_unset(near->width, near->height);
    for (int dot = 0; dot < (int)plane_size(near); dot++) {
        struct around own = {near->values[dot], ratios->values[dot]};
        bool dead = own.step < (1 - judging->thresholds->dead_dot) * whole.step;
        bool weak = dead || falls_short(own, whole, judging->thresholds->weak_region);
        sound->values[dot] = weak ? whole.step : step_by_tiles(judging, near, ratios, dot);
    }
    plane_free(ratios);
    plane_free(near);
    return sound;
}

/* The light of the nearest sound dots in one state. */
static float sound_light(const struct judging *judging, const struct plane *lights, int dot)
{
    float near[4 * PROBES];
    size_t count = 0;
    int x = dot % lights->width, y = dot / lights->width;
    for (int reach = 1; count < PROBES - 1 && reach < lights->width + lights->height; reach++) {
        for (int i = 0; i < PROBES; i++) {
            int column = x + (i % SIDE - 1) * reach, row = y + (i / SIDE - 1) * reach;
            int other = row * lights->width + column;
            if (column >= 0 && column < lights->width && row >= 0 && row < lights->height &&
                judging->shares[judging->plainest]->values[other] > 1 - judging->tolerance &&
                other != dot)
                near[count++] = lights->values[other];
        }
    }
    return count ? median_of(near, count) : lights->values[dot];
}

static enum dot_state state_of(const struct judging *judging, int dot, bool *lone)
{
    const struct dots *dots = judging->dots;
    float plain = judging->shares[PAIR_PLAIN]->values[dot],
          checker = judging->shares[PAIR_CHECKER]->values[dot];
    float least = 1 - judging->tolerance, dead = 1 - (float)judging->thresholds->dead_dot;
    if (isnan(plain + checker))
        return DOT_UNSEEN;
    if (plain > least && checker > least)
        return DOT_SOUND;
    /* No drive dims both of a dot's states. A shade over it does. */
    float undriven = sound_light(judging, dots->undriven, dot),
          darkest = DARKEST_SHARE * dots->step->values[dot];
    float shade = fmaxf((dots->undriven->values[dot] + darkest) / (undriven + darkest),
                        (dots->driven->values[dot] + darkest) /
                            (sound_light(judging, dots->driven, dot) + darkest));
    if (shade < SHADED_SHARE)
        return DOT_HIDDEN;
    least *= fminf(shade, 1);
    *lone = plain < least && checker > least;
    if (checker > least)
        return plain < dead ? DOT_WEAK : DOT_SOUND;
    /* Right while its neighbours are driven alike, and wrong while they are not. */
    if (plain > least)
        return checker < plain / 2 ? DOT_SHORTED : DOT_SOUND;
    int x = dot % dots->step->width, y = dot / dots->step->width;
    float step = dots->step->values[dot],
          held = fabsf(dots->undriven->values[dot] - undriven) / step;
    if (fminf(dot_step(judging, PAIR_PLAIN, x, y, PROBES / 2 + 2),
              dot_step(judging, PAIR_CHECKER, x, y, PROBES / 2 + 1)) > dead * step)
        return DOT_WEAK;
    return held < dead ? DOT_MISSING : held > 0.6f ? DOT_STUCK : DOT_WEAK;
}

/*
 * Gathers the faulty dots around the first of `group`. True if the fault runs over their outline
 * into the next dots, as a blot or a leak does and no drive can.
 */
static bool group_spills(const struct judging *judging, int *group, size_t *count, bool *visited)
{
    static const struct cell sides[] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};
    const struct panel *panel = judging->panel;
    double outline = 0, spilled = 0;
    for (size_t i = 0; i < *count; i++) {
        for (const struct cell *side = sides; side < sides + COUNT_OF(sides); side++) {
            int x = group[i] % panel->columns + side->column,
                y = group[i] / panel->columns + side->row;
            int next = y * panel->columns + x,
                facing = PROBES / 2 - side->column - SIDE * side->row;
            if (x < 0 || y < 0 || x >= panel->columns || y >= panel->rows)
                continue;
            if (!dot_is_faulty(judging->dots->states[next])) {
                spilled += probe_step(judging, PAIR_PLAIN, x, y, facing) <
                           SPILLED_STEP * judging->dots->step->values[next];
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
    size_t size = panel_dot_count(judging->panel);
    bool *visited = xcalloc(size, sizeof *visited);
    int *group = xcalloc(size, sizeof *group);
    for (int dot = 0; dot < (int)size; dot++) {
        if (visited[dot] || !dot_is_faulty(judging->dots->states[dot]))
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

/*
 * A short leaves every dot somewhere between its two states. A glint, a shadow or a passing speck
 * in a checkerboard takes some dot nearby beyond them.
 */
static bool is_disturbed(const struct judging *judging, int dot)
{
    const struct dots *dots = judging->dots;
    int columns = dots->step->width;
    struct box near = box_within((struct box){dot % columns - 1, dot / columns - 1, 3, 3}, columns,
                                 dots->step->height);
    for (int i = 0; i < near.width * near.height; i++) {
        int x = near.left + i % near.width, y = near.top + i / near.width, at = y * columns + x;
        float darkest = DARKEST_SHARE * dots->step->values[at];
        float low = fminf(dots->undriven->values[at], dots->driven->values[at]) + darkest;
        float high = fmaxf(dots->undriven->values[at], dots->driven->values[at]) + darkest;
        for (enum plain plain = PLAIN_CHECKER; plain <= PLAIN_CHECKER_INV; plain++) {
            float light =
                darkest + plane_box_quantile(judging->probes[plain],
                                             (struct box){SIDE * x, SIDE * y, SIDE, SIDE}, 0.5);
            if (light > BEYOND_STATES * high || light * BEYOND_STATES < low)
                return true;
        }
    }
    return false;
}

static void weigh_steps(struct judging *judging)
{
    for (enum pair pair = 0; pair < PAIR_COUNT; pair++) {
        struct plane *shares = judging->shares[pair] = best_steps(judging, pair);
        struct plane *sound = sound_steps(judging, shares);
        for (size_t i = 0; i < plane_size(shares); i++)
            shares->values[i] /= sound->values[i];
        if (pair == PAIR_PLAIN)
            judging->dots->step = sound;
        else
            plane_free(sound);
    }
    /* The upper side alone, which faulty dots do not widen. */
    const struct plane *shares = judging->shares[PAIR_CHECKER];
    const struct thresholds *thresholds = judging->thresholds;
    judging->dots->spread = fmax(plane_quantile(shares, UPPER_QUANTILE) - 1, 0) / UPPER_SIGMAS;
    const struct usual_glass *usual = judging->panel->setup->usual;
    double spread = usual ? fmin(judging->dots->spread, USUAL_SPREAD_MARGIN * usual->dot_spread)
                          : judging->dots->spread;
    judging->tolerance = (float)fmax(
        fmin(thresholds->dot_sigmas * spread, thresholds->weak_dot_always), thresholds->weak_dot);
}

struct dots *dots_judge(const struct panel *panel)
{
    struct dots *dots = xcalloc(1, sizeof *dots);
    struct judging judging = {.panel = panel, .thresholds = panel->setup->thresholds, .dots = dots};
    sample_frames(&judging);
    dots->undriven = usual_light(&judging, false);
    dots->driven = usual_light(&judging, true);
    weigh_steps(&judging);
    size_t count = panel_dot_count(panel), lone_count = 0, shorted = 0, disturbed = 0;
    dots->states = xcalloc(count, sizeof *dots->states);
    for (size_t dot = 0; dot < count; dot++) {
        bool lone = false;
        dots->states[dot] = state_of(&judging, (int)dot, &lone);
        lone_count += lone;
        if (dots->states[dot] == DOT_SHORTED) {
            shorted++;
            disturbed += is_disturbed(&judging, (int)dot);
        }
    }
    dots->unsteady = (double)lone_count > UNSTEADY_SHARE * (double)count || 2 * disturbed > shorted;
    excuse_blots(&judging);
    for (size_t dot = 0; dot < count; dot++)
        if (dots->states[dot] == DOT_SOUND)
            dots->step->values[dot] *= fmaxf(judging.shares[PAIR_PLAIN]->values[dot], SHADED_SHARE);
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++)
        plane_free(judging.probes[plain]);
    for (enum pair pair = 0; pair < PAIR_COUNT; pair++)
        plane_free(judging.shares[pair]);
    return dots;
}

void dots_free(struct dots *dots)
{
    if (!dots)
        return;
    plane_free(dots->undriven);
    plane_free(dots->driven);
    plane_free(dots->step);
    free(dots->states);
    free(dots);
}

struct plane *dots_read(const struct dots *dots, const struct panel *panel,
                        const struct image *image)
{
    struct panel_frame frame = panel_frame_open(image, &panel->setup->geometry, panel->mix);
    struct plane *probes = sample_probes(panel, &frame, gain_of(panel, &frame));
    struct plane *drives = plane_unset(panel->columns, panel->rows);
    for (int dot = 0; dot < (int)plane_size(drives); dot++) {
        struct box box = {SIDE * (dot % panel->columns), SIDE * (dot / panel->columns), SIDE, SIDE};
        float low = dots->undriven->values[dot], swing = dots->driven->values[dot] - low;
        /* A spot or a pinhole may cover most of a dot that is otherwise sound. */
        bool tells =
            dots->states[dot] == DOT_SOUND && fabsf(swing) > SPILLED_STEP * dots->step->values[dot];
        drives->values[dot] = tells ? (plane_box_quantile(probes, box, 0.5) - low) / swing : NAN;
    }
    plane_free(probes);
    panel_frame_close(&frame);
    return drives;
}
