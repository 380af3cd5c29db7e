#pragma once

#include "base/common.h"

/* Ordered so that the greater of two stands. */
enum verdict {
    VERDICT_PASS,
    VERDICT_INCOMPLETE, /* a required check was not done */
    VERDICT_ERROR,      /* the station's fault, never the supplier's */
    VERDICT_FAIL,
    VERDICT_COUNT,
};

enum defect_class {
    CLASS_NONE,
    CLASS_MINOR,
    CLASS_MAJOR,
    CLASS_COUNT,
};

extern const char *const verdict_names[VERDICT_COUNT];
extern const char *const class_names[CLASS_COUNT]; /* "" for none */

/* Where a limit comes from: "datasheet: SECTION" or "house: REASON". */
#define SOURCE_SIZE 160

/* A line of an inspection table, by the datasheet's own number: "1.5". */
#define ITEM_SIZE 12

/* A supplier can be held only to the limits that are not ours. */
bool source_is_house(const char *source);
