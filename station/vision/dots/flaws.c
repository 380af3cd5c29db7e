#include "station/vision/dots/flaws.h"

#include "base/parallel.h"
#include "base/text/text.h"
#include "station/vision/dots/mottling.h"
#include "station/vision/dots/quality.h"
#include "station/vision/dots/repeat.h"
#include "station/vision/dots/thorough.h"
#include "station/vision/view/numeric.h"

#define OPAQUE 0.95 /* of the light through the glass that a dark speck takes */
#define MURA_CONTRAST 0.5
#define MURA_LEAST_MM 0.35
#define STAIN_CONTRAST 0.3 /* so faint and so wide, it is mura however sharp its edge */
#define STAIN_LEAST_MM 0.7
#define AT_EDGE_MM 0.15
#define GROSS_BLURS 7.0
#define GROSS_SPOTS 2.0 /* times the size that never counts */
#define SHAKE_MM 0.1
#define TINT_MARGIN 1.7
#define MATTER_SHARE 0.6 /* of its depth in "on", which matter has in "off" too */
#define LONGER_SHARE 1.3
#define ALONG_DOTS_DEG 5
#define EDGE_PLAY_MM 0.04       /* an edge that is out of place by less is no flaw */
#define REACHES_EDGE_SHARE 0.53 /* of a mark's width, from its centre */
#define SHADE_LEAST_MM 0.15
#define MOST_LISTED 60

enum state {
    OFF,
    ON,
    STATE_COUNT,
};

struct inspection {
    const struct panel *panel;
    const struct thresholds *thresholds;
    struct upright upright;
    struct ground ground;
    struct mark_search searches[STATE_COUNT];
    struct marks marks[STATE_COUNT];
    double gross_mm; /* in poor frames, the least size that is reported; else 0 */
};

/* Soft or faint patches are mura's to size. */
static bool is_shade(const struct inspection *inspection, const struct mark *mark, enum state state)
{
    const struct mark_search *search = &inspection->searches[state];
    double change = mark->contrast * (mark->bright ? search->full_bright : search->full_dark);
    return change < inspection->thresholds->mark_contrast ||
           (mark->contrast < STAIN_CONTRAST && mark->width_mm > STAIN_LEAST_MM) ||
           (mark->soft && mark->contrast < MURA_CONTRAST && mark->width_mm > MURA_LEAST_MM) ||
           (mark->soft && mark->bright &&
            mottling_is_edge_glow(inspection->panel, mark->centre_mm));
}

/* The bezel's shadow and its reflection are nobody's fault. */
static bool is_of_the_bezel(const struct window *window, const struct mark *mark)
{
    if (mark->contrast < MURA_CONTRAST)
        return window_depth(window, mark->centre_mm) < mark->width_mm + AT_EDGE_MM;
    double depth =
        fmax(window_depth(window, mark->ends_mm[0]), window_depth(window, mark->ends_mm[1]));
    depth = fmax(depth, window_depth(window, mark->middle_mm));
    return depth < (mark->line || mark->soft ? AT_EDGE_MM : 0);
}

static bool is_flaw(const struct inspection *inspection, const struct mark *mark, enum state state)
{
    /* A mark that is too small to count can still make a crowd, so it must be plain to see. */
    const struct grader_setup *setup = inspection->panel->setup;
    bool negligible = mark->line
                          ? mark->width_mm <= setup->negligible_line_mm
                          : mark->length_mm + mark->width_mm <= 2 * setup->negligible_spot_mm;
    if (state == OFF && negligible && mark->prominence < inspection->thresholds->speck_clearness)
        return false;
    bool gross =
        !mark->line && mark->contrast > MURA_CONTRAST && mark->width_mm >= inspection->gross_mm;
    return (gross || inspection->gross_mm == 0) && !is_shade(inspection, mark, state) &&
           !is_of_the_bezel(&inspection->upright.window, mark);
}

/* The most that a state departs one way near a mark, as a mean of three by three samples. */
static double depth_near(const struct inspection *inspection, enum state state,
                         const struct mark *mark, bool bright)
{
    const struct plane *map = inspection->searches[state].departure;
    struct xy px = view_to_px(&inspection->upright.view, mark->middle_mm);
    int reach = (int)ceil(SHAKE_MM / inspection->upright.step_mm);
    double most = 0;
    for (int y = -reach; y <= reach; y++) {
        for (int x = -reach; x <= reach; x++) {
            double sum = 0;
            for (int n = 0; n < 9; n++) {
                int across = x + n % 3 - 1, down = y + n / 3 - 1;
                sum += plane_sample(map, px.x + across, px.y + down);
            }
            most = fmax(most, (bright ? sum : -sum) / 9);
        }
    }
    return most;
}

