#include "station/vision/character/departure.h"

#include <string.h>

#include "base/parallel.h"
#include "station/vision/numeric.h"

#define RUN_MM 0.3 /* of a row, over which all but the dots' cover is taken to run straight */
#define MOST_RUN_PX 32
#define VECTOR_PX 4
#define RUNS_A_KNOT 3
#define COVER_STEP_MM 0.004
#define COVER_MARGIN_MM 0.3
#define FAULT_MARGIN_MM 0.06
#define FAULT_MARGIN_BLURS 3

/* A comb's cover, tabled from COVER_MARGIN_MM before its cell. */
struct cover {
    float *values;
    int last;
};

struct cell_picture {
    struct xy origin_mm;    /* of its tables */
    struct cover across[2]; /* in "off" and in "on" */
    struct cover down[2];
    float on_gain; /* of its ground, against "off" */
    float on_step; /* from the ground to a driven dot, by the light that "off" has there */
};

struct drawing {
    const struct expectation *expected;
    struct cell_picture *cells;
    int run_px;
    struct xy half_gap_mm; /* between cells */
    struct xy cells_a_mm;
    struct departures out;
};

static struct cover table_cover(const struct comb *comb, int teeth, double cell_mm)
{
    struct cover cover = {.last = (int)((cell_mm + 2 * COVER_MARGIN_MM) / COVER_STEP_MM)};
    cover.values = xcalloc((size_t)cover.last + 1, sizeof *cover.values);
    for (int i = 1; i < cover.last; i++)
        cover.values[i] =
            (float)comb_cover(comb, teeth, (i + 0.5) * COVER_STEP_MM - COVER_MARGIN_MM);
    return cover;
}

static void prepare_cell(void *context, size_t index)
{
    const struct drawing *drawing = context;
    const struct expectation *expected = drawing->expected;
    const struct panel *panel = expected->panel;
    struct cell_picture *cell = &drawing->cells[index];
    struct xy origin = panel_cell_origin(panel, (int)index), size = panel_cell_size(panel);
    cell->origin_mm = (struct xy){origin.x - COVER_MARGIN_MM, origin.y - COVER_MARGIN_MM};
    for (int on = 1; on >= 0; on--) {
        const struct cell_edges *edges = &(on ? expected->on_edges : expected->off_edges)[index];
        bool same = !on && expected->on_edges == expected->off_edges;
        cell->across[on] =
            same ? cell->across[1] : table_cover(&edges->across, GLYPH_WIDTH, size.x);
        cell->down[on] = same ? cell->down[1] : table_cover(&edges->down, GLYPH_HEIGHT, size.y);
    }
    struct cell_light off = dots_cell_light(expected->dots, panel, PLAIN_OFF, (int)index);
    struct cell_light on = dots_cell_light(expected->dots, panel, PLAIN_ON, (int)index);
    cell->on_gain = on.ground / off.ground;
    float swing = expected->dots->levels[PLAIN_ON]->swing[index];
    float step = !isnan(on.step) ? on.step : panel->layout.negative ? swing : -swing;
    cell->on_step = step / fmaxf(off.ground, expected->least_ground);
}

static void release_cell(struct cell_picture *cell)
{
    if (cell->across[0].values != cell->across[1].values) {
        free(cell->across[0].values);
        free(cell->down[0].values);
    }
    free(cell->across[1].values);
    free(cell->down[1].values);
}

/* What changes slowly along a row. */
struct knot {
    struct xy mm;
    float ground;
    float stray;
    float depth; /* inside the window */
};

static struct knot knot_at(const struct expectation *expected, int x, int y)
{
    struct xy mm = view_to_mm(&expected->panel->view, (struct xy){x, y});
    return (struct knot){mm, ground_light(expected->ground, mm), ground_stray(expected->ground, mm),
                         (float)window_depth(expected->window, mm)};
}

static struct knot knot_between(const struct expectation *expected, const struct knot *from,
                                const struct knot *to, float share)
{
    struct xy mm = {from->mm.x + share * (to->mm.x - from->mm.x),
                    from->mm.y + share * (to->mm.y - from->mm.y)};
    float depth = from->depth < to->depth ? from->depth : to->depth;
    return (struct knot){mm, from->ground + share * (to->ground - from->ground), from->stray,
                         depth > 0 ? depth : (float)window_depth(expected->window, mm)};
}

