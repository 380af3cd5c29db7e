#include "station/vision/usual.h"

#include "station/vision/view/numeric.h"

#define SHADING_UNIT 1000 /* it is stored in whole thousandths, with 0 where it is unseen */
#define MOST_SHADING 100

static struct plane *median_shading(const struct usual_glass *units, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!units[i].shading)
            return NULL;
    struct plane *median = plane_unset(units[0].shading->width, units[0].shading->height);
    float *values = xcalloc(count, sizeof *values);
    for (size_t at = 0; at < plane_size(median); at++) {
        for (size_t i = 0; i < count; i++)
            values[i] = units[i].shading->values[at];
        median->values[at] = known_quantile_of(values, count, 0.5);
    }
    free(values);
    return median;
}

struct usual_glass usual_glass_of(const struct usual_glass *units, size_t count)
{
    struct usual_glass usual = USUAL_GLASS_UNKNOWN;
    usual.units = (int)count;
    usual.shading = count >= USUAL_LEAST_UNITS ? median_shading(units, count) : NULL;
    for (size_t i = 0; i < count; i++) {
        usual.texture = fmax(usual.texture, units[i].texture);
        usual.dot_spread = fmax(usual.dot_spread, units[i].dot_spread);
        usual.smallest_spot_mm = fmax(usual.smallest_spot_mm, units[i].smallest_spot_mm);
        usual.smallest_line_mm = fmax(usual.smallest_line_mm, units[i].smallest_line_mm);
    }
    return usual;
}

json_t *usual_glass_to_json(const struct usual_glass *usual)
{
    json_t *json = json_pack("{si}", "units", usual->units), *rows = json_array();
    json_put(json, "texture", json_rounded(usual->texture, 4));
    json_put(json, "dot_spread", json_rounded(usual->dot_spread, 4));
    json_put(json, "smallest_spot_mm", json_rounded(usual->smallest_spot_mm, 3));
    json_put(json, "smallest_line_mm", json_rounded(usual->smallest_line_mm, 3));
    for (int y = 0; usual->shading && y < usual->shading->height; y++) {
        json_t *row = json_array();
        for (int x = 0; x < usual->shading->width; x++) {
            double light = fmin(fmax(plane_row(usual->shading, y)[x], 0), MOST_SHADING);
            json_array_append_new(row, json_integer(lround(light * SHADING_UNIT)));
        }
        json_array_append_new(rows, row);
    }
    json_put(json, "shading", rows);
    return json;
}

static bool read_shading(const json_t *rows, struct usual_glass *usual)
{
    size_t height = json_array_size(rows), width = json_array_size(json_array_get(rows, 0));
    for (size_t y = 0; y < height; y++)
        if (!width || json_array_size(json_array_get(rows, y)) != width)
            return false;
    usual->shading = height ? plane_unset((int)width, (int)height) : NULL;
    for (size_t i = 0; i < width * height; i++) {
        const json_t *value = json_array_get(json_array_get(rows, i / width), i % width);
        json_int_t light = json_integer_value(value);
        if (!json_is_integer(value) || light < 0 || light > MOST_SHADING * SHADING_UNIT)
            return false;
        usual->shading->values[i] = light ? (float)light / SHADING_UNIT : NAN;
    }
    return json_is_array(rows);
}

bool usual_glass_from_json(const json_t *json, struct usual_glass *usual)
{
    double units = json_get_figure(json, "units");
    *usual = (struct usual_glass){.units = units >= 1 && units < INT16_MAX ? (int)units : 0,
                                  .texture = json_get_figure(json, "texture"),
                                  .dot_spread = json_get_figure(json, "dot_spread"),
                                  .smallest_spot_mm = json_get_figure(json, "smallest_spot_mm"),
                                  .smallest_line_mm = json_get_figure(json, "smallest_line_mm")};
    return usual->units && !(usual->texture < 0) && !(usual->dot_spread < 0) &&
           read_shading(json_object_get(json, "shading"), usual);
}
