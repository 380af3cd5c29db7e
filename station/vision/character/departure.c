#include "station/vision/character/departure.h"

#include "base/parallel.h"
#include "station/vision/numeric.h"

#define RUN_MM 0.3 /* of a row, over which all but the dots' cover is taken to run straight */
#define MOST_RUN_PX 32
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
    float on_step;
};

struct drawing {
    const struct expectation *expected;
    struct cell_picture *cells;
    int run_px;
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
    cell->on_step = !isnan(on.step) ? on.step : panel->layout.negative ? swing : -swing;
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

/* One end of a run. */
struct knot {
    struct xy mm;
    float depth;
    float ground;
};

static struct knot knot_at(const struct expectation *expected, int x, int y)
{
    struct xy mm = view_to_mm(&expected->panel->view, (struct xy){x, y});
    return (struct knot){mm, (float)window_depth(expected->window, mm),
                         ground_light(expected->ground, mm)};
}

static void cover_run(const struct cell_picture *cell, int frame, struct xy from, struct xy step,
                      int count, float *cover)
{
    const struct cover *across = &cell->across[frame], *down = &cell->down[frame];
    float x = (float)((from.x - cell->origin_mm.x) / COVER_STEP_MM);
    float y = (float)((from.y - cell->origin_mm.y) / COVER_STEP_MM);
    float x_step = (float)(step.x / COVER_STEP_MM), y_step = (float)(step.y / COVER_STEP_MM);
    for (int i = 0; i < count; i++)
        cover[i] = across->values[clamp_int((int)(x + x_step * (float)i), 0, across->last)] *
                   down->values[clamp_int((int)(y + y_step * (float)i), 0, down->last)];
}

/* Turns a run of each frame's light into its departure. */
static void draw_run(const struct drawing *drawing, struct knot from, struct knot to, int count,
                     float *restrict off, float *restrict on)
{
    const struct expectation *expected = drawing->expected;
    int column, row;
    panel_nearest_dot(expected->panel,
                      (struct xy){(from.mm.x + to.mm.x) / 2, (from.mm.y + to.mm.y) / 2}, &column,
                      &row);
    int index = panel_cell_of(expected->panel, column, row);
    const struct cell_picture *cell = &drawing->cells[index];
    struct xy step = {(to.mm.x - from.mm.x) / drawing->run_px,
                      (to.mm.y - from.mm.y) / drawing->run_px};
    float covers[2][MOST_RUN_PX], *off_cover = covers[1];
    cover_run(cell, 1, from.mm, step, count, covers[1]);
    if (expected->off_edges != expected->on_edges)
        cover_run(cell, 0, from.mm, step, count, off_cover = covers[0]);
    float ghost = expected->ground->ghosts[index], stray = ground_stray(expected->ground, from.mm);
    float ground_step = (to.ground - from.ground) / (float)drawing->run_px;
    float depth_step = (to.depth - from.depth) / (float)drawing->run_px;
    float on_scale = 1 / fabsf(cell->on_step), least = expected->least_ground;
    for (int i = 0; i < count; i++) {
        float ground = from.ground + ground_step * (float)i;
        float light = ground * (1 + ghost * off_cover[i]), through = light - stray;
        float off_departure = (off[i] - light) / (through > least ? through : least);
        float on_departure =
            (on[i] - ground * cell->on_gain - cell->on_step * covers[1][i]) * on_scale;
        /* What lies near the frame's border may have no figures. */
        bool judged = (from.depth + depth_step * (float)i > 0) &
                      (fabsf(off_departure + on_departure) < INFINITY);
        off[i] = judged ? off_departure : 0;
        on[i] = judged ? on_departure : 0;
    }
}

static void draw_rows(void *context, int first, int end)
{
    const struct drawing *drawing = context;
    const struct panel *panel = drawing->expected->panel;
    struct box box = drawing->out.box;
    for (int y = first; y < end; y++) {
        float *off = plane_row(drawing->out.off, y), *on = plane_row(drawing->out.on, y);
        struct knot from = knot_at(drawing->expected, box.left, box.top + y);
        for (int x = 0; x < box.width; x += drawing->run_px) {
            struct knot to =
                knot_at(drawing->expected, box.left + x + drawing->run_px, box.top + y);
            int count = clamp_int(box.width - x, 0, drawing->run_px);
            if (from.depth > 0 || to.depth > 0) {
                light_of_row(panel->frames[PLAIN_OFF].image, panel->mix, box.left + x, box.top + y,
                             count, off + x);
                light_of_row(panel->frames[PLAIN_ON].image, panel->mix, box.left + x, box.top + y,
                             count, on + x);
                draw_run(drawing, from, to, count, off + x, on + x);
            }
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
    struct drawing drawing = {
        .expected = expectation,
        .cells = xcalloc(panel_cell_count(panel), sizeof *drawing.cells),
        .run_px = clamp_int((int)(RUN_MM / panel->mm_per_px), 1, MOST_RUN_PX),
        .out = {box, plane_new(box.width, box.height), plane_new(box.width, box.height)},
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
