#include "station/vision/text/reader.h"

#include "station/vision/text/locate.h"
#include "station/vision/text/panel.h"
#include "station/vision/text/retouch.h"

#define CORNER_ERROR_DOTS 0.6
#define MIN_PX_PER_DOT 1.5
#define MAX_LETTERS_BEYOND 1
#define MAX_DOUBT 0.2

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
    struct grid shape = match_grid_shape(image, request->columns, request->rows);
    struct grid grid = grid_on_corners(&shape, corners);
    if (!(grid_px_per_dot(&grid) >= MIN_PX_PER_DOT))
        return error_set(
            err, ERROR_STATION,
            "between these corners a dot is only %.1f pixels: check the size and which "
            "corner is first, or photograph it at 3 pixels a dot or more",
            grid_px_per_dot(&grid));
    return true;
}

static void read_either_polarity(struct text_reading *best, const struct photo *photo,
                                 const struct read_request *request)
{
    struct grid grids[2];
    struct text_reading readings[2];
    for (int negative = 0; negative < 2; negative++) {
        struct matcher matcher = {photo, request->font, negative};
        grids[negative] = panel_settle_keystone(&matcher, request->columns, request->rows,
                                                request->corners, CORNER_ERROR_DOTS);
        reading_take(&readings[negative], &matcher, &grids[negative], CORNER_ERROR_DOTS);
    }
    for (int negative = 0; negative < 2; negative++)
        if (!reading_is_sure(&readings[!negative]) ||
            readings[negative].ink > readings[!negative].ink)
            retouch_reading(&readings[negative], &(struct matcher){photo, request->font, negative},
                            &grids[negative], CORNER_ERROR_DOTS);
    *best = readings[readings[1].ink > readings[0].ink];
}

static void read_photo(struct location *best, const struct image *image, bool mostly_red,
                       const struct read_request *request)
{
    struct photo photo = photo_open(image, mostly_red);
    if (request->corners)
        read_either_polarity(&best->reading, &photo, request);
    else
        location_find(best, &photo, request->font, request->columns, request->rows);
    photo_close(&photo);
}

static bool is_whole(const struct grid *grid)
{
    bool whole = true;
    for (int i = 0; i < 4; i++) {
        struct cell cell = {i % 2 * (grid->columns - 1), i / 2 * (grid->rows - 1)};
        whole = whole && view_holds(&grid->view, grid_place(grid, cell, (struct xy){0, 0}));
    }
    return whole;
}

static bool check_found(const struct location *location, const struct read_request *request,
                        struct error *err)
{
    if (!reading_convinces(&location->reading))
        return error_set(err, ERROR_STATION,
                         "no %dx%d display was found: it must show a few characters in a row, in "
                         "focus and at 3 pixels a dot or more; or give its --corners",
                         request->columns, request->rows);
    if (location->letters_beyond > MAX_LETTERS_BEYOND)
        return error_set(err, ERROR_STATION,
                         "the display has more characters than %dx%d: check --size",
                         request->columns, request->rows);
    if (!is_whole(&location->reading.grid))
        return error_set(err, ERROR_STATION,
                         "a %dx%d display with these characters would run off the picture: check "
                         "--size, or photograph all of it",
                         request->columns, request->rows);
    return true;
}

bool reader_read(struct text_reading *reading, const struct image *image,
                 const struct read_request *request, struct error *err)
{
    if (request->corners && !check_corners(image, request, err))
        return false;
    struct location location = {0};
    read_photo(&location, image, false, request);
    if (!request->corners && image->channels == 3 && !reading_is_sure(&location.reading))
        read_photo(&location, image, true, request);
    *reading = location.reading;
    if (!request->corners)
        return check_found(&location, request, err);
    if (reading->doubt > MAX_DOUBT && !reading_convinces(reading))
        return error_set(err, ERROR_STATION,
                         "no dots of a %dx%d display can be made out between these corners: check "
                         "them, --size and the focus",
                         request->columns, request->rows);
    return true;
}
