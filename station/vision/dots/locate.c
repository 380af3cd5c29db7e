#include "station/vision/dots/locate.h"

#include "station/vision/dots/blank.h"
#include "station/vision/dots/checker.h"
#include "station/vision/dots/edges.h"
#include "station/vision/dots/identity.h"
#include "station/vision/dots/quality.h"
#include "station/vision/view/numeric.h"

#define LEAST_LIGHT 1e-4f

#define DIM_SHARE 0.1f
#define WORKING_SIGNAL 0.3f

static bool find_in(struct panel *panel, const struct plane *first, const struct plane *second,
                    int shrink, struct checkerboard *found)
{
    if (!checkerboard_find(first, second, &panel->setup->geometry, found))
        return false;
    const struct image *image = panel_any_frame(panel)->image;
    panel->grid = found->grid;
    panel->grid.view = view_scaled(&found->grid.view, shrink, image->width, image->height);
    panel_follow_grid(panel, found->signal->width, found->signal->height);
    return true;
}

static bool find_in_pair(struct panel *panel, enum plain a, enum plain b,
                         struct checkerboard *found)
{
    const struct panel_frame *first = &panel->frames[a], *second = &panel->frames[b];
    return first->image && second->image &&
           find_in(panel, first->light, second->light, first->shrink, found);
}

/* For a display that is much smaller in its frames than it should be, or much larger. */
static bool find_at_shrink(struct panel *panel, int shrink, struct checkerboard *found)
{
    const struct panel_frame *frames = &panel->frames[PLAIN_CHECKER];
    if (!frames[0].image || !frames[1].image || shrink == frames->shrink ||
        shrink > frames->image->height)
        return false;
    struct plane *planes[2];
    for (int i = 0; i < 2; i++) {
        struct image *small = image_shrunk(frames[i].image, shrink);
        planes[i] = plane_of_luma(small, panel->mix);
        image_free(small);
    }
    bool ok = find_in(panel, planes[0], planes[1], shrink, found);
    plane_free(planes[0]);
    plane_free(planes[1]);
    return ok;
}

/* With one checkerboard missing: the two add up to "on" and "off". */
static bool find_in_lone_checker(struct panel *panel, struct checkerboard *found)
{
    const struct panel_frame *frames = panel->frames;
    bool inverse = frames[PLAIN_CHECKER_INV].image;
    if (inverse == (frames[PLAIN_CHECKER].image != NULL) || !frames[PLAIN_ON].image ||
        !frames[PLAIN_OFF].image)
        return false;
    const struct plane *seen = frames[inverse ? PLAIN_CHECKER_INV : PLAIN_CHECKER].light;
    struct plane *other = plane_new(seen->width, seen->height);
    for (size_t i = 0; i < plane_size(seen); i++)
        other->values[i] = fmaxf(frames[PLAIN_ON].light->values[i] +
                                     frames[PLAIN_OFF].light->values[i] - seen->values[i],
                                 0);
    bool ok = find_in(panel, inverse ? other : seen, inverse ? seen : other,
                      frames[PLAIN_ON].shrink, found);
    plane_free(other);
    return ok;
}

static bool find_checkerboard(struct panel *panel, struct checkerboard *found)
{
    int shrink = panel_any_frame(panel)->shrink;
    if (find_in_pair(panel, PLAIN_CHECKER, PLAIN_CHECKER_INV, found) ||
        find_in_lone_checker(panel, found) || find_at_shrink(panel, (shrink + 3) / 4, found) ||
        find_at_shrink(panel, 3 * shrink, found))
        return true;
    /* The checkerboards may be there under other names. */
    for (enum plain a = PLAIN_OFF; a < PLAIN_COUNT; a++)
        for (enum plain b = a + 1; b < PLAIN_COUNT; b++)
            if ((a != PLAIN_CHECKER || b != PLAIN_CHECKER_INV) && find_in_pair(panel, a, b, found))
                return true;
    return false;
}

