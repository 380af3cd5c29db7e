#include "station/vision/dots/ground.h"

#include "base/opencv_c/filter.h"
#include "station/vision/marks/marks.h"
#include "station/vision/view/numeric.h"

#define STEP_MM 0.25

#define TINT_MARGIN_MM 0.25
#define TINT_STRIDE 7
#define BLOT_WINDOW 25   /* in steps: it passes over a blot of 4 mm */
#define BLOT_RATIO 1.75f /* less is a shade, and is left to the search for mura */
#define CODES_A_NEPER                                                                              \
    40.0f /* OpenCV's wide median takes bytes, so it gets the light's logarithm                    \
           */

#define BEZEL_MM 0.9         /* beyond the viewing area */
#define BEZEL_REACH 8        /* in steps */
#define LIT_BEZEL_SHARE 0.4f /* of the ground: brighter than this, it has light of its own */
#define VEIL_SHARE 0.7f      /* of the light on a dark bezel that is taken to veil the glass too */
#define CLEAR_QUANTILE 0.1
#define MOST_VEIL 0.04f /* of the bright state */

enum tint {
    TINT_DOT,
    TINT_CELL,
    TINTS,
};

/* How far a tile's undriven dots, and the thin gaps between them, stand out from the bare glass. */
static void fit_tints(const struct upright *upright, const struct plane *off, int tile,
                      float tints[TINTS])
{
    struct box box = upright_box(upright, panel_tile(upright->panel, tile), TINT_MARGIN_MM);
    struct least_squares fit = {.terms = 1 + TINTS};
    for (int y = box.top; y < box.top + box.height; y++) {
        for (int x = box.left + y % TINT_STRIDE; x < box.left + box.width; x += TINT_STRIDE) {
            double dot = upright->across.cover[x] * upright->down.cover[y];
            double cell = upright->across.in_cell[x] * upright->down.in_cell[y];
            if (!isnan(plane_row(off, y)[x]))
                least_squares_add(&fit, (double[]){1, dot, cell}, plane_row(off, y)[x], 1);
        }
    }
    /* In the middle of one large cell, nothing tells the gaps from the bare glass. */
    least_squares_hold(&fit, 1 + TINT_CELL, 0, 1);
    double solution[1 + TINTS];
    bool fits = 2 * TINT_STRIDE * fit.normal[0][0] > box.width * box.height &&
                least_squares_solve(&fit, solution) && solution[0] > 0;
    for (int i = 0; i < TINTS; i++)
        tints[i] = fits ? (float)(solution[1 + i] / solution[0]) : NAN;
}

/* For each row of tiles: one tint, steadied by the tiles around, at every sample across. */
static struct plane *tint_across(const struct upright *upright, const struct plane *own,
                                 const float *cover)
{
    struct plane *depths = plane_unset(upright->view.width, own->height);
    for (int row = 0; row < own->height; row++) {
        float tint = 0;
        for (int x = 0, last = -1; x < depths->width; x++) {
            int tile = upright->across.nearest[x] / upright->panel->grid.dots.column;
            if (tile != last)
                tint = plane_box_quantile(own, (struct box){tile - 1, row - 1, 3, 3}, 0.5);
            plane_row(depths, row)[x] = isnan(tint) ? 0 : tint * cover[x];
            last = tile;
        }
    }
    return depths;
}

