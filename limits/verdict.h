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

/* Where a limit comes from: "datasheet: SECTION", "house: REASON" or "agreed: REFERENCE". */
#define SOURCE_SIZE 160

/* A line of an inspection table, by the datasheet's own number: "1.5". */
#define ITEM_SIZE 12

/* What a limit is called: a spec's name, a key of module.csv or an item. */
#define LIMIT_NAME_SIZE 40

/* Whose a limit is. Ordered by how firmly it holds the supplier. */
enum basis {
    BASIS_HOUSE,
    BASIS_AGREED, /* a house limit that this supplier has agreed to */
    BASIS_DATASHEET,
    BASIS_COUNT,
};

extern const char *const basis_names[BASIS_COUNT];

/* By the source's first word. An inspector's log that names no source is held to the datasheet. */
enum basis basis_of(const char *source);

static inline bool source_is_house(const char *source)
{
    return basis_of(source) == BASIS_HOUSE;
}
