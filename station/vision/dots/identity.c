#include "station/vision/dots/identity.h"

#include "base/text/text.h"
#include "station/vision/dots/blank.h"
#include "station/vision/dots/edges.h"
#include "station/vision/dots/quality.h"
#include "station/vision/view/numeric.h"

#define OUTLINE_STATIONS 9
#define OUTLINE_OFFSET_MM 1.2 /* either side of the viewing area's edge, for whole cells */
#define UNLIT_SHARE 0.35
#define LEAST_LIGHT 1e-4f
#define MOST_TILT 0.0011 /* change of scale for each mm: a camera at 20 degrees, from 300 mm */

static void describe_count(const struct panel *panel, char *out, size_t size)
{
    const struct geometry *drawn = &panel->setup->geometry;
    if (drawn->columns * drawn->rows > 1)
        text_format(out, size, "%d x %d characters", panel->columns / drawn->cell_columns,
                    panel->rows / drawn->cell_rows);
    else
        text_format(out, size, "%d x %d dots", panel->columns, panel->rows);
}

/* Adds the finding if the frames are beyond doubt, and else says what is wrong with them. */
static bool blame(struct panel *panel, enum finding_kind kind, const char *detail,
                  struct grading *grading)
{
    if (!panel->setup->glance) {
        edges_measure(panel);
        if (!quality_shows_dots(panel, grading))
            return false;
    }
    findings_add(&grading->findings, kind, "%s", detail);
    bool other = kind == FINDING_WRONG_MODULE;
    grading_measured(grading, other ? CHECK_IDENTITY : CHECK_PICTURE);
    panel_not_done(grading,
                   other ? "the unit is another module" : "too little of the display works");
    return false;
}

static bool blame_count(struct panel *panel, struct grading *grading)
{
    const struct geometry *drawn = &panel->setup->geometry;
    bool cells = drawn->columns * drawn->rows > 1;
    char detail[96];
    describe_count(panel, detail, sizeof detail);
    TEXT_APPEND(detail, ", not %d x %d", cells ? drawn->columns : drawn->cell_columns,
                cells ? drawn->rows : drawn->cell_rows);
    return blame(panel, FINDING_WRONG_MODULE, detail, grading);
}

/* The median light along one side of the viewing area, `inward_mm` inside it. NaN if unseen. */
static float light_along(const struct panel *panel, struct xy origin, int side, double inward_mm)
{
    const struct panel_frame *frame = panel_any_frame(panel);
    struct view view = panel_small_view(panel, frame);
    struct xy size = panel->layout.view_mm;
    float samples[OUTLINE_STATIONS];
    for (int i = 0; i < OUTLINE_STATIONS; i++) {
        double share = (i + 1.0) / (OUTLINE_STATIONS + 1);
        struct xy at =
            side < 2 ? (struct xy){side ? size.x - inward_mm : inward_mm, share * size.y}
                     : (struct xy){share * size.x, side == 3 ? size.y - inward_mm : inward_mm};
        at = xy_moved(origin, at, 1);
        struct xy px = view_to_px(&view, at);
        samples[i] = view_holds(&view, at) ? plane_sample(frame->light, px.x, px.y) : NAN;
    }
    return known_quantile_of(samples, OUTLINE_STATIONS, 0.5);
}

struct placing {
    struct cell dead; /* dots before the first that works */
    double score;
    bool cropped;
    bool unlit;
};

/* How well the lit window fits, were the working dots placed so. */
static struct placing try_placing(const struct panel *panel, struct cell dead, double offset_mm)
{
    const struct geometry *layout = &panel->layout;
    struct placing placing = {.dead = dead};
    struct xy moved = xy_minus(geometry_dot_centre(layout, dead.column, dead.row),
                               geometry_dot_centre(layout, 0, 0));
    struct xy origin = xy_minus(geometry_view_origin(layout), moved);
    float dimmest = INFINITY, brightest = 0, middle = panel_ground(panel, panel_any_frame(panel));
    for (int side = 0; side < 4; side++) {
        float inside = light_along(panel, origin, side, offset_mm);
        float outside = light_along(panel, origin, side, -offset_mm);
        float step = fabsf(inside - outside) / (inside + outside + LEAST_LIGHT);
        placing.score += isnan(step) ? 0 : step;
        placing.cropped |= isnan(inside);
        dimmest = fminf(dimmest, inside);
        brightest = fmaxf(brightest, inside);
    }
    /* The glow beside the LEDs must not make the other sides seem unlit. */
    placing.unlit = dimmest < UNLIT_SHARE * fminf(brightest, middle);
    return placing;
}