/* Where undriven dots show faintly, so do their pinholes. */
static bool is_trace_of_flaw(const struct inspection *inspection, const struct mark *mark)
{
    double tint = inspection->ground.tint, own = depth_near(inspection, OFF, mark, mark->bright);
    bool as_dots = mark->bright == (tint > 0);
    return own < TINT_MARGIN * fabs(tint) / (1 + fmin(tint, 0)) &&
           own < MATTER_SHARE * depth_near(inspection, ON, mark,
                                           as_dots == inspection->panel->layout.negative);
}

static double distance_to(const struct mark *mark, struct xy mm)
{
    struct xy along = xy_minus(mark->ends_mm[1], mark->ends_mm[0]),
              from = xy_minus(mm, mark->ends_mm[0]);
    double share =
        mark->line ? clamp(xy_dot(from, along) / fmax(xy_dot(along, along), 1e-9), 0, 1) : 0;
    /* A bent line strays from its chord by as much as it is longer than that. */
    double stray = mark->line
                       ? sqrt(fmax(mark->length_mm * mark->length_mm - xy_dot(along, along), 0))
                       : mark->length_mm;
    return xy_length(xy_moved(from, along, -share)) - fmax(stray, mark->width_mm) / 2;
}

/* Whether `part` is `whole`, or a piece of it, as the other state shows it. */
static bool is_part_of(const struct mark *part, const struct mark *whole)
{
    return part->bright == whole->bright && distance_to(whole, part->middle_mm) < SHAKE_MM;
}

static bool lies_on_a_dot(const struct panel *panel, const struct mark *mark)
{
    struct xy mm = mark->centre_mm;
    struct xy aside =
        xy_minus(mm, geometry_dot_centre(&panel->layout, panel_nearest(panel, false, mm.x),
                                         panel_nearest(panel, true, mm.y)));
    return 2 * fabs(aside.x) + mark->length_mm < panel->dot_mm.x &&
           2 * fabs(aside.y) + mark->length_mm < panel->dot_mm.y;
}

/*
 * Lit dots may show matter better than a dark ground does: a line whole where the ground has only
 * pieces, or a spot against less texture.
 */
static bool is_seen_better_in_on(const struct inspection *inspection, const struct mark *mark)
{
    const struct marks *on = &inspection->marks[ON];
    bool clearer = inspection->panel->layout.negative && !mark->bright &&
                   on->texture < inspection->marks[OFF].texture;
    for (const struct mark *other = on->items; other < on->items + on->count; other++) {
        bool better = other->line ? other->length_mm > LONGER_SHARE * mark->length_mm + SHAKE_MM &&
                                        mark->width_mm < 2 * other->width_mm + EDGE_PLAY_MM
                                  : clearer && lies_on_a_dot(inspection->panel, other) &&
                                        mark->length_mm < 2 * other->length_mm;
        if (better && is_part_of(mark, other))
            return true;
    }
    return false;
}

static bool is_seen_in_off(const struct inspection *inspection, const struct mark *mark)
{
    for (size_t i = 0; i < inspection->marks[OFF].count; i++)
        if (is_part_of(mark, &inspection->marks[OFF].items[i]))
            return true;
    return false;
}

static bool runs_along_dots(const struct mark *mark)
{
    return fabs(remainder(mark->angle_deg, 90)) < ALONG_DOTS_DEG;
}

/* A flaw of the driven picture, by where it lies on its dot and which state it shows. */
static void report_display_flaw(const struct panel *panel, const struct mark *mark,
                                struct findings *findings)
{
    const struct geometry *layout = &panel->layout;
    int column = panel_nearest(panel, false, mark->centre_mm.x),
        row = panel_nearest(panel, true, mark->centre_mm.y);
    struct xy aside = xy_minus(mark->centre_mm, geometry_dot_centre(layout, column, row));
    struct xy inside = {panel->dot_mm.x / 2 - fabs(aside.x), panel->dot_mm.y / 2 - fabs(aside.y)};
    bool across = inside.x < inside.y, driven = mark->bright == layout->negative;
    double depth = fmin(inside.x, inside.y);
    if (mark->line && runs_along_dots(mark) && mark->width_mm < EDGE_PLAY_MM &&
        fabs(depth) < 2 * EDGE_PLAY_MM)
        return;

    int next = across ? column % layout->cell_columns + (aside.x > 0 ? 1 : -1)
                      : row % layout->cell_rows + (aside.y > 0 ? 1 : -1);
    bool inner = next >= 0 && next < (across ? layout->cell_columns : layout->cell_rows);
    enum finding_kind kind = FINDING_DISPLAY_SPOT;
    const char *name = !driven && depth > 0 ? "pinhole in" : "spot at";
    if (driven && inner && depth < mark->width_mm / 2 && (!mark->line || runs_along_dots(mark))) {
        kind = FINDING_TOUCHING_DOTS;
        name = "bridge from";
    } else if (mark->line && mark->length_mm > layout->dot_pitch_mm.y) {
        kind = FINDING_LINE;
        name = "line, display only, at";
    } else if (fabs(depth) < REACHES_EDGE_SHARE * mark->width_mm && driven == (depth < 0)) {
        kind = FINDING_DEFORMED_DOT;
        name = driven ? "bulge on" : "notch in";
    }
    struct finding *finding = mark_report(mark, kind, plain_names[PLAIN_ON], findings);
    TEXT_APPEND(finding->detail, " %s dot %d,%d", name, column, row);
}

