#include "station/vision/character/panel.h"

#include "base/text.h"
#include "station/vision/numeric.h"

const char *const plain_names[PLAIN_COUNT] = {"off", "checker", "checker_inv", "on"};

const struct plain_frame *panel_any_frame(const struct panel *panel)
{
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++)
        if (panel->frames[plain].image)
            return &panel->frames[plain];
    return NULL;
}

struct xy panel_cell_size(const struct panel *panel)
{
    const struct geometry *layout = &panel->layout;
    return (struct xy){(GLYPH_WIDTH - 1) * layout->dot_pitch_mm.x + layout->dot_mm.x,
                       (GLYPH_HEIGHT - 1) * layout->dot_pitch_mm.y + layout->dot_mm.y};
}

struct xy panel_cell_origin(const struct panel *panel, int cell)
{
    int column = cell % panel->layout.columns, row = cell / panel->layout.columns;
    return (struct xy){column * panel->layout.cell_pitch_mm.x, row * panel->layout.cell_pitch_mm.y};
}

static int nearest_along(double mm, double cell_pitch, double cell_size, int cells, int per_cell)
{
    int cell = (int)clamp(floor((mm + (cell_pitch - cell_size) / 2) / cell_pitch), 0, cells - 1);
    double dot = floor((mm - cell * cell_pitch) / cell_size * per_cell);
    return cell * per_cell + (int)clamp(dot, 0, per_cell - 1);
}

void panel_nearest_dot(const struct panel *panel, struct xy mm, int *column, int *row)
{
    const struct geometry *layout = &panel->layout;
    struct xy size = panel_cell_size(panel);
    *column = nearest_along(mm.x, layout->cell_pitch_mm.x, size.x, layout->columns, GLYPH_WIDTH);
    *row = nearest_along(mm.y, layout->cell_pitch_mm.y, size.y, layout->rows, GLYPH_HEIGHT);
}

bool panel_in_a_cell(const struct panel *panel, struct xy mm, double margin_mm)
{
    int column, row;
    panel_nearest_dot(panel, mm, &column, &row);
    struct xy origin = panel_cell_origin(panel, panel_cell_of(panel, column, row));
    struct xy size = panel_cell_size(panel);
    return fabs(mm.x - origin.x - size.x / 2) < size.x / 2 - margin_mm &&
           fabs(mm.y - origin.y - size.y / 2) < size.y / 2 - margin_mm;
}

struct box panel_cells_around(const struct panel *panel, int cell)
{
    int columns = panel->layout.columns;
    return box_within((struct box){cell % columns - 1, cell / columns - 1, 3, 3}, columns,
                      panel->layout.rows);
}

float panel_median_around(const struct panel *panel, const float *figures, int cell)
{
    struct box cells = panel_cells_around(panel, cell);
    float near[9];
    size_t count = 0;
    for (int y = cells.top; y < cells.top + cells.height; y++)
        for (int x = cells.left; x < cells.left + cells.width; x++)
            near[count++] = figures[y * panel->layout.columns + x];
    return known_quantile_of(near, count, 0.5);
}

float small_light(const struct plain_frame *frame, const struct view *view, struct xy mm)
{
    struct xy px = view_to_px(view, mm);
    if (px.x < 0 || px.y < 0 || px.x > view->width - 1 || px.y > view->height - 1)
        return NAN;
    return plane_sample(frame->small, (px.x + 0.5) / frame->shrink - 0.5,
                        (px.y + 0.5) / frame->shrink - 0.5);
}

void panel_not_done(struct grading *grading, const char *format, ...)
{
    static const enum check checks[] = {CHECK_PICTURE, CHECK_IDENTITY, CHECK_SPOTS, CHECK_CONTRAST};
    struct check_result result;
    va_list args;
    va_start(args, format);
    text_vformat(result.reason, sizeof result.reason, format, args);
    va_end(args);
    for (size_t i = 0; i < COUNT_OF(checks); i++)
        if (grading->checks[checks[i]].status != CHECK_MEASURED)
            grading_not_done(grading, checks[i], "%s", result.reason);
}
