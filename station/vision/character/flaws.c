#include "station/vision/character/flaws.h"

#include "base/text.h"
#include "station/vision/character/mottling.h"
#include "station/vision/character/quality.h"
#include "station/vision/marks.h"
#include "station/vision/numeric.h"

#define OPAQUE 0.95 /* of the light through the glass that a dark speck takes */
#define LEAST_OFF_DEPARTURE 0.07
#define LEAST_ON_DEPARTURE 0.3 /* shadows and bloom stay below this */
#define LEAST_SPOT_MM 0.04
#define LEAST_LINE_MM 0.01
#define LEAST_DISPLAY_SPOT_MM 0.06
#define DEEPEST_CONTRAST 20.0f /* against a darker ground, no dark speck shows */
#define PLAIN_GHOST 0.06f
#define GHOST_MARGIN 1.7
#define MOST_GHOST_SHARE 0.6
#define MURA_CONTRAST 0.5
#define MURA_LEAST_MM 0.35
#define STAIN_CONTRAST 0.3 /* so faint and so wide, it is mura however sharp its edge */
#define STAIN_LEAST_MM 0.7
#define AT_EDGE_MM 0.15
#define MOST_HIDDEN_MM 1.5
#define LINE_MARGIN 1.25 /* times the width that never counts: what must be sure to be found */
#define GROSS_BLURS 7.0
#define GROSS_SPOTS 2.0 /* times the size that never counts */
#define SHAKE_MM 0.1
#define SAME_MARK_SHARE 0.4
#define ALONG_DOTS_DEG 5
#define MOST_ALONG_DOTS 10
#define EDGE_PLAY_MM 0.03       /* an edge that is out of place by less is no flaw */
#define REACHES_EDGE_SHARE 0.53 /* of a mark's width, from its centre */
#define SHADE_LEAST_MM 0.15
#define MOST_LISTED 60

/* The usual light of the display, at the exposure of "off". */
struct two_states {
    float dark;
    float bright;
};

struct inspection {
    const struct panel *panel;
    struct window window;
    const struct ground *ground;
    struct departures departures;
    struct marks off;
    struct marks on;
    double gross_mm; /* in poor frames, the least size that is reported; else 0 */
};

static double size_of(const struct mark *mark)
{
    return (mark->length_mm + mark->width_mm) / 2;
}

/* Soft patches are mura's to size, and the bezel's shadow is nobody's fault. */
static bool is_flaw(const struct inspection *inspection, const struct mark *mark)
{
    bool broad = mark->contrast < STAIN_CONTRAST && mark->width_mm > STAIN_LEAST_MM;
    if (broad || (mark->soft && mark->contrast < MURA_CONTRAST && mark->width_mm > MURA_LEAST_MM))
        return false;
    double depth = fmax(window_depth(&inspection->window, mark->ends_mm[0]),
                        window_depth(&inspection->window, mark->ends_mm[1]));
    if (mark->contrast < MURA_CONTRAST && mark->soft)
        depth -= mark->width_mm;
    bool gross =
        !mark->line && mark->contrast > MURA_CONTRAST && mark->width_mm >= inspection->gross_mm;
    return depth > (mark->line || mark->soft ? AT_EDGE_MM : 0) &&
           (gross || inspection->gross_mm == 0);
}

static bool box_holds(struct box box, struct xy px, double margin_px)
{
    return px.x >= box.left - margin_px && px.x < box.left + box.width + margin_px &&
           px.y >= box.top - margin_px && px.y < box.top + box.height + margin_px;
}

/* The most that "off" departs near a pixel, as a mean of 3 x 3 and toward the mark's own side. */
static double off_departure_near(const struct inspection *inspection, struct xy px, int reach,
                                 bool bright)
{
    const struct departures *departures = &inspection->departures;
    double most = 0;
    for (int y = -reach; y <= reach; y++) {
        for (int x = -reach; x <= reach; x++) {
            double sum = 0;
            for (int n = 0; n < 9; n++) {
                int across = x + n % 3 - 1, down = y + n / 3 - 1;
                sum += plane_sample(departures->off, px.x + across - departures->box.left,
                                    px.y + down - departures->box.top);
            }
            most = fmax(most, (bright ? sum : -sum) / 9);
        }
    }
    return most;
}

static bool lie_together(const struct inspection *inspection, const struct mark *always,
                         const struct mark *driven)
{
    struct xy px = view_to_px(&inspection->panel->view, driven->centre_mm);
    int shake_px = (int)ceil(SHAKE_MM / inspection->panel->mm_per_px);
    /* A slanting line's box holds much else, but a bent line's centre may lie beside it. */
    return always->bright == driven->bright && box_holds(always->box, px, shake_px) &&
           (!always->line || driven->line ||
            off_departure_near(inspection, px, shake_px, always->bright) >
                LEAST_OFF_DEPARTURE / SAME_MARK_SHARE);
}