static void report_matter(const struct mark *mark, enum plain plain, struct findings *findings)
{
    mark_report(mark, mark->line ? FINDING_LINE : FINDING_SPOT, plain_names[plain], findings);
}

static void report_marks(struct inspection *inspection, struct findings *findings)
{
    struct marks *off = &inspection->marks[OFF], *on = &inspection->marks[ON];
    size_t kept = 0;
    for (size_t i = 0; i < off->count; i++)
        if (!is_trace_of_flaw(inspection, &off->items[i]) &&
            !is_seen_better_in_on(inspection, &off->items[i]))
            off->items[kept++] = off->items[i];
    off->count = kept;
    for (size_t i = 0; i < off->count; i++)
        if (is_flaw(inspection, &off->items[i], OFF))
            report_matter(&off->items[i], PLAIN_OFF, findings);

    size_t most = findings->count + (inspection->gross_mm > 0 ? 0 : MOST_LISTED);
    for (size_t i = 0; i < on->count && findings->count < most; i++) {
        const struct mark *mark = &on->items[i];
        /* The gaps between dots give a soft patch sharp edges, so here it is known by its
         * faintness. */
        bool shade = mark->contrast < MURA_CONTRAST && mark->width_mm > SHADE_LEAST_MM;
        if (!is_flaw(inspection, mark, ON) || shade || is_seen_in_off(inspection, mark))
            continue;
        if (depth_near(inspection, OFF, mark, mark->bright) >
            MATTER_SHARE * depth_near(inspection, ON, mark, mark->bright))
            report_matter(mark, PLAIN_ON, findings);
        else if ((mark->length_mm + mark->width_mm) / 2 >=
                 inspection->thresholds->smallest_display_flaw_mm)
            report_display_flaw(inspection->panel, mark, findings);
    }
}

static void find_marks(void *context, size_t state)
{
    struct inspection *inspection = context;
    inspection->marks[state] = marks_find(&inspection->searches[state]);
}

static void search(struct inspection *inspection, const struct plane *on, float contrast)
{
    const struct thresholds *thresholds = inspection->thresholds;
    struct mark_search *searches = inspection->searches;
    searches[OFF] = searches[ON] = (struct mark_search){
        .departure = on,
        .view = &inspection->upright.view,
        .blur_px = inspection->panel->blur_mm / inspection->upright.step_mm,
        .full_dark = 1,
        .full_bright = 1,
        .sigmas = thresholds->mark_sigmas,
        .least_departure = thresholds->display_flaw_depth,
        .least_spot_mm = thresholds->smallest_spot_mm,
        .least_line_mm = thresholds->thinnest_line_mm,
    };
    searches[OFF].departure = inspection->ground.departure;
    searches[OFF].least_departure = thresholds->mark_depth;
    searches[OFF].full_dark = OPAQUE;
    if (inspection->panel->layout.negative) {
        /* A leak of full contrast is as bright as a driven dot. */
        searches[OFF].full_bright = fmax(fminf(contrast, GROUND_DEEPEST_CONTRAST) - 1, 1);
        searches[OFF].full_dark = contrast > GROUND_DEEPEST_CONTRAST ? 0 : OPAQUE;
    }
    parallel_for(STATE_COUNT, find_marks, inspection);
}

void flaws_inspect(const struct panel *panel, const struct dots *dots, bool trusted,
                   struct grading *grading)
{
    trusted &= quality_shows_spots(panel, grading);
    float undriven = plane_quantile(dots->undriven, 0.5), step = plane_quantile(dots->step, 0.5);
    float bright = panel->layout.negative ? undriven + step : undriven;
    struct inspection inspection = {panel, panel->setup->thresholds,
                                    .upright = upright_open(panel, dots)};
    inspection.ground = ground_measure(&inspection.upright, bright);
    struct plane *on = repeat_departure(&inspection.upright, &inspection.ground);
    search(&inspection, on, bright / plane_quantile(inspection.ground.light, 0.5));

    trusted &= thorough_check(&inspection.upright, &inspection.ground, inspection.marks, grading);
    if (!trusted)
        inspection.gross_mm = fmax(GROSS_BLURS * fmax(panel->worst_blur_mm, panel->mm_per_px),
                                   GROSS_SPOTS * panel->setup->negligible_spot_mm);
    report_marks(&inspection, &grading->findings);
    if (trusted)
        mottling_report(&inspection.upright, &inspection.ground, grading);
    grading_measured(grading, CHECK_SPOTS);

    for (enum state state = 0; state < STATE_COUNT; state++)
        free(inspection.marks[state].items);
    plane_free(on);
    ground_clear(&inspection.ground);
    upright_close(&inspection.upright);
}
