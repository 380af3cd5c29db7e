/* What a camera, a step or an inspector found on a unit. Only the judge says if it counts. */
#pragma once

#include "base/alloc.h"
#include "limits/verdict.h"

enum finding_kind {
    /* Sized, and judged by the defect tables. */
    FINDING_SPOT,         /* matter in or on the glass, whatever is driven */
    FINDING_DISPLAY_SPOT, /* a flaw of the driven picture: a pinhole, a dead or bright pixel */
    FINDING_DEFORMED_DOT, /* a notch or bulge at a dot's edge */
    FINDING_LINE,
    FINDING_SCRATCH,
    FINDING_BUBBLE,
    FINDING_MURA,
    /* Glass chips: x is the length, y the width and z the depth. */
    FINDING_CHIP,
    FINDING_CORNER_CHIP,
    FINDING_PAD_CHIP,
    FINDING_LEDGE_CHIP,
    FINDING_PROTUBERANCE,
    /* Faults at any size. Weak means between driven and undriven, in either state. */
    FINDING_CRACK,
    FINDING_TOUCHING_DOTS,
    FINDING_MISSING_DOT,
    FINDING_STUCK_DOT,
    FINDING_WEAK_DOT,
    FINDING_SHORTED_DOTS,
    FINDING_MISSING_ROW,
    FINDING_STUCK_ROW,
    FINDING_WEAK_ROW,
    FINDING_SHORTED_ROWS,
    FINDING_MISSING_COLUMN,
    FINDING_STUCK_COLUMN,
    FINDING_WEAK_COLUMN,
    FINDING_SHORTED_COLUMNS,
    FINDING_MISSING_CHARACTER,
    FINDING_STUCK_CHARACTER,
    FINDING_WEAK_CHARACTER,
    FINDING_NO_DISPLAY,
    FINDING_WRONG_PICTURE,
    FINDING_WRONG_MODULE,
    FINDING_WRONG_FONT,
    FINDING_SWAPPED_COLORS,
    FINDING_NO_BACKLIGHT,
    FINDING_BACKLIGHT_COLOR,
    FINDING_SHORT_CIRCUIT,
    FINDING_NO_RESPONSE,
    FINDING_BUS_LINE,    /* open, stuck or shorted; `detail` names the line */
    FINDING_MALFUNCTION, /* such as bad memory, or failing at the lowest supply */
    /* The inspector's word on the line of the table that `item` names. */
    FINDING_VISUAL,
    /* Loose on the surface or the lens: listed, and never the supplier's defect. */
    FINDING_DUST,
    FINDING_KIND_COUNT,
};

/* In files and JSON: "display-spot". */
extern const char *const finding_kind_names[FINDING_KIND_COUNT];

/* Why a finding is listed but not held against the unit. */
enum finding_doubt {
    DOUBT_NONE,
    DOUBT_DUST,   /* it may be loose dust, which a wipe will tell */
    DOUBT_FRAMES, /* the frames that show it cannot be trusted */
    FINDING_DOUBT_COUNT,
};

extern const char *const doubt_names[FINDING_DOUBT_COUNT]; /* in JSON: "dust" */

struct finding {
    enum finding_kind kind;
    enum finding_doubt doubt;
    bool by_operator;
    bool placed; /* x_mm and y_mm hold its centre */
    double x_mm;
    double y_mm;
    double length_mm; /* each size is 0 where the finding has none */
    double width_mm;
    double depth_mm;
    double angle_deg;       /* of the length, from the x axis toward the y axis */
    double length_error_mm; /* measuring error, about 95 %; for a spot, that of its size */
    double width_error_mm;
    char pattern[24]; /* the frame that shows it best */
    char detail[160]; /* "dark", "dot 17,3", "DB5 is open" */
    /* Where it is a fault only by a value in the tables, such as the lowest supply; else "". */
    char premise[LIMIT_NAME_SIZE];
    char premise_source[SOURCE_SIZE];

    /* Filled in by the judge; a visual finding comes with its item. */
    char item[ITEM_SIZE];
    enum defect_class class; /* none while it is within the allowance */
    bool marginal;           /* within measuring error of a band's edge */
    bool beyond_error;       /* it would count even were it smaller by its measuring error */
    bool binds;              /* it counts, and the supplier answers for that */
    char source[SOURCE_SIZE];
    char reason[256]; /* "spot 0.36 mm, limit 0.25 mm" */
};

struct findings {
    LIST_OF(struct finding);
};

/* Appends a finding without a place. The pointer holds until the next is added. */
struct finding *findings_add(struct findings *findings, enum finding_kind kind, const char *format,
                             ...) PRINTF_LIKE(3, 4);
void findings_clear(struct findings *findings);

bool findings_have(const struct findings *findings, enum finding_kind kind);

void finding_set_premise(struct finding *finding, const char *name, const char *source);

/* Whether a part with such a fault does not work, or is not the part that was ordered. */
bool finding_kind_is_unusable(enum finding_kind kind);

/* Whether it is the unit's own, for all that is known. */
static inline bool finding_is_confirmed(const struct finding *finding)
{
    return finding->kind != FINDING_DUST && finding->doubt == DOUBT_NONE;
}

/* The datasheets' Φ. */
static inline double finding_size_mm(const struct finding *finding)
{
    return (finding->length_mm + finding->width_mm) / 2;
}

/* One whose size is its Φ. */
static inline bool finding_is_round(const struct finding *finding)
{
    enum finding_kind kind = finding->kind;
    return finding->length_mm > 0 &&
           (kind <= FINDING_DEFORMED_DOT || kind == FINDING_BUBBLE || kind == FINDING_MURA ||
            kind == FINDING_TOUCHING_DOTS || kind == FINDING_DUST);
}

static inline bool finding_is_line(const struct finding *finding)
{
    return finding->kind == FINDING_LINE || finding->kind == FINDING_SCRATCH;
}

static inline bool finding_is_chip(const struct finding *finding)
{
    return finding->kind >= FINDING_CHIP && finding->kind <= FINDING_PROTUBERANCE;
}
