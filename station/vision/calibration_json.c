/* A calibration's stored form. docs/photometry.md lists the keys. */
#include <math.h>

#include "station/vision/calibration_data.h"

#define FORMAT 1

static const char *const lighting_keys[LIGHTING_COUNT] = {
    [LIGHT_BACK] = "all", [LIGHT_RED] = "red", [LIGHT_GREEN] = "green", [LIGHT_BLUE] = "blue"};

json_t *optical_calibration_to_json(const struct optical_calibration *calibration)
{
    json_t *reference = json_object(), *hot_pixels = json_array(), *dust = json_array();
    for (enum lighting lighting = 0; lighting < LIGHTING_COUNT; lighting++) {
        const double *rgb = calibration->reference[lighting].rgb;
        if (calibration->seen[lighting])
            json_put(reference, lighting_keys[lighting],
                     json_pack("[fff]", rgb[0], rgb[1], rgb[2]));
    }
    for (size_t i = 0; i < calibration->hot_pixels.count; i++) {
        struct hot_pixel at = calibration->hot_pixels.items[i];
        json_array_append_new(hot_pixels, json_pack("[ii]", at.x, at.y));
    }
    for (size_t i = 0; i < calibration->dust.count; i++) {
        struct lens_dust speck = calibration->dust.items[i];
        json_array_append_new(dust,
                              json_pack("{sfsfsfsf}", "x", speck.place.x, "y", speck.place.y,
                                        "size_mm", speck.size_mm, "length_mm", speck.length_mm));
    }
    return json_pack(
        "{si sf sb so sf s[ff] s[ii] so so so}", "format", FORMAT, "falloff", calibration->falloff,
        "falloff_proven", calibration->falloff_proven, "reference", reference, "luminance_cdm2",
        calibration->luminance_cdm2, "white", calibration->white.x, calibration->white.y,
        "dark_frame", calibration->dark_width, calibration->dark_height, "hot_pixels", hot_pixels,
        "lens_dust", dust, "usual",
        calibration->usual.units ? usual_glass_to_json(&calibration->usual) : json_null());
}

static bool read_reference(struct optical_calibration *calibration, json_t *reference)
{
    for (enum lighting lighting = 0; lighting < LIGHTING_COUNT; lighting++) {
        const char *key = lighting_keys[lighting];
        json_t *light = key ? json_object_get(reference, key) : NULL;
        double *rgb = calibration->reference[lighting].rgb;
        calibration->seen[lighting] = light != NULL;
        if (light && (json_unpack(light, "[FFF!]", &rgb[0], &rgb[1], &rgb[2]) != 0 ||
                      fmin(rgb[0], fmin(rgb[1], rgb[2])) < 0 || rgb[0] + rgb[1] + rgb[2] <= 0))
            return false;
    }
    return calibration->seen[LIGHT_BACK];
}

static bool read_hot_pixels(struct optical_calibration *calibration, json_t *list)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        struct hot_pixel *at = LIST_APPEND(&calibration->hot_pixels);
        if (json_unpack(json_array_get(list, i), "[ii!]", &at->x, &at->y) != 0 || at->x < 0 ||
            at->x >= calibration->dark_width || at->y < 0 || at->y >= calibration->dark_height)
            return false;
    }
    return json_is_array(list);
}

static bool read_dust(struct optical_calibration *calibration, json_t *list)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        struct lens_dust *speck = LIST_APPEND(&calibration->dust);
        if (json_unpack(json_array_get(list, i), "{sFsFsFsF}", "x", &speck->place.x, "y",
                        &speck->place.y, "size_mm", &speck->size_mm, "length_mm",
                        &speck->length_mm) != 0 ||
            speck->size_mm < 0 || speck->length_mm < 0)
            return false;
    }
    return json_is_array(list);
}

static bool read_usual(struct optical_calibration *calibration, const json_t *json)
{
    calibration->usual = USUAL_GLASS_UNKNOWN;
    return !json || json_is_null(json) || usual_glass_from_json(json, &calibration->usual);
}

static bool read_calibration(struct optical_calibration *calibration, json_t *json,
                             struct error *err)
{
    if (json_get_figure(json, "format") != FORMAT)
        return error_set(err, ERROR_INPUT, "its format is not one that this release knows");
    json_t *reference, *hot_pixels, *dust;
    json_error_t why;
    int proven;
    if (json_unpack_ex(json, &why, 0, "{sF sb so sF s[FF] s[ii] so so}", "falloff",
                       &calibration->falloff, "falloff_proven", &proven, "reference", &reference,
                       "luminance_cdm2", &calibration->luminance_cdm2, "white",
                       &calibration->white.x, &calibration->white.y, "dark_frame",
                       &calibration->dark_width, &calibration->dark_height, "hot_pixels",
                       &hot_pixels, "lens_dust", &dust) != 0)
        return error_set(err, ERROR_INPUT, "%s", why.text);
    calibration->falloff_proven = proven;
    const char *bad = calibration->falloff < 0 || calibration->falloff > 1       ? "falloff"
                      : calibration->luminance_cdm2 < 0                          ? "luminance_cdm2"
                      : !read_reference(calibration, reference)                  ? "reference"
                      : !read_hot_pixels(calibration, hot_pixels)                ? "hot_pixels"
                      : !read_dust(calibration, dust)                            ? "lens_dust"
                      : !read_usual(calibration, json_object_get(json, "usual")) ? "usual"
                                                                                 : NULL;
    return !bad || error_set(err, ERROR_INPUT, "\"%s\" holds an impossible value", bad);
}

struct optical_calibration *optical_calibration_from_json(const json_t *json, struct error *err)
{
    struct optical_calibration *calibration = xcalloc(1, sizeof *calibration);
    /* jansson unpacks without changing anything, but does not say so in its types. */
    if (read_calibration(calibration, (json_t *)json, err))
        return calibration;
    error_format_prefix(err, "the optical calibration cannot be used; calibrate again");
    optical_calibration_free(calibration);
    return NULL;
}