static struct placing best_placing(const struct panel *panel, bool starts_odd)
{
    const struct geometry *drawn = &panel->setup->geometry;
    struct cell unit = panel->grid.dots;
    unit = (struct cell){unit.column == drawn->cell_columns ? unit.column : 1,
                         unit.row == drawn->cell_rows ? unit.row : 1};
    double offset_mm = fmin(OUTLINE_OFFSET_MM, unit.column * drawn->dot_pitch_mm.x);
    struct placing best = {.score = -1};
    for (int y = 0; y <= geometry_dot_rows(drawn) - panel->rows; y += unit.row) {
        for (int x = 0; x <= geometry_dot_columns(drawn) - panel->columns; x += unit.column) {
            if (plain_drives(panel, PLAIN_CHECKER_INV, x, y) != starts_odd)
                continue;
            struct placing placing = try_placing(panel, (struct cell){x, y}, offset_mm);
            best = placing.score > best.score ? placing : best;
        }
    }
    return best;
}

/* The pixels of the dots that work, and of `margin_mm` around them. */
static struct box working_box(const struct panel *panel, struct xy margin_mm)
{
    struct xy last = geometry_dot_centre(&panel->layout, panel->columns - 1, panel->rows - 1);
    return view_box(&panel->view, xy_times(margin_mm, -1), xy_moved(last, margin_mm, 2));
}

/* Fewer dots work than the module has: the lit window tells dead ones from a smaller module. */
static bool place_dots(struct panel *panel, bool starts_odd, struct grading *grading)
{
    const struct geometry *drawn = &panel->setup->geometry;
    struct placing best = best_placing(panel, starts_odd);
    if (best.unlit)
        return blame_count(panel, grading);
    if (!best.cropped) {
        panel->grid.middle.x += (double)best.dead.column / panel->grid.dots.column;
        panel->grid.middle.y += (double)best.dead.row / panel->grid.dots.row;
        panel_follow_grid(panel, geometry_dot_columns(drawn), geometry_dot_rows(drawn));
        return true;
    }
    char count[64], detail[96];
    describe_count(panel, count, sizeof count);
    struct xy tile = xy_each(grid_pitch(&panel->grid), panel->layout.dot_pitch_mm);
    struct box box = working_box(panel, (struct xy){tile.x, tile.y / 2});
    struct box seen = box_within(box, panel->view.width, panel->view.height);
    if (seen.width == box.width && seen.height == box.height) {
        TEXT_FORMAT(detail, "only %s work", count);
        return blame(panel, FINDING_MISSING_CHARACTER, detail, grading);
    }
    panel_not_done(
        grading,
        "only %s are in the frames: move the camera back until they hold the whole viewing area",
        count);
    return false;
}

/* Pixels are square, so a dot's shape in them is its shape on the glass, unless the camera leans.
 */
static bool check_proportions(struct panel *panel, bool whole, struct grading *grading)
{
    const struct geometry *drawn = &panel->setup->geometry;
    struct axes axes =
        grid_axes(&panel->grid, (struct cell){panel->grid.columns / 2, panel->grid.rows / 2});
    double aspect = xy_length(axes.down) / xy_length(axes.across);
    double drawn_aspect = drawn->dot_pitch_mm.y / drawn->dot_pitch_mm.x;
    if (fabs(log(aspect / drawn_aspect)) < panel->setup->thresholds->dot_shape)
        return true;
    if (!whole)
        return blame_count(panel, grading);
    /* Only the exact view shows a lean. */
    if (!panel->setup->glance)
        edges_measure(panel);
    const struct view *view = &panel->view;
    if (hypot(view->keystone.x / view->reach_mm.x, view->keystone.y / view->reach_mm.y) >
        MOST_TILT) {
        panel_not_done(grading,
                       "the display is seen at an angle: set the camera square to the glass");
        return false;
    }
    char detail[96];
    TEXT_FORMAT(detail, "dots %.2f times as tall as wide, not %.2f", aspect, drawn_aspect);
    return blame(panel, FINDING_WRONG_MODULE, detail, grading);
}

bool identity_settle(struct panel *panel, struct seen_display seen, struct grading *grading)
{
    const struct geometry *drawn = &panel->setup->geometry;
    int columns = geometry_dot_columns(drawn), rows = geometry_dot_rows(drawn);
    bool whole = panel->columns == columns && panel->rows == rows;
    /* Before a count is held against the unit, nothing must be seen to work beyond it. */
    if (!whole && !blank_outside(panel, working_box(panel, panel->layout.dot_pitch_mm))) {
        panel_not_done(grading, "only part of the checkerboard can be made out: focus, shade the "
                                "glass from reflections, and keep the unit still");
        return false;
    }
    if (panel->columns > columns || panel->rows > rows)
        return blame_count(panel, grading);
    if (seen.negative != drawn->negative)
        return blame(panel, FINDING_WRONG_MODULE,
                     seen.negative ? "bright dots on a dark ground, not the reverse"
                                   : "dark dots on a bright ground, not the reverse",
                     grading);
    return check_proportions(panel, whole, grading) &&
           (whole || place_dots(panel, seen.starts_odd, grading));
}
