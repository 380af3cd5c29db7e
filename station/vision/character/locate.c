#include "station/vision/character/locate.h"

#include "station/vision/character/blank.h"
#include "station/vision/character/lattice.h"
#include "station/vision/numeric.h"

#define PROPORTION_TOLERANCE 0.08
#define OUTLINE_STATIONS 9
#define OUTLINE_OFFSET_MM 1.2 /* either side of the viewing area's edge */
#define UNLIT_SHARE 0.35
#define LEAST_LIGHT 1e-4f
#define LEAST_PX_A_DOT 3.5
#define SHOWING_SAMPLES 400

static bool fit_planes(const struct panel *panel, const struct plane *first,
                       const struct plane *second, int shrink, struct lattice *lattice)
{
    const struct image *image = panel_any_frame(panel)->image;
    const struct geometry *geometry = &panel->setup->geometry;
    struct blobs blobs = blobs_between(first, second, shrink);
    bool fits =
        lattice_fit(lattice, &blobs, geometry, geometry->negative, image->width, image->height);
    free(blobs.items);
    return fits;
}

static bool fit_pair(const struct panel *panel, enum plain a, enum plain b, struct lattice *lattice)
{
    const struct plain_frame *first = &panel->frames[a], *second = &panel->frames[b];
    return first->image && second->image &&
           fit_planes(panel, first->small, second->small, first->shrink, lattice);
}

/* For a display that is small in its frames. */
static bool fit_closer(const struct panel *panel, struct lattice *lattice)
{
    const struct plain_frame *a = &panel->frames[PLAIN_CHECKER], *b = a + 1;
    bool fits = false;
    for (int shrink = a->shrink / 2; a->image && b->image && shrink > 0 && !fits; shrink /= 2) {
        struct plane *first = luma_of_image(a->image, LUMA_BT601, shrink);
        struct plane *second = luma_of_image(b->image, LUMA_BT601, shrink);
        fits = fit_planes(panel, first, second, shrink, lattice);
        plane_free(second);
        plane_free(first);
    }
    return fits;
}

/* With one checkerboard missing: the two add up to "on" and "off". */
static bool fit_lone_checker(const struct panel *panel, struct lattice *lattice)
{
    const struct plain_frame *frames = panel->frames;
    bool inverse = frames[PLAIN_CHECKER_INV].image;
    if (inverse == (frames[PLAIN_CHECKER].image != NULL) || !frames[PLAIN_ON].image ||
        !frames[PLAIN_OFF].image)
        return false;
    const struct plane *seen = frames[inverse ? PLAIN_CHECKER_INV : PLAIN_CHECKER].small;
    struct plane *other = plane_new(seen->width, seen->height);
    for (int i = 0; i < seen->width * seen->height; i++)
        other->values[i] = fmaxf(frames[PLAIN_ON].small->values[i] +
                                     frames[PLAIN_OFF].small->values[i] - seen->values[i],
                                 0);
    bool fits = fit_planes(panel, inverse ? other : seen, inverse ? seen : other,
                           frames[PLAIN_ON].shrink, lattice);
    plane_free(other);
    return fits;
}

static bool find_lattice(const struct panel *panel, struct lattice *lattice)
{
    if (fit_pair(panel, PLAIN_CHECKER, PLAIN_CHECKER_INV, lattice) ||
        fit_lone_checker(panel, lattice))
        return true;
    /* The checkerboards may be there under other names. */
    for (enum plain a = PLAIN_OFF; a < PLAIN_COUNT; a++)
        for (enum plain b = a + 1; b < PLAIN_COUNT; b++)
            if ((a != PLAIN_CHECKER || b != PLAIN_CHECKER_INV) && fit_pair(panel, a, b, lattice))
                return true;
    return fit_closer(panel, lattice);
}

/* How far the working dots, even and odd, stand out from the ground beside their cells. */
static void stand_out(const struct plain_frame *frame, const struct lattice *lattice,
                      float contrasts[2])
{
    const struct geometry *layout = &lattice->layout;
    double beside = (layout->cell_pitch_mm.x - (GLYPH_WIDTH - 1) * layout->dot_pitch_mm.x) / 2;
    float sums[2] = {0}, counts[2] = {0};
    size_t step = (lattice->count / SHOWING_SAMPLES + 1) | 1;
    for (size_t i = 0; i < lattice->count; i += step) {
        const struct lattice_dot *dot = &lattice->items[i];
        struct xy gap =
            geometry_dot_centre(layout, dot->column / GLYPH_WIDTH * GLYPH_WIDTH, dot->row);
        gap.x -= beside;
        struct xy centre = geometry_dot_centre(layout, dot->column, dot->row);
        float level = small_light(frame, &lattice->view, centre);
        float ground = small_light(frame, &lattice->view, gap);
        int odd = plain_drives(PLAIN_CHECKER_INV, dot->column, dot->row);
        if (!isnan(level + ground)) {
            sums[odd] += (level - ground) / (level + ground + LEAST_LIGHT);
            counts[odd]++;
        }
    }
    for (int odd = 0; odd < 2; odd++)
        contrasts[odd] = sums[odd] / counts[odd];
}