/* Where undriven dots show faintly, so do their flaws: as faintly, beside the same in "on". */
static bool is_ghost_of_flaw(const struct inspection *inspection, const struct mark *mark)
{
    int column, row;
    panel_nearest_dot(inspection->panel, mark->centre_mm, &column, &row);
    double ghost = inspection->ground->ghosts[panel_cell_of(inspection->panel, column, row)];
    double most = fmin(GHOST_MARGIN * fabs(ghost) / (1 + fmin(ghost, 0)), MOST_GHOST_SHARE);
    for (size_t i = 0; i < inspection->on.count; i++)
        if (mark->strength_mm2 < most * inspection->on.items[i].strength_mm2 &&
            lie_together(inspection, mark, &inspection->on.items[i]))
            return true;
    return false;
}

/* Whether a mark of "on" is only one that is always there, seen again. */
static bool seen_in_off(const struct inspection *inspection, const struct mark *mark)
{
    for (size_t i = 0; i < inspection->off.count; i++)
        if (lie_together(inspection, &inspection->off.items[i], mark))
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
    int column, row;
    panel_nearest_dot(panel, mark->centre_mm, &column, &row);
    struct xy centre = geometry_dot_centre(layout, column, row);
    struct xy aside = {mark->centre_mm.x - centre.x, mark->centre_mm.y - centre.y};
    struct xy inside = {layout->dot_mm.x / 2 - fabs(aside.x), layout->dot_mm.y / 2 - fabs(aside.y)};
    bool across = inside.x < inside.y, driven = mark->bright == layout->negative;
    double depth = fmin(inside.x, inside.y);
    if (mark->line && runs_along_dots(mark) && mark->width_mm < EDGE_PLAY_MM &&
        fabs(depth) < 2 * EDGE_PLAY_MM)
        return;
    int next = across ? column % GLYPH_WIDTH + (aside.x > 0 ? 1 : -1)
                      : row % GLYPH_HEIGHT + (aside.y > 0 ? 1 : -1);
    bool inner = next >= 0 && next < (across ? GLYPH_WIDTH : GLYPH_HEIGHT);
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

static void report_marks(struct inspection *inspection, struct findings *findings)
{
    size_t kept = 0;
    for (size_t i = 0; i < inspection->off.count; i++)
        if (!is_ghost_of_flaw(inspection, &inspection->off.items[i]))
            inspection->off.items[kept++] = inspection->off.items[i];
    inspection->off.count = kept;
    for (size_t i = 0; i < inspection->off.count; i++) {
        const struct mark *mark = &inspection->off.items[i];
        if (is_flaw(inspection, mark))
            mark_report(mark, mark->line ? FINDING_LINE : FINDING_SPOT, plain_names[PLAIN_OFF],
                        findings);
    }
    size_t most = findings->count + (inspection->gross_mm > 0 ? 0 : MOST_LISTED);
    for (size_t i = 0; i < inspection->on.count && findings->count < most; i++) {
        const struct mark *mark = &inspection->on.items[i];
        /* The gaps between dots give a soft patch sharp edges, so here it is known by its
         * faintness. */
        bool shade = mark->contrast < MURA_CONTRAST && mark->width_mm > SHADE_LEAST_MM;
        if (is_flaw(inspection, mark) && !shade && size_of(mark) >= LEAST_DISPLAY_SPOT_MM &&
            !seen_in_off(inspection, mark))
            report_display_flaw(inspection->panel, mark, findings);
    }
}

static void search(struct inspection *inspection, struct two_states light, double blur_px)
{
    const struct panel *panel = inspection->panel;
    struct mark_search off = {
        .departure = inspection->departures.off,
        .left = inspection->departures.box.left,
        .top = inspection->departures.box.top,
        .view = &panel->view,
        .blur_px = blur_px,
        .full_dark = 1,
        .full_bright = 1,
        .least_departure = LEAST_OFF_DEPARTURE,
        .least_spot_mm = LEAST_SPOT_MM,
        .least_line_mm = LEAST_LINE_MM,
    };
    struct mark_search on = off;
    on.departure = inspection->departures.on;
    on.least_departure = LEAST_ON_DEPARTURE;
    off.full_dark = OPAQUE;
    if (panel->layout.negative) {
        /* A leak of full contrast is as bright as a driven dot. */
        off.full_bright = fmax(fminf(light.bright / light.dark, DEEPEST_CONTRAST) - 1, 1);
        if (light.bright > DEEPEST_CONTRAST * light.dark)
            off.full_dark = 0;
    }
    inspection->off = marks_find(&off);
    inspection->on = marks_find(&on);
}

/*
 * Matter lies anyhow; many lines along the dots are the dots themselves, unlike the
 * expected ones.
 */
static bool follows_the_dots(const struct inspection *inspection, const struct marks *marks)
{
    size_t count = 0;
    for (size_t i = 0; i < marks->count; i++) {
        const struct mark *mark = &marks->items[i];
        count += mark->line && runs_along_dots(mark) &&
                 panel_in_a_cell(inspection->panel, mark->centre_mm, 0);
    }
    return count > MOST_ALONG_DOTS;
}

/* Whether everything that counts was sure to be found. */
static bool was_thorough(const struct inspection *inspection, struct grading *grading)
{
    const struct grader_setup *setup = inspection->panel->setup;
    const struct marks *off = &inspection->off, *on = &inspection->on;
    if (inspection->window.cropped)
        grading_not_done(grading, CHECK_SPOTS,
                         "part of the viewing area is beyond the frames: centre the unit, or move "
                         "the camera back");
    if (inspection->window.hidden_mm > MOST_HIDDEN_MM)
        grading_not_done(grading, CHECK_SPOTS,
                         "%.1f mm of the viewing area's edge is hidden: clear the view, and check "
                         "the bezel and the module's geometry",
                         inspection->window.hidden_mm);
    if (off->sure_spot_mm > fmax(setup->negligible_spot_mm, 2 * LEAST_SPOT_MM) ||
        off->sure_line_mm > LINE_MARGIN * fmax(setup->negligible_line_mm, 2 * LEAST_LINE_MM)) {
        grading_not_done(grading, CHECK_SPOTS,
                         "the frames are too noisy to show the smallest spots and lines that "
                         "count: lengthen the exposure and lower the gain");
        return false;
    }
    if (follows_the_dots(inspection, off) || follows_the_dots(inspection, on)) {
        grading_not_done(grading, CHECK_SPOTS,
                         "the dots' outlines differ from frame to frame: let each pattern settle, "
                         "keep the unit still, and light it from behind alone");
        return false;
    }
    if (off->crowded || on->crowded) {
        grading_not_done(grading, CHECK_SPOTS,
                         "the glass seems covered in marks: peel off any film, wipe it and the "
                         "lens, keep it still, and take the frames again");
        return false;
    }
    return true;
}

/* The edges in "off", where undriven dots show enough for a shift between frames to matter. */
static struct cell_edges *ghost_edges(const struct panel *panel, const struct dots *dots,
                                      const struct ground *ground, const struct cell_edges *driven)
{
    for (size_t cell = 0; cell < panel_cell_count(panel); cell++)
        if (fabsf(ground->ghosts[cell]) > PLAIN_GHOST)
            return edges_follow(panel, dots, PLAIN_OFF, driven);
    return NULL;
}

static struct two_states usual_states(const struct panel *panel, const struct dots *dots)
{
    size_t cells = panel_cell_count(panel);
    float *offs = xcalloc(2 * cells, sizeof *offs), *ons = offs + cells;
    for (int cell = 0; cell < (int)cells; cell++) {
        struct cell_light off = dots_cell_light(dots, panel, PLAIN_OFF, cell);
        struct cell_light on = dots_cell_light(dots, panel, PLAIN_ON, cell);
        offs[cell] = off.ground;
        ons[cell] = off.ground * (1 + on.step / on.ground);
    }
    float off = known_quantile_of(offs, cells, 0.5), on = known_quantile_of(ons, cells, 0.5);
    free(offs);
    return (struct two_states){fminf(off, on), fmaxf(off, on)};
}

void flaws_inspect(const struct panel *panel, const struct dots *dots,
                   const struct cell_edges *edges, bool overexposed, struct grading *grading)
{
    struct sharpness sharpness = sharpness_of(panel, edges);
    struct two_states light = usual_states(panel, dots);
    grading->blur_px = sharpness.usual_mm / panel->mm_per_px;
    bool good_frames = quality_fine_enough(panel, grading) &&
                       quality_sharp_enough(panel, sharpness, grading) && !overexposed;
    struct inspection inspection = {.panel = panel,
                                    .window = window_find(panel, sharpness.worst_mm)};
    struct ground *ground = ground_measure(panel, dots, &inspection.window, light.bright);
    inspection.ground = ground;
    struct cell_edges *off_edges = ghost_edges(panel, dots, ground, edges);
    struct expectation expectation = {panel,
                                      dots,
                                      &inspection.window,
                                      ground,
                                      off_edges ? off_edges : edges,
                                      edges,
                                      light.bright / DEEPEST_CONTRAST};
    inspection.departures = departures_draw(&expectation);
    search(&inspection, light, grading->blur_px);
    good_frames &= was_thorough(&inspection, grading);
    if (!good_frames)
        inspection.gross_mm = fmax(GROSS_BLURS * fmax(sharpness.worst_mm, panel->mm_per_px),
                                   GROSS_SPOTS * panel->setup->negligible_spot_mm);
    report_marks(&inspection, &grading->findings);
    if (good_frames)
        mottling_report(&expectation, &inspection.departures, &grading->findings);
    grading_measured(grading, CHECK_SPOTS);
    free(inspection.off.items);
    free(inspection.on.items);
    departures_free(&inspection.departures);
    free(off_edges);
    ground_free(ground);
}
