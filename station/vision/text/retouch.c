#include "station/vision/text/retouch.h"

#include "base/opencv_c/filter.h"
#include "station/vision/text/panel.h"
#include "station/vision/view/numeric.h"

#define PX_PER_DOT 4
#define WINDOW_WIDTH_PX 27  /* wider than a cell, so that no ink fills it */
#define WINDOW_HEIGHT_PX 11 /* taller than a stroke */
#define MIN_SHADOW_PX 2
#define MAX_SHADOW_PX 8
#define SHADOW_POWER 0.3f
#define USUAL_SHADOW 0.6f
#define CLEAR_DOUBT 0.01

/* Contrast is even in linear light under a reflection, and in its logarithm under uneven light. */
static const float powers[] = {2.2f, 1, 4, 0.3f};

/* The display, upright. It holds pointers into itself, and so cannot be moved. */
struct canvas {
    struct image *upright;
    struct view view;
    struct plane *ink; /* over the ground, in codes */
    float ground;
    struct photo photo;
    struct matcher matcher;
};

/* It reaches `border` cells beyond each side of the grid. */
static void canvas_open(struct canvas *canvas, const struct matcher *matcher,
                        const struct grid *grid, struct xy border)
{
    struct xy pitch = {clamp(grid_pitch(grid).x, GLYPH_WIDTH, 2 * GLYPH_WIDTH),
                       clamp(grid_pitch(grid).y, GLYPH_HEIGHT, 2 * GLYPH_HEIGHT)};
    struct xy origin = grid_place(grid, (struct cell){0, 0}, xy_times(xy_each(border, pitch), -1));
    struct xy cells = {grid->columns - 1 + 2 * border.x, grid->rows - 1 + 2 * border.y};
    const struct image *image = matcher->photo->image;
    struct image *upright =
        sample_picture(image, &grid->view, origin, xy_each(cells, pitch), 1.0 / PX_PER_DOT);
    *canvas = (struct canvas){
        .upright = upright,
        .view = view_relabelled(&grid->view, (struct xy){PX_PER_DOT, PX_PER_DOT},
                                xy_moved((struct xy){-0.5, -0.5}, origin, -PX_PER_DOT)),
        .ink = plane_new(upright->width, upright->height),
        .photo = {image, {{plane_new(upright->width, upright->height)}, 1}, &canvas->view},
        .matcher = {&canvas->photo, matcher->font, matcher->negative}};
}

static void canvas_close(struct canvas *canvas)
{
    image_free(canvas->upright);
    plane_free(canvas->ink);
    photo_close(&canvas->photo);
}

/*
 * Makes the photo from the ink. A shadow lies `shift` values after its dot, with `strength` of the
 * dot's darkness. The loop goes the way that shadows fall, so it cleans each dot before using it.
 */
static void remove_shadows(struct canvas *canvas, int shift, float strength)
{
    float *out = canvas->photo.codes.levels[0]->values;
    int count = (int)plane_size(canvas->ink);
    for (int done = 0; done < count; done++) {
        int i = shift > 0 ? done : count - 1 - done;
        float dot = shift && done >= abs(shift) ? out[i - shift] - canvas->ground : 0;
        out[i] = canvas->ground + canvas->ink->values[i] - (dot < 0 ? strength * dot : 0);
    }
}

/* The ground is found by an opening, which keeps the edge of a reflection as a blur would not. */
static void remove_ground(struct canvas *canvas, struct mix mix, float power)
{
    struct plane *ink = canvas->ink;
    struct plane *codes =
        plane_of_codes(canvas->upright, mix, (struct box){0, 0, ink->width, ink->height});
    struct box middle = {ink->width / 3, ink->height / 3, ink->width / 3, ink->height / 3};
    float usual = canvas->ground = plane_box_quantile(codes, middle, 0.5) + 1;
    ocv_median_blur(plane_matrix(codes), plane_matrix(ink), 3);
    ocv_morph(plane_matrix(ink), plane_matrix(ink), canvas->matcher.negative ? OCV_OPEN : OCV_CLOSE,
              WINDOW_WIDTH_PX, WINDOW_HEIGHT_PX);
    for (size_t i = 0; i < plane_size(ink); i++)
        ink->values[i] =
            usual / power *
            (powf(codes->values[i] / usual, power) - powf(ink->values[i] / usual, power));
    plane_free(codes);
    remove_shadows(canvas, 0, 0);
}

