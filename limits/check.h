/* The things that a station finds out about a unit. Inspection lines name those that cover them. */
#pragma once

#include "base/common.h"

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
