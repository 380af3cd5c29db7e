#include "station/vision/light/light_survey.h"

#include "base/parallel.h"
#include "station/vision/view/numeric.h"

#define EVEN_TILES 9
#define EVEN_TILE_DOTS 24
#define MOST_RAMP_MM 0.3
#define MOST_VEIL_SHARE 0.5 /* of white: more light in black is the panel's own */
#define FALLOFF_ROUNDS 4
#define FALLOFF_OUTLIER 0.1 /* in log light */
#define FALLOFF_HOLD 1e-6   /* settles terms that two rows of tiles leave open */

static void to_xyz(struct light light, double xyz[3])
{
    static const double from_srgb[3][3] = {
        {0.4124, 0.3576, 0.1805}, {0.2126, 0.7152, 0.0722}, {0.0193, 0.1192, 0.9505}};
    for (int i = 0; i < 3; i++)
        xyz[i] = from_srgb[i][0] * light.rgb[0] + from_srgb[i][1] * light.rgb[1] +
                 from_srgb[i][2] * light.rgb[2];
}

double light_luminance(struct light light)
{
    double xyz[3];
    to_xyz(light, xyz);
    return xyz[1];
}

struct xy light_xy(struct light light)
{
    double xyz[3];
    to_xyz(light, xyz);
    double sum = xyz[0] + xyz[1] + xyz[2];
    return (struct xy){xyz[0] / sum, xyz[1] / sum};
}

struct xy light_uv(struct light light)
{
    struct xy xy = light_xy(light);
    double scale = 3 - 2 * xy.x + 12 * xy.y;
    return (struct xy){4 * xy.x / scale, 9 * xy.y / scale};
}

/* Turns each place into its weight: 1 within `half` of `centre`, fading over `ramp` about there. */
static void weigh_places(float *places, int count, double centre, double half, double ramp)
{
    float middle = (float)centre, slope = (float)(1 / ramp), top = (float)(half / ramp + 0.5);
    for (int i = 0; i < count; i++) {
        float weight = top - fabsf(places[i] - middle) * slope;
        places[i] = weight < 0 ? 0 : weight > 1 ? 1 : weight;
    }
}

/* The border is soft, so that it matters little how the dots fall on the camera's pixels. */
struct light light_of_glass(const struct image *frame, const struct view *view,
                            const struct geometry *geometry, struct xy centre_mm, struct xy size_mm)
{
    struct view own = view_resized(view, frame->width, frame->height);
    double ramp_mm = fmin(geometry->dot_pitch_mm.x, MOST_RAMP_MM);
    struct xy whole = {size_mm.x + ramp_mm, size_mm.y + ramp_mm};
    struct xy origin = {centre_mm.x - whole.x / 2, centre_mm.y - whole.y / 2};
    struct box box = box_within(view_box(&own, origin, whole), frame->width, frame->height);
    float *across = xcalloc(2 * (size_t)box.width, sizeof *across), *down = across + box.width;
    const float *linear = srgb_to_linear_table();
    int green = frame->channels / 2, blue = frame->channels - 1;
    double sums[5] = {0};
    for (int y = box.top; y < box.top + box.height; y++) {
        view_row_to_mm(&own, box.left, y, box.width, across, down);
        weigh_places(across, box.width, centre_mm.x, size_mm.x / 2, ramp_mm);
        weigh_places(down, box.width, centre_mm.y, size_mm.y / 2, ramp_mm);
        const uint8_t *pixel = image_row(frame, y) + box.left * frame->channels;
        float row[5] = {0};
        for (int x = 0; x < box.width; x++, pixel += frame->channels) {
            float weight = across[x] * down[x];
            row[0] += weight * linear[pixel[0]];
            row[1] += weight * linear[pixel[green]];
            row[2] += weight * linear[pixel[blue]];
            row[3] += weight;
            if (pixel[0] >= CLIPPED_CODE || pixel[green] >= CLIPPED_CODE ||
                pixel[blue] >= CLIPPED_CODE)
                row[4] += weight;
        }
        for (size_t i = 0; i < COUNT_OF(row); i++)
            sums[i] += row[i];
    }
    free(across);
    double total = fmax(sums[3], 1e-9);
    return (struct light){{sums[0] / total, sums[1] / total, sums[2] / total}, sums[4] / total};
}

static bool has_cell_tiles(const struct geometry *geometry)
{
    int cells = geometry->columns * geometry->rows;
    return !geometry->color_stripes && cells > 1 && cells <= SURVEY_MAX_TILES;
}

/* A cell's tile ends in the gaps about it, where blur moves the least light in or out. */
static struct light read_tile(const struct light_survey *survey, const struct image *frame,
                              const struct geometry *geometry, int column, int row, struct xy *mm)
{
    struct xy size_mm = geometry->cell_pitch_mm, active = geometry->active_mm;
    if (!has_cell_tiles(geometry)) {
        int columns = geometry_dot_columns(geometry), rows = geometry_dot_rows(geometry);
        size_mm = geometry->dot_pitch_mm;
        *mm = (struct xy){(column + 0.5) / EVEN_TILES * active.x,
                          (row + 0.5) / EVEN_TILES * active.y};
        size_mm.x *= clamp_int(columns / EVEN_TILES - 4, 1, EVEN_TILE_DOTS);
        size_mm.y *= clamp_int(rows / EVEN_TILES - 4, 1, EVEN_TILE_DOTS);
    } else {
        *mm = (struct xy){active.x / 2 + (column - (survey->columns - 1) / 2.0) * size_mm.x,
                          active.y / 2 + (row - (survey->rows - 1) / 2.0) * size_mm.y};
    }
    return light_of_glass(frame, &survey->view, geometry, *mm, size_mm);
}

