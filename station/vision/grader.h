/*
 * Frames in, findings in millimetres out. The grader says which patterns it wants, works on each
 * frame in the background as it arrives, and leaves all verdicts to the judge.
 */
#pragma once

#include "base/image/image.h"
#include "limits/check.h"
#include "limits/finding.h"
#include "limits/page.h"
#include "limits/thresholds.h"
#include "station/vision/usual.h"

enum lighting {
    LIGHT_BACK, /* the whole backlight */
    LIGHT_SIDE, /* the side lamp alone */
    LIGHT_RED,  /* one channel of a backlight that has three */
    LIGHT_GREEN,
    LIGHT_BLUE,
};

struct pattern {
    char name[24]; /* also its file's: "checker_inv" */
    enum lighting lighting;
    double exposure;     /* as a multiple of the usual one */
    int shrink;          /* 1/shrink of the pixels a side will do; the frame may still come whole */
    bool required;       /* one of those that a folder of frames must hold */
    struct page page;    /* for a character module */
    struct image *image; /* for a TFT */
};

struct light_survey;
struct optical_calibration;

struct grader_setup {
    struct geometry geometry;
    const struct font *font; /* or NULL, for a display without characters */
    const struct thresholds *thresholds;
    double negligible_spot_mm; /* a lone spot up to this size never counts */
    double negligible_line_mm; /* nor a lone line up to this width */
    double negligible_mura_mm;
    bool three_color_backlight;

    /* What the frames' source can do. */
    bool side_lamp;
    double max_exposure; /* as a multiple of the usual one; 1 where it is fixed */
    bool from_jig;       /* exposure is locked and known, and every pattern will come */
    bool glance;         /* only find the display and survey its light, from a few small frames */
    const struct optical_calibration *calibration; /* or NULL */
    const struct usual_glass *usual; /* grader_open takes it from the calibration; or NULL */
    const struct findings
        *before_wipe; /* the first try's, if the glass has been wiped since; or NULL */
};

/* A frame for the grader, which takes over whichever one of the three sources is set. */
struct frame {
    struct image *image;
    struct bytes encoded;
    char *path;
    double exposure;
};

/* A number for the judge, under its spec's name: "contrast_ratio". */
struct figure {
    char name[40];
    double value;
    double error; /* NaN if unknown */
};

struct grading {
    struct findings findings;
    struct {
        LIST_OF(struct figure);
    } figures;
    /*
     * Measured; or not done, with the cause and cure, where the frames should have told but are
     * missing or too poor; or not applicable, with what it takes, where this set-up never could.
     */
    struct check_result checks[CHECK_COUNT];
    bool dark;       /* no frame shows any light */
    bool needs_wipe; /* loose dust hides glass that must be judged */

    /* Of the frames; NaN where no display was found. */
    double mm_per_px;
    double blur_px;    /* the sigma of an edge */
    double peak_level; /* the bright parts at the usual exposure, in linear light from 0 to 1 */

    /* What a calibration is made from. */
    struct light_survey *survey; /* or NULL */
    struct usual_glass glass;
};

struct grader;

/* It copies `setup`, whose pointers must outlive the grader. */
struct grader *grader_open(const struct grader_setup *setup);
void grader_close(struct grader *grader);

/* In the order in which to show them. */
size_t grader_pattern_count(const struct grader *grader);
const struct pattern *grader_pattern(const struct grader *grader, size_t index);

/* Hands over the frame of a pattern, at most once each, and returns without waiting for it. */
void grader_add(struct grader *grader, size_t index, struct frame frame);

/* Waits for the work. Fails only on a frame that cannot be decoded or is not like the others. */
MUST_CHECK bool grader_finish(struct grader *grader, struct error *err);

/* After grader_finish. The grader owns it; the caller may have its findings judged in place. */
struct grading *grader_result(struct grader *grader);

/*
 * After grader_finish: the glass upright, as a pattern's frame shows it, over a rectangle in
 * millimetres. For "" or a frame that is gone it draws the one that shows the display best. NULL if
 * no display was found.
 */
struct image *grader_picture(const struct grader *grader, const char *pattern, struct xy origin_mm,
                             struct xy size_mm, double mm_per_px);

/* After grader_finish: the brightest frame whole, at most 1600 pixels wide; NULL if none came. */
struct image *grader_overview(const struct grader *grader);
