#include "station/vision/dots/panel.h"

#include "base/text/text.h"
#include "station/vision/view/numeric.h"

#define LEAST_SMALL_PX_A_DOT 5 /* were the viewing area to fill most of the frame's width */
#define VIEW_SHARE 0.8
#define GROUND_BESIDE_MM 0.7
#define GROUND_PLACES 64

const char *const plain_names[PLAIN_COUNT] = {"off", "checker", "checker_inv", "on"};

struct panel_frame panel_frame_open(const struct image *image, const struct geometry *geometry,
                                    struct mix mix)
{
    double px_a_dot = VIEW_SHARE * image->width / geometry->view_mm.x * geometry->dot_pitch_mm.x;
    struct panel_frame frame = {.image = image, .shrink = 1};
    /* OpenCV halves far more quickly than it shrinks by any other factor. */
    while (px_a_dot / frame.shrink >= 2 * LEAST_SMALL_PX_A_DOT &&
           image->height / frame.shrink >= 2) {
        struct image *half = image_shrunk(frame.small ? frame.small : image, 2);
        image_free(frame.small);
        frame.small = half;
        frame.shrink *= 2;
    }
    frame.small = frame.small ? frame.small : image_copy(image);
    frame.light = plane_of_luma(frame.small, mix);
    return frame;
}

void panel_frame_close(struct panel_frame *frame)
{
    image_free(frame->small);
    plane_free(frame->light);
}

const struct panel_frame *panel_any_frame(const struct panel *panel)
{
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++)
        if (panel->frames[plain].image)
            return &panel->frames[plain];
    return NULL;
}

struct view panel_view(const struct panel *panel, const struct panel_frame *frame)
{
    struct view view = view_shifted(&panel->view, frame->shift_px);
    return view_resized(&view, frame->image->width, frame->image->height);
}

struct view panel_small_view(const struct panel *panel, const struct panel_frame *frame)
{
    struct view view = panel_view(panel, frame);
    return view_shrunk(&view, frame->shrink);
}

void panel_follow_grid(struct panel *panel, int columns, int rows)
{
    const struct geometry *drawn = &panel->setup->geometry;
    struct grid *grid = &panel->grid;
    grid->columns = (columns + grid->dots.column - 1) / grid->dots.column;
    grid->rows = (rows + grid->dots.row - 1) / grid->dots.row;
    panel->columns = columns;
    panel->rows = rows;

    /* The datasheet's character pitch sets the millimetre, where there is one. */
    struct xy pitch = grid_pitch(grid);
    struct xy scale = {drawn->columns > 1 ? drawn->cell_pitch_mm.x / pitch.x
                                          : drawn->dot_pitch_mm.x,
                       drawn->rows > 1 ? drawn->cell_pitch_mm.y / pitch.y : drawn->dot_pitch_mm.y};
    struct geometry *layout = &panel->layout;
    *layout = *drawn;
    layout->dot_pitch_mm = scale;
    layout->dot_mm.x *= scale.x / drawn->dot_pitch_mm.x;
    layout->dot_mm.y *= scale.y / drawn->dot_pitch_mm.y;
    if (drawn->cell_columns == grid->dots.column)
        layout->cell_pitch_mm.x = pitch.x * scale.x;
    else
        layout->cell_pitch_mm.x = drawn->cell_columns * scale.x;
    if (drawn->cell_rows == grid->dots.row)
        layout->cell_pitch_mm.y = pitch.y * scale.y;
    else
        layout->cell_pitch_mm.y = drawn->cell_rows * scale.y;

    struct xy first = {(1 - grid->dots.column) / 2.0, (1 - grid->dots.row) / 2.0};
    first = xy_each(grid_place(grid, (struct cell){0, 0}, first), scale);
    panel->view =
        view_relabelled(&grid->view, scale, xy_minus(xy_times(layout->dot_mm, 0.5), first));
    panel->mm_per_px =
        view_mm_per_px(&panel->view, geometry_dot_centre(layout, columns / 2, rows / 2));
}

struct box panel_tile(const struct panel *panel, int tile)
{
    struct cell dots = panel->grid.dots;
    struct box box = {tile % panel->grid.columns * dots.column,
                      tile / panel->grid.columns * dots.row, dots.column, dots.row};
    return box_within(box, panel->columns, panel->rows);
}

static double centre_along(const struct panel *panel, bool down, int dot)
{
    struct xy centre = geometry_dot_centre(&panel->layout, dot, dot);
    return down ? centre.y : centre.x;
}

struct places panel_dot_places(const struct panel *panel, bool down, int count, double step_mm)
{
    struct places places = {0};
    for (int dot = 0; dot < (down ? panel->rows : panel->columns); dot++) {
        double first_mm = centre_along(panel, down, dot) - (count - 1) * step_mm / 2;
        for (int i = 0; i < count; i++)
            *LIST_APPEND(&places) = (float)(first_mm + i * step_mm);
    }
    return places;
}

int panel_nearest(const struct panel *panel, bool down, double mm)
{
    int low = 0, high = (down ? panel->rows : panel->columns) - 1;
    while (low < high) {
        int middle = (low + high) / 2;
        if (2 * mm > centre_along(panel, down, middle) + centre_along(panel, down, middle + 1))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

float panel_ground(const struct panel *panel, const struct panel_frame *frame)
{
    const struct geometry *layout = &panel->layout;
    struct xy size = geometry_dot_centre(layout, panel->columns - 1, panel->rows - 1);
    size = xy_moved(size, layout->dot_mm, 0.5);
    double beside_mm = fmin(GROUND_BESIDE_MM, (layout->view_mm.y - layout->active_mm.y) / 4);
    struct places across = places_evenly(0, size.x / (GROUND_PLACES - 1), GROUND_PLACES);
    struct places down = places_evenly(-beside_mm, size.y + 2 * beside_mm, 2);
    struct view view = panel_small_view(panel, frame);
    struct plane *lights = sample_plane(frame->light, &view, &across, &down);
    float ground = plane_quantile(lights, 0.5);
    plane_free(lights);
    free(down.items);
    free(across.items);
    return ground;
}

void panel_dot_codes(const struct panel *panel, enum plain plain, double share, float codes[3])
{
    while (!panel->frames[plain].image)
        plain = (plain + 1) % PLAIN_COUNT;
    struct places across = panel_dot_places(panel, false, 1, 0),
                  down = panel_dot_places(panel, true, 1, 0);
    struct image *dots = sample_image(panel->frames[plain].image, &panel->view, &across, &down);
    for (int c = 0; c < 3; c++) {
        struct mix alone = {0};
        alone.weights[c] = 1;
        struct plane *channel = plane_of_codes(dots, alone, BOX_OF(dots));
        codes[c] = plane_quantile(channel, share);
        plane_free(channel);
    }
    image_free(dots);
    free(down.items);
    free(across.items);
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
