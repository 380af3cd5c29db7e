/* A small character module under the virtual camera, for testing the vision code. */
#pragma once

#include "fixtures/virtual/faults.h"
#include "fixtures/virtual/optics/traits.h"
#include "station/vision/grader.h"
#include "station/vision/view/plane.h"

#define PROP_COLUMNS 6
#define PROP_ROWS 2
#define PROP_MAX_DEFECTS 10

enum wiring {
    WIRING_SOUND,
    WIRING_HELD,   /* at `level`, whatever is driven */
    WIRING_WEAK,   /* driven only as far as `level` */
    WIRING_JOINED, /* all driven while any is */
};

struct prop_dots {
    enum wiring wiring;
    struct box dots;
    double level;
};

/* All zeros is a good positive unit under a good camera. */
struct prop {
    struct prop_dots wirings[PROP_MAX_DEFECTS];
    struct fault marks[PROP_MAX_DEFECTS]; /* those of the virtual jig that lie in the glass */
    const struct geometry *module;        /* the one that is expected, if not prop_geometry's */
    const struct geometry *other;         /* the module that is really there */
    struct traits traits;
    void (*set_up)(struct grader_setup *setup); /* may change what the grader is told */
    double ghost;                               /* the level of an undriven dot */
    double overexposure;                        /* 1 doubles the exposure; -1 puts the light out */
    double defocus_mm;
    double mm_per_px; /* 0.029 if not set */
    double tilt_deg;
    struct xy moved_mm;
    double shake_mm;
    double checker_shift_mm; /* of that frame alone, to the right */
    double glare;            /* light added at the frame's right edge, fading to none at its left */
    int jpeg_quality;
    uint8_t bezel;  /* the code of a lit surround */
    bool own_light; /* the ground is black */
    bool grey;
    bool negative;
    /* Alters what a pattern shows, or takes its frame away by giving false. */
    bool (*stray)(const struct grader *grader, const char *name, struct page *page);
    /* Alters a pattern's frame. It cannot be used with `jpeg_quality`. */
    void (*spoil)(const char *name, struct image *frame);
};

#define MARK(kind_, ...) ((struct fault){.kind = (kind_), .values = {__VA_ARGS__}})

struct geometry prop_geometry(bool negative);

/* As for frames from a folder, with the limits of a strict table. It lasts until the next call. */
const struct grading *prop_grade(const struct prop *prop);

/* The grader of the last prop_grade. */
const struct grader *prop_grader(void);

/* The test fails unless every check that the frames can serve was made. */
void prop_expect_measured(const struct grading *grading);

/* The test fails unless the check was not done, for a reason with this in it. */
void prop_expect_not_done(const struct grading *grading, enum check check, const char *reason);