static bool in_middle(int index, int count)
{
    return abs(2 * index - (count - 1)) <= (count + 2) / 3;
}

static bool is_central(const struct light_survey *survey, int tile)
{
    return in_middle(tile % survey->columns, survey->columns) &&
           in_middle(tile / survey->columns, survey->rows);
}

struct tiling {
    struct light_survey *survey;
    enum lighting lighting;
    const struct image *frame;
    const struct geometry *geometry;
    struct light lights[SURVEY_MAX_TILES];
};

static void take_tile(void *context, size_t index)
{
    struct tiling *tiling = context;
    struct light_survey *survey = tiling->survey;
    int tile = (int)index;
    if (tiling->lighting != LIGHT_BACK && !is_central(survey, tile))
        return;
    struct xy mm;
    tiling->lights[tile] = read_tile(survey, tiling->frame, tiling->geometry,
                                     tile % survey->columns, tile / survey->columns, &mm);
    if (tiling->lighting == LIGHT_BACK)
        survey->tiles[tile] = (struct light_tile){mm, light_luminance(tiling->lights[tile])};
}

/* The centre's light is the median of the middle tiles, so that a defect does not move it. */
static void read_tiles(struct light_survey *survey, enum lighting lighting,
                       const struct image *frame, double exposure, const struct geometry *geometry)
{
    struct tiling tiling = {
        .survey = survey, .lighting = lighting, .frame = frame, .geometry = geometry};
    parallel_for((size_t)survey->columns * (size_t)survey->rows, take_tile, &tiling);
    float middle[3][SURVEY_MAX_TILES];
    size_t count = 0;
    double clipped = 0;
    for (int i = 0; i < survey->columns * survey->rows; i++) {
        if (!is_central(survey, i))
            continue;
        for (int c = 0; c < 3; c++)
            middle[c][count] = (float)tiling.lights[i].rgb[c];
        clipped += tiling.lights[i].clipped;
        count++;
    }
    for (int c = 0; c < 3; c++)
        survey->centre[lighting].rgb[c] = median_of(middle[c], count) / exposure;
    survey->centre[lighting].clipped = clipped / (double)count;
    survey->seen[lighting] = true;
}

struct light_survey *light_survey_new(const struct image *frame, const struct view *view,
                                      const struct geometry *geometry)
{
    struct light_survey *survey = xcalloc(1, sizeof *survey);
    bool cells = has_cell_tiles(geometry);
    survey->view = *view;
    survey->color = frame->channels > 1;
    survey->columns = cells ? geometry->columns : EVEN_TILES;
    survey->rows = cells ? geometry->rows : EVEN_TILES;
    read_tiles(survey, LIGHT_BACK, frame, 1, geometry);
    return survey;
}

void light_survey_unveil(struct light_survey *survey, const struct image *black,
                         const struct geometry *geometry)
{
    struct light_survey *veil = light_survey_new(black, &survey->view, geometry);
    for (int i = 0; i < survey->columns * survey->rows; i++)
        if (veil->tiles[i].luminance < MOST_VEIL_SHARE * survey->tiles[i].luminance)
            survey->tiles[i].luminance -= veil->tiles[i].luminance;
    free(veil);
}

void light_survey_add(struct light_survey *survey, enum lighting lighting,
                      const struct image *frame, double exposure, const struct geometry *geometry)
{
    read_tiles(survey, lighting, frame, exposure, geometry);
}

static struct xy from_centre(const struct light_survey *survey, struct xy mm)
{
    struct xy size = {survey->view.width - 1, survey->view.height - 1};
    return xy_times(xy_moved(view_to_px(&survey->view, mm), size, -0.5), 2 / xy_length(size));
}

double light_survey_radius2(const struct light_survey *survey, struct xy mm)
{
    struct xy at = from_centre(survey, mm);
    return at.x * at.x + at.y * at.y;
}

double light_survey_falloff(const struct light_survey *survey)
{
    int count = survey->columns * survey->rows;
    struct xy first = survey->tiles[0].mm, last = survey->tiles[count - 1].mm;
    bool wide = last.x - first.x > last.y - first.y;
    double solution[5] = {0};
    for (int round = 0; round < FALLOFF_ROUNDS; round++) {
        struct least_squares fit = {.terms = COUNT_OF(solution)};
        for (int i = 0; i < count; i++) {
            struct xy at = from_centre(survey, survey->tiles[i].mm);
            double beside = wide ? at.y : at.x, value = log(fmax(survey->tiles[i].luminance, 1e-9));
            double row[] = {-at.x * at.x - at.y * at.y, 1, at.x, at.y, beside * beside};
            double error = value;
            for (int k = 0; k < fit.terms; k++)
                error -= row[k] * solution[k];
            least_squares_add(&fit, row, value, round ? outlier_weight(error, FALLOFF_OUTLIER) : 1);
        }
        for (int k = 0; k < fit.terms; k++)
            least_squares_hold(&fit, k, 0, FALLOFF_HOLD);
        if (!least_squares_solve(&fit, solution))
            return 0;
    }
    return fmax(solution[0], 0);
}