static int nearest_cell(const struct drawing *drawing, struct xy mm)
{
    const struct geometry *layout = &drawing->expected->panel->layout;
    int column = (int)((mm.x + drawing->half_gap_mm.x) * drawing->cells_a_mm.x);
    int row = (int)((mm.y + drawing->half_gap_mm.y) * drawing->cells_a_mm.y);
    return clamp_int(row, 0, layout->rows - 1) * layout->columns +
           clamp_int(column, 0, layout->columns - 1);
}

static bool misses_comb(const struct cover *cover, float from, float by)
{
    return (from < 0 && from + by < 0) ||
           (from > (float)cover->last && from + by > (float)cover->last);
}

static void cover_run(const struct cell_picture *cell, int frame, struct xy from, struct xy step,
                      int count, float *cover)
{
    const struct cover *across = &cell->across[frame], *down = &cell->down[frame];
    const double per_mm = 1 / COVER_STEP_MM;
    float x = (float)((from.x - cell->origin_mm.x) * per_mm), x_step = (float)(step.x * per_mm);
    float y = (float)((from.y - cell->origin_mm.y) * per_mm), y_step = (float)(step.y * per_mm);
    if (misses_comb(across, x, x_step * (float)count) ||
        misses_comb(down, y, y_step * (float)count)) {
        memset(cover, 0, (size_t)count * sizeof *cover);
        return;
    }
    /* The places vectorise if they are worked out apart from the looking up. */
    int columns[MOST_RUN_PX], rows[MOST_RUN_PX];
    for (int i = 0; i < count; i++) {
        columns[i] = clamp_int((int)(x + x_step * (float)i), 0, across->last);
        rows[i] = clamp_int((int)(y + y_step * (float)i), 0, down->last);
    }
    for (int i = 0; i < count; i++)
        cover[i] = across->values[columns[i]] * down->values[rows[i]];
}

/* Turns a run of each frame's light into its departure. */
static void draw_run(const struct drawing *drawing, struct knot from, struct knot to, int count,
                     float *restrict off, float *restrict on)
{
    if (from.depth <= 0 && to.depth <= 0) {
        memset(off, 0, (size_t)count * sizeof *off);
        memset(on, 0, (size_t)count * sizeof *on);
        return;
    }
    const struct expectation *expected = drawing->expected;
    int index = nearest_cell(drawing, (struct xy){(from.mm.x + to.mm.x) / 2, from.mm.y});
    float per_px = 1 / (float)drawing->run_px;
    const struct cell_picture *cell = &drawing->cells[index];
    struct xy step = {(to.mm.x - from.mm.x) * per_px, (to.mm.y - from.mm.y) * per_px};
    float covers[2][MOST_RUN_PX], *off_cover = covers[1];
    cover_run(cell, 1, from.mm, step, count, covers[1]);
    if (expected->off_edges != expected->on_edges)
        cover_run(cell, 0, from.mm, step, count, off_cover = covers[0]);
    float ghost = expected->ground->ghosts[index], stray = from.stray;
    float ground_step = (to.ground - from.ground) * per_px;
    float depth_step = (to.depth - from.depth) * per_px;
    float least = expected->least_ground;
    for (int i = 0; i < count; i++) {
        float ground = from.ground + ground_step * (float)i;
        float light = ground * (1 + ghost * off_cover[i]), through = light - stray;
        float off_departure = (off[i] - light) / (through > least ? through : least);
        float on_step = cell->on_step * (ground > least ? ground : least);
        float on_departure =
            (on[i] - ground * cell->on_gain - on_step * covers[1][i]) / fabsf(on_step);
        /* What lies near the frame's border may have no figures. */
        bool judged = (from.depth + depth_step * (float)i > 0) &
                      (fabsf(off_departure + on_departure) < INFINITY);
        off[i] = judged ? off_departure : 0;
        on[i] = judged ? on_departure : 0;
    }
}

