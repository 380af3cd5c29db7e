/* What a display's light is like, coarsely: the raw material of photometry and of calibration. */
#pragma once

#include "station/vision/grader.h"
#include "station/vision/view/view.h"

#define LIGHTING_COUNT (LIGHT_BLUE + 1)
#define SURVEY_MAX_TILES (PAGE_MAX_COLUMNS * PAGE_MAX_ROWS)

/* Linear light with sRGB's primaries. */
struct light {
    double rgb[3];
    double clipped; /* the share of its pixels that reached the top of the camera's range */
};

double light_luminance(struct light light);
struct xy light_xy(struct light light); /* CIE 1931 */
struct xy light_uv(struct light light); /* CIE 1976 u'v' */

/* The mean over a rectangle of glass. `view` may be that of a frame with more pixels. */
struct light light_of_glass(const struct image *frame, const struct view *view,
                            const struct geometry *geometry, struct xy centre_mm,
                            struct xy size_mm);

struct light_tile {
    struct xy mm;
    double luminance;
};

struct light_survey {
    struct view view;
    bool color; /* the camera's */

    /* Under the whole backlight: a tile to each character cell, or else nine by nine. */
    int columns;
    int rows;
    struct light_tile tiles[SURVEY_MAX_TILES];

    bool seen[LIGHTING_COUNT];
    struct light centre[LIGHTING_COUNT]; /* at the usual exposure */
};

/* From the brightest plain frame. The caller frees it. */
struct light_survey *light_survey_new(const struct image *frame, const struct view *view,
                                      const struct geometry *geometry);

/* Takes the glare that a black picture shows, at the same exposure, off each tile. */
void light_survey_unveil(struct light_survey *survey, const struct image *black,
                         const struct geometry *geometry);

/* Adds the same picture under one channel of the backlight. */
void light_survey_add(struct light_survey *survey, enum lighting lighting,
                      const struct image *frame, double exposure, const struct geometry *geometry);

/* How far a place on the glass lies from the frame's centre, squared, in half diagonals. */
double light_survey_radius2(const struct light_survey *survey, struct xy mm);

/*
 * The k of a lens whose gain is exp(-k radius2), if all the dimming toward both ends of the glass
 * is the lens's. A slope, and dimming toward the long sides, are left to the unit.
 */
double light_survey_falloff(const struct light_survey *survey);
