/* A small TFT under a simple camera, for testing the vision code on defects that are known. */
#pragma once

#include "station/vision/grader.h"

#define STAGE_COLUMNS 96
#define STAGE_ROWS 128
#define STAGE_PITCH_MM 0.117
#define STAGE_MAX_DEFECTS 8

/* Sub-pixels that hold one level whatever is driven; `left` and `width` count sub-pixels. */
struct stage_stuck {
    int left;
    int top;
    int width;
    int height;
    double level;
};

enum stage_shape {
    STAGE_DISC = 1,
    STAGE_BAR,
    STAGE_RING,
    STAGE_SOFT, /* `length_mm` across at half its depth */
};

struct stage_mark {
    enum stage_shape shape;
    struct xy mm;
    double length_mm;
    double width_mm; /* of a bar, or of a ring's rim */
    double angle_deg;
    double shade;   /* the share of the backlit light that it takes */
    double leak;    /* the light that it lets by, whatever is driven */
    double scatter; /* its light under the side lamp */
    bool on_lens;   /* it stays where it is when the unit is moved */
};

/* All zeros is a good unit under a good camera. */
struct stage {
    struct stage_stuck stuck[STAGE_MAX_DEFECTS];
    struct stage_mark marks[STAGE_MAX_DEFECTS];
    uint32_t (*bus)(uint32_t rgb); /* what the data lines make of 0xRRGGBB */
    int extra_columns;
    int extra_rows;
    double contrast;   /* 800 if not set */
    double dimming[3]; /* of the backlight's red, green and blue */
    double slope;      /* the backlight dims by this share from top to bottom */
    double dome;       /* and by this share toward both ends */
    double mm_per_px;  /* 0.0255 if not set */
    double blur_px;    /* 0.75 if not set */
    double defocus_px; /* a further blur, which may reach beyond the next pixel */
    double tilt_deg;
    double barrel;
    double falloff;
    double overexposure; /* 1 doubles the exposure */
    double full_well;    /* 8000 electrons if not set */
    double shake_px;
    struct xy moved_mm;
    int jpeg_quality;
    bool hot_pixel;
    bool crossed_leds;    /* the red and green channels of a three-colour backlight */
    const char *left_out; /* a pattern whose frame never comes */
};

#define STAGE_HOT_X 200
#define STAGE_HOT_Y 300

/* For frames from a folder, which `from_jig` and the rest can then be set on. */
struct grader_setup stage_setup(void);
const struct thresholds *stage_thresholds(void);

/* Shows the grader every pattern that it wants, and finishes it. */
struct grader *stage_grade(const struct stage *stage, const struct grader_setup *setup);

/* The test fails unless the grading has exactly one such finding near that place. */
const struct finding *stage_finding_at(const struct grading *grading, enum finding_kind kind,
                                       struct xy mm);

/* The test fails, listing them, unless there are exactly so many findings. */
void stage_expect_findings(const struct grading *grading, size_t count);

/* NaN if there is none. */
double stage_figure(const struct grading *grading, const char *name);
