/* The inside of a calibration, for the vision code alone. */
#pragma once

#include "station/vision/calibration.h"
#include "station/vision/light/light_survey.h"

struct hot_pixel {
    int x;
    int y;
};

struct lens_dust {
    struct xy place; /* as shares of the frame's width and height */
    double size_mm;  /* on the glass: Φ */
    double length_mm;
};

struct optical_calibration {
    double falloff;      /* the lens's gain is exp(-falloff radius2) */
    bool falloff_proven; /* by moving the unit; else it may hold some of the unit's own */

    bool seen[LIGHTING_COUNT];
    struct light reference[LIGHTING_COUNT];
    double luminance_cdm2; /* 0 where none was entered */
    struct xy white;
    struct usual_glass usual;

    int dark_width; /* of the frame that the hot pixels are in */
    int dark_height;
    struct {
        LIST_OF(struct hot_pixel);
    } hot_pixels;
    struct {
        LIST_OF(struct lens_dust);
    } dust;
};

/* Whether a finding, seen through this view, is where that dust lies and is no larger. */
bool lens_dust_explains(const struct lens_dust *dust, const struct view *view,
                        const struct finding *finding);
