#include "station/vision/read/reading.h"

#include "station/vision/numeric.h"
#include "station/vision/read/dots.h"
#include "station/vision/read/locate.h"

#define CORNER_ERROR_DOTS 0.5
#define MIN_PX_PER_DOT 1.5

/* In dots, each counting by how clearly it differs. */
#define MAX_GLYPH_DISTANCE 1.6
#define MIN_GLYPH_LEAD 0.3

static double px_per_dot(const struct grid *grid)
{
    struct axes axes = grid_axes(grid, (struct cell){grid->columns / 2, grid->rows / 2});
    return fmin(xy_length(axes.across), xy_length(axes.down));
}

static bool check_corners(const struct image *image, const struct read_request *request,
                          struct error *err)
{
    const struct xy *corners = request->corners;
    double slack_px = xy_length(xy_minus(corners[1], corners[0])) / request->columns / 3;
    slack_px = fmin(slack_px, image->width / 10.0);
    for (int i = 0; i < 4; i++) {
        struct xy at = corners[i];
        if (!(at.x > -slack_px && at.x < image->width + slack_px && at.y > -slack_px &&
              at.y < image->height + slack_px))
            return error_set(err, ERROR_INPUT,
                             "corner %g,%g is outside the picture's %d x %d pixels", at.x, at.y,
                             image->width, image->height);
    }
    for (int i = 0; i < 4; i++) {
        struct xy at = corners[i];
        if (xy_cross(xy_minus(corners[(i + 1) % 4], at), xy_minus(corners[(i + 3) % 4], at)) <= 0)
            return error_set(err, ERROR_INPUT,
                             "the corners must go clockwise round the characters: top left, top "
                             "right, bottom right, bottom left, as the text is read");
    }
    struct grid grid = grid_from_corners(request->columns, request->rows, corners);
    if (!(px_per_dot(&grid) >= MIN_PX_PER_DOT))
        return error_set(
            err, ERROR_STATION,
            "between these corners a dot is only %.1f pixels: check the size and which "
            "corner is first, or photograph it at 3 pixels a dot or more",
            px_per_dot(&grid));
    return true;
}

static void fit_either_polarity(struct panel *panel, const struct photo *photo,
                                const struct read_request *request)
{
    struct panel panels[2];
    for (int negative = 0; negative < 2; negative++)
        panel_fit(&panels[negative], &(struct matcher){photo, request->font, negative},
                  request->columns, request->rows, request->corners, CORNER_ERROR_DOTS);
    bool negative = panels[1].ink > panels[0].ink;
    *panel = panels[negative];
    panel_free(&panels[!negative]);
}

static double drive_at(const struct plane *drive, struct cell cell, int x, int y)
{
    return plane_row(drive, cell.row * GLYPH_HEIGHT + y)[cell.column * GLYPH_WIDTH + x];
}

/* Gives how far the cell is from the glyph, and says whether any dot differs at all. */
static double glyph_distance(const struct plane *drive, struct cell cell, const struct glyph *glyph,
                             bool *exact)
{
    double distance = 0;
    *exact = true;
    for (int y = 0; y < GLYPH_HEIGHT; y++) {
        for (int x = 0; x < GLYPH_WIDTH; x++) {
            double level = drive_at(drive, cell, x, y);
            if ((level > 0.5) != glyph_dot(glyph, x, y)) {
                distance += fmin(2 * fabs(level - 0.5), 1);
                *exact = false;
            }
        }
    }
    return distance;
}

static struct read_cell read_cell(const struct plane *drive, struct cell cell,
                                  const struct font *font)
{
    struct read_cell read = {.code = GLYPH_UNKNOWN};
    for (int y = 0; y < GLYPH_HEIGHT; y++)
        for (int x = 0; x < GLYPH_WIDTH; x++)
            read.seen.rows[y] =
                (uint8_t)(read.seen.rows[y] << 1 | (drive_at(drive, cell, x, y) > 0.5));
    double least = INFINITY, next = INFINITY;
    for (size_t i = 0; i < font->count && !read.exact; i++) {
        const struct font_entry *entry = &font->items[i];
        double distance = glyph_distance(drive, cell, &entry->glyph, &read.exact);
        if (entry->code != read.code)
            next = fmin(next, fmax(least, distance));
        if (distance < least || read.exact) {
            least = distance;
            read.code = entry->code;
        }
    }
    if (!read.exact && (least > MAX_GLYPH_DISTANCE || next - least < MIN_GLYPH_LEAD))
        read.code = GLYPH_UNKNOWN;
    return read;
}

static void transcribe(struct reading *reading, const struct photo *photo,
                       const struct panel *panel, const struct font *font)
{
    *reading = (struct reading){.columns = panel->grid.columns,
                                .rows = panel->grid.rows,
                                .negative = panel->negative,
                                .px_per_dot = px_per_dot(&panel->grid)};
    grid_corners(&panel->grid, (struct cell){0, 0}, reading->corners);
    struct plane *drive = dots_measure(photo, panel);
    for (int i = 0; i < panel_cell_count(panel); i++) {
        struct cell cell = panel_cell(panel, i);
        reading->cells[cell.row][cell.column] = read_cell(drive, cell, font);
    }
    plane_free(drive);
}

bool reading_take(struct reading *reading, const struct image *image,
                  const struct read_request *request, struct error *err)
{
    if (request->corners && !check_corners(image, request, err))
        return false;
    struct photo photo;
    photo_open(&photo, image);
    struct panel panel;
    bool found = true;
    if (request->corners)
        fit_either_polarity(&panel, &photo, request);
    else
        found = panel_locate(&panel, &photo, request->font, request->columns, request->rows);
    if (found)
        transcribe(reading, &photo, &panel, request->font);
    else
        error_format(err, ERROR_STATION,
                     "no %dx%d display was found: it must show a few characters in a row, in "
                     "focus and at 3 pixels a dot or more; or give its --corners",
                     request->columns, request->rows);
    panel_free(&panel);
    photo_close(&photo);
    return found;
}