/* The shift at which taking shadows out leaves the best glyphs near a cell; 0 if none helps. */
static int find_shadows(struct canvas *canvas, const struct grid *grid, struct cell cell)
{
    struct grid near = grid_recounted(grid, (struct cell){cell.column - 4, cell.row}, false);
    near.columns = 9;
    near.rows = 1;
    int best = 0;
    double most = panel_evidence(&canvas->matcher, &near, 3);
    for (int y = -MAX_SHADOW_PX; y <= MAX_SHADOW_PX; y++) {
        for (int x = abs(y) % 2 - MAX_SHADOW_PX; x <= MAX_SHADOW_PX; x += 2) {
            if (hypot(x, y) < MIN_SHADOW_PX || hypot(x, y) > MAX_SHADOW_PX)
                continue;
            remove_shadows(canvas, y * canvas->ink->width + x, USUAL_SHADOW);
            double evidence = panel_evidence(&canvas->matcher, &near, 3);
            best = evidence > most ? y * canvas->ink->width + x : best;
            most = fmax(most, evidence);
        }
    }
    return best;
}

/* A reading that loses characters is refused, because blocks can pass for ground. */
static void try_reading(struct text_reading *best, const struct canvas *canvas,
                        const struct grid *start, double error_dots)
{
    struct text_reading reading;
    reading_take(&reading, &canvas->matcher, start, error_dots);
    if (reading.merit > best->merit && reading.named >= best->named && reading_convinces(&reading))
        *best = reading;
}

static bool is_clear(const struct text_reading *reading)
{
    return reading_convinces(reading) && reading->doubt < CLEAR_DOUBT && !reading->unknown;
}

void retouch_reading(struct text_reading *reading, const struct matcher *matcher,
                     const struct grid *start, double error_dots)
{
    struct canvas canvas;
    canvas_open(&canvas, matcher, start, (struct xy){2, 1.5});
    for (size_t i = 0; i < 2 * COUNT_OF(powers); i++) {
        remove_ground(&canvas, photo_mix(i % 2), powers[i / 2]);
        try_reading(reading, &canvas, start, error_dots);
        if (is_clear(reading) || (i >= 2 && !reading_convinces(reading)))
            break;
    }
    /* Only dark dots cast shadows. */
    if (!matcher->negative && !is_clear(reading)) {
        remove_ground(&canvas, MIX_LUMA, SHADOW_POWER);
        int shift = find_shadows(&canvas, &reading->grid, reading->clearest);
        for (int fifths = 2; fifths <= 4 && shift; fifths++) {
            remove_shadows(&canvas, shift, (float)fifths / 5);
            try_reading(reading, &canvas, start, error_dots);
        }
    }
    canvas_close(&canvas);
}

struct found_grid retouch_find_grid(const struct matcher *matcher, const struct grid *seed)
{
    /* The seed's own perspective and lens cannot be trusted so far out. */
    struct axes axes = grid_axes(seed, (struct cell){0, 0});
    struct grid flat = grid_on_axes(seed, &axes);
    flat.columns = flat.rows = 1;
    struct canvas canvas;
    canvas_open(&canvas, matcher, &flat, (struct xy){1.25 * seed->columns, seed->rows + 1});
    remove_ground(&canvas, photo_mix(matcher->negative), matcher->negative ? powers[0] : 1);
    if (!matcher->negative)
        remove_shadows(&canvas, find_shadows(&canvas, seed, (struct cell){0, 0}), USUAL_SHADOW);
    struct found_grid found = grid_find(seed, match_any_glyph, &canvas.matcher);
    canvas_close(&canvas);
    return found;
}