/* Takes the undriven dots out of the plane, and gives their usual tint. */
static float remove_tint(const struct upright *upright, struct plane *off)
{
    const struct grid *grid = &upright->panel->grid;
    struct plane *own[TINTS] = {plane_unset(grid->columns, grid->rows),
                                plane_unset(grid->columns, grid->rows)};
    for (int tile = 0; tile < grid->columns * grid->rows; tile++) {
        float tints[TINTS];
        fit_tints(upright, off, tile, tints);
        for (int i = 0; i < TINTS; i++)
            own[i]->values[tile] = tints[i];
    }
    struct plane *dots = tint_across(upright, own[TINT_DOT], upright->across.cover);
    struct plane *cells = tint_across(upright, own[TINT_CELL], upright->across.in_cell);
    for (int y = 0; y < off->height; y++) {
        int tile_row = upright->down.nearest[y] / grid->dots.row;
        const float *dot = plane_row(dots, tile_row), *cell = plane_row(cells, tile_row);
        float *restrict row = plane_row(off, y), cover = upright->down.cover[y],
                        in_cell = upright->down.in_cell[y];
        for (int x = 0; x < off->width; x++)
            row[x] /= 1 + cover * dot[x] + in_cell * cell[x];
    }
    float usual = plane_quantile(own[TINT_DOT], 0.5) + plane_quantile(own[TINT_CELL], 0.5);
    plane_free(cells);
    plane_free(dots);
    for (int i = 0; i < TINTS; i++)
        plane_free(own[i]);
    return usual;
}

/* Fills the NaNs of a line: straight between the values that it has, and level beyond them. */
static void fill_line(float *line, int count, int stride)
{
    for (int i = 0, known = -1; i <= count; i++) {
        if (i < count && isnan(line[i * stride]))
            continue;
        for (int gap = known + 1; gap < i && (known >= 0 || i < count); gap++) {
            float before = line[(known >= 0 ? known : i) * stride],
                  after = line[(i < count ? i : known) * stride];
            line[gap * stride] =
                before + (after - before) * (float)(gap - known) / (float)(i - known);
        }
        known = i;
    }
}

/* Gives the glass under each blot the light of the glass around it. */
static void pass_over_blots(struct plane *light, float darkest)
{
    size_t size = plane_size(light);
    struct image *codes = image_new(light->width, light->height, 1), *wide = image_copy(codes);
    for (size_t i = 0; i < size; i++)
        codes->pixels[i] =
            (uint8_t)clamp(CODES_A_NEPER * log1pf(light->values[i] / darkest) + 0.5, 0, UINT8_MAX);
    ocv_median_blur(image_matrix(codes), image_matrix(wide), BLOT_WINDOW);
    for (size_t i = 0; i < size; i++) {
        float around = darkest * expm1f((float)wide->pixels[i] / CODES_A_NEPER),
              own = light->values[i];
        codes->pixels[i] = own * BLOT_RATIO < around || own > BLOT_RATIO * fmaxf(around, darkest);
    }
    ocv_morph(image_matrix(codes), image_matrix(codes), OCV_DILATE, 3, 3);
    for (size_t i = 0; i < size; i++)
        if (codes->pixels[i])
            light->values[i] = darkest * expm1f((float)wide->pixels[i] / CODES_A_NEPER);
    image_free(wide);
    image_free(codes);
}

/* A median keeps every slope, however steep, and drops what is smaller than half its window. */
static struct plane *without_marks(const struct plane *seen, float darkest)
{
    struct plane *filled = plane_cropped(seen, BOX_OF(seen));
    for (int y = 0; y < filled->height; y++)
        fill_line(plane_row(filled, y), filled->width, 1);
    for (int x = 0; x < filled->width; x++)
        fill_line(filled->values + x, filled->height, filled->width);
    for (size_t i = 0; i < plane_size(filled); i++)
        filled->values[i] = fmaxf(filled->values[i], 0);
    pass_over_blots(filled, darkest);
    struct plane *light = plane_unset(filled->width, filled->height);
    ocv_median_blur(plane_matrix(filled), plane_matrix(light), 5);
    plane_free(filled);
    return light;
}

static float veil_of(float bezel, float glass, float bright)
{
    return bezel < LIT_BEZEL_SHARE * glass ? fminf(VEIL_SHARE * bezel, MOST_VEIL * bright) : 0;
}

/* Stray light is white, so the glass has at least as much in every channel. */
static float darkest_channel(const struct panel *panel)
{
    float codes[3];
    panel_dot_codes(panel, PLAIN_OFF, 0.98, codes);
    return srgb_to_linear_table()[(int)fminf(codes[0], fminf(codes[1], codes[2]))];
}