WIDE_VECTORS static void draw_rows(void *context, int first, int end)
{
    const struct drawing *drawing = context;
    const struct expectation *expected = drawing->expected;
    const struct panel *panel = expected->panel;
    struct box box = drawing->out.box;
    int run = drawing->run_px;
    for (int y = first; y < end; y++) {
        float *off = plane_row(drawing->out.off, y), *on = plane_row(drawing->out.on, y);
        int top = box.top + y;
        luma_of_row(panel->frames[PLAIN_OFF].image, panel->luma, box.left, top, box.width, off);
        luma_of_row(panel->frames[PLAIN_ON].image, panel->luma, box.left, top, box.width, on);
        struct knot ahead = knot_at(expected, box.left, top), behind = ahead, from = ahead;
        for (int x = 0, runs = 0; x < box.width; x += run, runs++) {
            if (runs % RUNS_A_KNOT == 0) {
                behind = ahead;
                ahead = knot_at(expected, box.left + x + RUNS_A_KNOT * run, top);
            }
            struct knot to = knot_between(expected, &behind, &ahead,
                                          (float)(runs % RUNS_A_KNOT + 1) / RUNS_A_KNOT);
            draw_run(drawing, from, to, clamp_int(box.width - x, 0, run), off + x, on + x);
            from = to;
        }
    }
}

static void blank_dot(const struct drawing *drawing, int column, int row)
{
    const struct panel *panel = drawing->expected->panel;
    const struct cell_edges *edges =
        &drawing->expected->on_edges[panel_cell_of(panel, column, row)];
    double margin =
        FAULT_MARGIN_MM + FAULT_MARGIN_BLURS * fmax(edges->across.blur, edges->down.blur);
    struct xy centre = geometry_dot_centre(&panel->layout, column, row);
    struct xy half = {panel->layout.dot_mm.x / 2 + margin, panel->layout.dot_mm.y / 2 + margin};
    struct box box = view_box(&panel->view, (struct xy){centre.x - half.x, centre.y - half.y},
                              (struct xy){2 * half.x, 2 * half.y});
    box.left -= drawing->out.box.left;
    box.top -= drawing->out.box.top;
    box = box_within(box, drawing->out.box.width, drawing->out.box.height);
    for (int y = box.top; y < box.top + box.height; y++)
        for (int x = box.left; x < box.left + box.width; x++)
            plane_row(drawing->out.off, y)[x] = plane_row(drawing->out.on, y)[x] = 0;
}

struct departures departures_draw(const struct expectation *expectation)
{
    const struct panel *panel = expectation->panel;
    struct box box = box_within(
        view_box(&panel->view, geometry_view_origin(&panel->layout), panel->layout.view_mm),
        panel->view.width, panel->view.height);
    struct xy pitch = panel->layout.cell_pitch_mm, size = panel_cell_size(panel);
    struct drawing drawing = {
        .expected = expectation,
        .cells = xcalloc(panel_cell_count(panel), sizeof *drawing.cells),
        .run_px = clamp_int((int)lround(RUN_MM / panel->mm_per_px / VECTOR_PX) * VECTOR_PX, 1,
                            MOST_RUN_PX),
        .half_gap_mm = {(pitch.x - size.x) / 2, (pitch.y - size.y) / 2},
        .cells_a_mm = {1 / pitch.x, 1 / pitch.y},
        .out = {box, plane_unset(box.width, box.height), plane_unset(box.width, box.height)},
    };
    parallel_for(panel_cell_count(panel), prepare_cell, &drawing);
    parallel_rows(box.height, draw_rows, &drawing);
    for (int dot = 0; dot < (int)panel_dot_count(panel); dot++)
        if (dot_is_faulty(expectation->dots->states[dot]))
            blank_dot(&drawing, dot % panel->columns, dot / panel->columns);
    for (size_t cell = 0; cell < panel_cell_count(panel); cell++)
        release_cell(&drawing.cells[cell]);
    free(drawing.cells);
    return drawing.out;
}

void departures_free(struct departures *departures)
{
    plane_free(departures->off);
    plane_free(departures->on);
}
