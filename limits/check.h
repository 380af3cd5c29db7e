/* The things that a station finds out about a unit. Inspection lines name those that cover them. */
#pragma once

#include "base/common.h"

/* Their order means nothing: a group of them is a `check_set`. */
enum check {
    CHECK_SHORT,            /* current-limited power-up */
    CHECK_INTERFACE,        /* every bus line, and the controller's ID */
    CHECK_SUPPLY_CURRENT,   /* at the datasheet's condition */
    CHECK_SUPPLY_RANGE,     /* function at the lowest and highest supply */
    CHECK_BACKLIGHT,        /* LED current and forward voltage, and that it lights */
    CHECK_CONTRAST_VOLTAGE, /* the best VDD-V0, by a sweep */
    CHECK_PICTURE,          /* every dot or pixel, row and column; the TFT's data lines */
    CHECK_IDENTITY,         /* the right module, font and cell addresses */
    CHECK_SPOTS,            /* spots and lines in the viewing area */
    CHECK_SURFACE,          /* bubbles and scratches, by the side lamp */
    CHECK_CONTRAST,
    CHECK_UNIFORMITY, /* and mura */
    CHECK_LUMINANCE,
    CHECK_COLOR,
    CHECK_FLICKER,
    CHECK_RESPONSE,
    CHECK_VISUAL, /* the operator's checklist */
    CHECK_COUNT,
};

typedef uint32_t check_set;

#define CHECK_BIT(check) ((check_set)1 << (check))

/* Those that are made from the grader's frames, and those that the light sensor makes. */
#define CHECKS_BY_CAMERA                                                                           \
    (CHECK_BIT(CHECK_PICTURE) | CHECK_BIT(CHECK_IDENTITY) | CHECK_BIT(CHECK_SPOTS) |               \
     CHECK_BIT(CHECK_SURFACE) | CHECK_BIT(CHECK_CONTRAST) | CHECK_BIT(CHECK_UNIFORMITY) |          \
     CHECK_BIT(CHECK_LUMINANCE) | CHECK_BIT(CHECK_COLOR))
#define CHECKS_BY_LIGHT_SENSOR (CHECK_BIT(CHECK_FLICKER) | CHECK_BIT(CHECK_RESPONSE))

static inline bool check_is_in(enum check check, check_set set)
{
    return set & CHECK_BIT(check);
}

enum check_status {
    CHECK_NOT_APPLICABLE, /* the module has no such thing */
    CHECK_NOT_DONE,       /* required, so the unit cannot pass */
    CHECK_MEASURED,
    CHECK_BY_OPERATOR,
    CHECK_WAIVED, /* by the jig file, with a reason */
    CHECK_STATUS_COUNT,
};

struct check_result {
    enum check_status status;
    char reason[256]; /* why it was not measured, with the cure where there is one */
};

extern const char *const check_names[CHECK_COUNT];  /* in files and JSON: "supply-current" */
extern const char *const check_labels[CHECK_COUNT]; /* for people: "Supply current" */
extern const char *const check_status_names[CHECK_STATUS_COUNT];