/* Whether each frame shows its own pattern. Sets `negative` to the polarity seen. */
static bool frames_show_their_patterns(const struct panel *panel, const struct lattice *lattice,
                                       bool *negative, struct grading *grading)
{
    float contrasts[PLAIN_COUNT][2] = {{0}}, least = INFINITY, most = -INFINITY;
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++) {
        if (!panel->frames[plain].image)
            continue;
        stand_out(&panel->frames[plain], lattice, contrasts[plain]);
        least = fminf(least, fminf(contrasts[plain][0], contrasts[plain][1]));
        most = fmaxf(most, fmaxf(contrasts[plain][0], contrasts[plain][1]));
    }
    *negative = most > -least;
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++) {
        int shown = 0;
        for (int odd = 0; odd < 2; odd++)
            shown |= ((contrasts[plain][odd] > (least + most) / 2) == *negative) << odd;
        if (panel->frames[plain].image && shown != (int)plain) {
            panel_not_done(
                grading,
                "the frame '%s' shows the pattern '%s': name each frame after its "
                "pattern, take it once that has settled, and keep the unit still and upright",
                plain_names[plain], plain_names[shown]);
            return false;
        }
    }
    return true;
}

/* Pixels are square, so a cell's shape in them is its shape on the glass. */
static bool has_proportions(const struct geometry *drawn, const struct lattice *lattice,
                            double *aspect)
{
    const struct geometry *seen = &lattice->layout;
    struct xy at =
        geometry_dot_centre(seen, geometry_dot_columns(seen) / 2, geometry_dot_rows(seen) / 2);
    struct xy from = view_to_px(&lattice->view, at);
    struct xy right = view_to_px(&lattice->view, (struct xy){at.x + seen->dot_pitch_mm.x, at.y});
    struct xy below = view_to_px(&lattice->view, (struct xy){at.x, at.y + seen->dot_pitch_mm.y});
    *aspect = hypot(below.x - from.x, below.y - from.y) / hypot(right.x - from.x, right.y - from.y);
    return fabs(log(*aspect * drawn->dot_pitch_mm.x / drawn->dot_pitch_mm.y)) <
           PROPORTION_TOLERANCE;
}

static bool is_the_module(const struct geometry *drawn, const struct lattice *lattice,
                          bool negative, struct findings *findings)
{
    const struct geometry *seen = &lattice->layout;
    double aspect;
    bool in_proportion = has_proportions(drawn, lattice, &aspect);
    if (seen->columns > drawn->columns || seen->rows > drawn->rows ||
        (!in_proportion && (seen->columns != drawn->columns || seen->rows != drawn->rows)))
        findings_add(findings, FINDING_WRONG_MODULE, "%d x %d characters, not %d x %d",
                     seen->columns, seen->rows, drawn->columns, drawn->rows);
    else if (negative != drawn->negative)
        findings_add(findings, FINDING_WRONG_MODULE, "%s dots on a %s ground, not the reverse",
                     negative ? "bright" : "dark", negative ? "dark" : "bright");
    else if (!in_proportion)
        findings_add(findings, FINDING_WRONG_MODULE, "dots %.2f times as tall as wide, not %.2f",
                     aspect, drawn->dot_pitch_mm.y / drawn->dot_pitch_mm.x);
    else
        return true;
    return false;
}

static bool give_up_on_other_module(struct grading *grading)
{
    grading_measured(grading, CHECK_IDENTITY);
    panel_not_done(grading, "the unit is another module");
    return false;
}

/* The median light along one side of the viewing area, `inward_mm` inside it. NaN if unseen. */
static float light_along(const struct panel *panel, const struct view *view, struct xy origin,
                         int side, double inward_mm)
{
    struct xy size = panel->setup->geometry.view_mm;
    float samples[OUTLINE_STATIONS];
    for (int i = 0; i < OUTLINE_STATIONS; i++) {
        double share = (i + 1.0) / (OUTLINE_STATIONS + 1);
        struct xy at =
            side < 2 ? (struct xy){side ? size.x - inward_mm : inward_mm, share * size.y}
                     : (struct xy){share * size.x, side == 3 ? size.y - inward_mm : inward_mm};
        samples[i] = small_light(panel_any_frame(panel), view,
                                 (struct xy){origin.x + at.x, origin.y + at.y});
    }
    return known_quantile_of(samples, OUTLINE_STATIONS, 0.5);
}

struct placing {
    int across; /* dead cells before the first that works */
    int down;
    double score;
    bool cropped;
    bool unlit;
};