/* For each sample across: the light that never passed through the glass, as the bezel shows it. */
static float *stray_light(const struct upright *upright, const struct ground *ground, float bright)
{
    const struct panel *panel = upright->panel;
    const struct plane *light = ground->light;
    struct view view = panel_small_view(panel, &panel->frames[PLAIN_OFF]);
    struct places across =
        places_evenly(upright->origin_mm.x, ground->shrink * upright->step_mm, light->width);
    struct places down =
        places_evenly(upright->origin_mm.y - BEZEL_MM, panel->layout.view_mm.y + 2 * BEZEL_MM, 2);
    struct plane *bezel = sample_plane(panel->frames[PLAIN_OFF].light, &view, &across, &down);
    struct plane *strays = plane_new(light->width, 1);
    float clear_bezel = plane_quantile(bezel, CLEAR_QUANTILE);
    float clear_glass = plane_box_quantile(
        light, (struct box){0, light->height / 2, light->width, 1}, CLEAR_QUANTILE);
    for (int x = 0; x < light->width; x++) {
        struct box near = {x - BEZEL_REACH, 0, 2 * BEZEL_REACH + 1, 2};
        float seen = plane_box_quantile(bezel, near, 0.5),
              glass = plane_row(light, light->height / 2)[x];
        /* What the bezel and the glass both gain over their clearest parts is glare. */
        float glare = fminf(seen - clear_bezel, glass - clear_glass);
        if (!isnan(seen))
            strays->values[x] = fmaxf(veil_of(seen, glass, bright),
                                      veil_of(clear_bezel, clear_glass, bright) + glare);
    }
    float most = darkest_channel(panel);
    float *stray = xcalloc((size_t)upright->view.width, sizeof *stray);
    for (int x = 0; x < upright->view.width; x++)
        stray[x] = fminf(plane_sample(strays, (double)x / ground->shrink, 0), most);
    plane_free(strays);
    plane_free(bezel);
    free(down.items);
    free(across.items);
    return stray;
}

void ground_row(const struct ground *ground, int y, int width, float *out)
{
    double row = (y + 0.5) / ground->shrink - 0.5;
    float from = plane_sample(ground->light, -0.5, row), per_sample = 1 / (float)ground->shrink;
    for (int left = -ground->shrink / 2, column = 0; left < width;
         left += ground->shrink, column++) {
        float to = plane_sample(ground->light, column, row), slope = (to - from) * per_sample;
        for (int x = left > 0 ? left : 0, end = clamp_int(left + ground->shrink, 0, width); x < end;
             x++)
            out[x] = from + slope * (float)(x - left);
        from = to;
    }
}

struct comparison {
    const struct ground *ground;
    const float *stray;
};

static void compare_rows(void *context, int first, int end)
{
    const struct comparison *job = context;
    const struct plane *off = job->ground->departure;
    float *light = xcalloc((size_t)off->width, sizeof *light), darkest = job->ground->darkest;
    for (int y = first; y < end; y++) {
        float *restrict row = plane_row(off, y);
        ground_row(job->ground, y, off->width, light);
        for (int x = 0; x < off->width; x++) {
            float through = light[x] - job->stray[x];
            float departure = (row[x] - light[x]) / (through > darkest ? through : darkest);
            row[x] = fabsf(departure) < INFINITY ? departure + MARK_JUDGED : 0;
        }
    }
    free(light);
}

struct ground ground_measure(const struct upright *upright, float bright)
{
    struct ground ground = {.shrink = (int)fmax(round(STEP_MM / upright->step_mm), 1),
                            .darkest = bright / GROUND_DEEPEST_CONTRAST,
                            .departure = upright_sample(upright, PLAIN_OFF)};
    ground.tint = remove_tint(upright, ground.departure);
    ground.seen = plane_shrunk(ground.departure, ground.shrink);
    ground.light = without_marks(ground.seen, ground.darkest);
    float *stray = stray_light(upright, &ground, bright);
    plane_for_rows(upright->view.width, upright->view.height, compare_rows,
                   &(struct comparison){&ground, stray});
    free(stray);
    return ground;
}

void ground_clear(struct ground *ground)
{
    plane_free(ground->seen);
    plane_free(ground->light);
    plane_free(ground->departure);
}