/* How far the working dots, even and odd, stand out from the ground. */
static void stand_out(const struct panel *panel, const struct panel_frame *frame,
                      const struct plane *signal, float dim, float contrasts[2])
{
    struct places across = panel_dot_places(panel, false, 1, 0),
                  down = panel_dot_places(panel, true, 1, 0);
    struct view view = panel_small_view(panel, frame);
    float ground = panel_ground(panel, frame);
    for (int odd = 0; odd < 2; odd++) {
        struct plane *lights = sample_plane(frame->light, &view, &across, &down);
        for (int dot = 0; dot < (int)plane_size(lights); dot++)
            if (!(fabsf(signal->values[dot]) > WORKING_SIGNAL) ||
                plain_drives(panel, PLAIN_CHECKER_INV, dot % panel->columns,
                             dot / panel->columns) != odd)
                lights->values[dot] = NAN;
        float light = plane_quantile(lights, 0.5);
        contrasts[odd] = (light - ground) / (ground + dim);
        plane_free(lights);
    }
    free(down.items);
    free(across.items);
}

/* Which pattern each frame shows, counting from the first dot that works. Gives the polarity. */
static bool read_patterns(const struct panel *panel, const struct plane *signal,
                          int shown[PLAIN_COUNT])
{
    float contrasts[PLAIN_COUNT][2] = {{0}}, least = INFINITY, most = -INFINITY, dim = LEAST_LIGHT;
    /* A display with its own light has no ground to measure against. */
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++)
        if (panel->frames[plain].image)
            dim = fmaxf(dim, DIM_SHARE * plane_quantile(panel->frames[plain].light, 0.98));
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++) {
        if (!panel->frames[plain].image)
            continue;
        stand_out(panel, &panel->frames[plain], signal, dim, contrasts[plain]);
        least = fminf(least, fminf(contrasts[plain][0], contrasts[plain][1]));
        most = fmaxf(most, fmaxf(contrasts[plain][0], contrasts[plain][1]));
    }
    bool negative = most > -least;
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++) {
        shown[plain] = 0;
        for (int odd = 0; odd < 2; odd++)
            shown[plain] |= ((contrasts[plain][odd] > (least + most) / 2) == negative) << odd;
    }
    return negative;
}

/* Whether each frame shows its own pattern. */
static bool check_patterns(const struct panel *panel, const struct plane *signal,
                           struct seen_display *seen, struct grading *grading)
{
    int shown[PLAIN_COUNT];
    seen->negative = read_patterns(panel, signal, shown);
    /* In one large cell, the first dot that works may be an odd one. */
    const struct geometry *drawn = &panel->setup->geometry;
    enum plain checker = panel->frames[PLAIN_CHECKER].image ? PLAIN_CHECKER : PLAIN_CHECKER_INV;
    seen->starts_odd =
        shown[checker] == (int)(PLAIN_ON - checker) &&
        ((panel->grid.dots.column != drawn->cell_columns &&
          panel->columns != geometry_dot_columns(drawn)) ||
         (panel->grid.dots.row != drawn->cell_rows && panel->rows != geometry_dot_rows(drawn)));
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++) {
        bool flipped = seen->starts_odd && (plain == PLAIN_CHECKER || plain == PLAIN_CHECKER_INV);
        if (panel->frames[plain].image &&
            shown[plain] != (int)(flipped ? PLAIN_ON - plain : plain)) {
            panel_not_done(
                grading,
                "the frame '%s' shows the pattern '%s': name each frame after its "
                "pattern, take it once that has settled, and keep the unit still and upright",
                plain_names[plain], plain_names[shown[plain]]);
            return false;
        }
    }
    return true;
}

static bool accept(struct panel *panel, const struct plane *signal, struct grading *grading)
{
    struct seen_display seen;
    if (!quality_is_steady(panel, grading) || !check_patterns(panel, signal, &seen, grading))
        return false;
    panel->layout.negative = seen.negative;
    quality_choose_mix(panel);
    if (!identity_settle(panel, seen, grading))
        return false;
    if (!panel->setup->glance)
        edges_measure(panel);
    return true;
}

bool panel_find_display(struct panel *panel, struct grading *grading)
{
    struct checkerboard found;
    if (blank_is_washed_out(panel) || !find_checkerboard(panel, &found)) {
        blank_explain(panel, grading);
        return false;
    }
    bool accepted = accept(panel, found.signal, grading);
    plane_free(found.signal);
    return accepted;
}