/* How well the lit window fits, were the working cells placed so. */
static struct placing try_placing(const struct panel *panel, const struct view *view, int across,
                                  int down)
{
    const struct geometry *drawn = &panel->setup->geometry;
    struct placing placing = {.across = across, .down = down};
    struct xy origin = geometry_view_origin(drawn);
    origin.x -= across * drawn->cell_pitch_mm.x;
    origin.y -= down * drawn->cell_pitch_mm.y;
    float inside[4], dimmest = INFINITY, brightest = 0;
    for (int side = 0; side < 4; side++) {
        inside[side] = light_along(panel, view, origin, side, OUTLINE_OFFSET_MM);
        float outside = light_along(panel, view, origin, side, -OUTLINE_OFFSET_MM);
        float step = fabsf(inside[side] - outside) / (inside[side] + outside + LEAST_LIGHT);
        placing.score += isnan(step) ? 0 : step;
        placing.cropped |= isnan(inside[side]);
        dimmest = fminf(dimmest, inside[side]);
        brightest = fmaxf(brightest, inside[side]);
    }
    placing.unlit = dimmest < UNLIT_SHARE * brightest;
    return placing;
}

/* Whether the frames would show a further cell on every side of those that work. */
static bool has_room_around(const struct lattice *lattice)
{
    struct xy pitch = lattice->layout.cell_pitch_mm;
    struct box box = view_box(
        &lattice->view, (struct xy){-pitch.x, -pitch.y / 2},
        (struct xy){(lattice->layout.columns + 2) * pitch.x, (lattice->layout.rows + 1) * pitch.y});
    struct box seen = box_within(box, lattice->view.width, lattice->view.height);
    return seen.width == box.width && seen.height == box.height;
}

/* Fewer cells work than the module has: the lit window tells dead ones from a smaller module. */
static bool place_cells(const struct panel *panel, struct lattice *lattice, struct grading *grading)
{
    const struct geometry *drawn = &panel->setup->geometry, *seen = &lattice->layout;
    struct placing best = {.score = -1};
    for (int down = 0; down <= drawn->rows - seen->rows; down++) {
        for (int across = 0; across <= drawn->columns - seen->columns; across++) {
            struct placing placing = try_placing(panel, &lattice->view, across, down);
            best = placing.score > best.score ? placing : best;
        }
    }
    if (best.unlit) {
        findings_add(&grading->findings, FINDING_WRONG_MODULE, "%d x %d characters, not %d x %d",
                     seen->columns, seen->rows, drawn->columns, drawn->rows);
        return give_up_on_other_module(grading);
    }
    if (!best.cropped && lattice_move(lattice, best.across, best.down))
        return true;
    if (has_room_around(lattice)) {
        findings_add(&grading->findings, FINDING_MISSING_CHARACTER, "only %d x %d characters work",
                     seen->columns, seen->rows);
        grading_measured(grading, CHECK_PICTURE);
        panel_not_done(grading, "too little of the display works");
    } else {
        panel_not_done(grading,
                       "only %d x %d characters are in the frames: move the camera back until "
                       "they hold the whole viewing area",
                       seen->columns, seen->rows);
    }
    return false;
}

/* Before a count of cells is held against the unit, nothing must be seen to work beyond them. */
static bool accounts_for_the_picture(const struct panel *panel, const struct lattice *lattice)
{
    const struct geometry *seen = &lattice->layout;
    struct xy size = {seen->columns * seen->cell_pitch_mm.x, seen->rows * seen->cell_pitch_mm.y};
    return blank_outside(panel, view_box(&lattice->view, (struct xy){0, 0}, size));
}

static bool accept_lattice(struct panel *panel, struct lattice *lattice, struct grading *grading)
{
    const struct geometry *drawn = &panel->setup->geometry;
    double mm_per_px = view_mm_per_px(
        &lattice->view, view_to_mm(&lattice->view, lattice->items[lattice->count / 2].px));
    if (!panel->setup->glance && drawn->dot_pitch_mm.x < LEAST_PX_A_DOT * mm_per_px) {
        panel_not_done(
            grading,
            "the frames are too coarse, at %.2f mm a pixel: bring the camera close enough for 0.03",
            mm_per_px);
        return false;
    }
    bool negative;
    bool whole = lattice->layout.columns == drawn->columns && lattice->layout.rows == drawn->rows;
    if (!whole && !accounts_for_the_picture(panel, lattice)) {
        panel_not_done(
            grading,
            "only part of the checkerboard can be made out: focus, and keep the unit still");
        return false;
    }
    if (!frames_show_their_patterns(panel, lattice, &negative, grading))
        return false;
    if (!is_the_module(drawn, lattice, negative, &grading->findings)) {
        return give_up_on_other_module(grading);
    }
    if (!whole && !place_cells(panel, lattice, grading))
        return false;
    panel->layout = lattice->layout;
    panel->layout.columns = drawn->columns;
    panel->layout.rows = drawn->rows;
    panel->view = lattice->view;
    panel->columns = geometry_dot_columns(drawn);
    panel->rows = geometry_dot_rows(drawn);
    panel->mm_per_px =
        view_mm_per_px(&panel->view, (struct xy){drawn->active_mm.x / 2, drawn->active_mm.y / 2});
    return true;
}

bool panel_find_display(struct panel *panel, struct grading *grading)
{
    struct lattice lattice;
    if (blank_is_washed_out(panel) || !find_lattice(panel, &lattice)) {
        blank_explain(panel, grading);
        return false;
    }
    bool accepted = accept_lattice(panel, &lattice, grading);
    free(lattice.items);
    return accepted;
}
