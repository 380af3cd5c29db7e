/* A module's rules for defects that have a size: defects.csv, crowding.csv and chips.csv. */
#pragma once

#include "limits/tables/module.h"

/* Sizes are written in decimals and summed in binary. */
#define EPSILON_MM 1e-9

/* over < x <= up_to; NaN is no bound. */
struct range {
    double over;
    double up_to;
};

static inline bool range_holds(struct range range, double value)
{
    return !(value <= range.over + EPSILON_MM) && !(value > range.up_to + EPSILON_MM);
}

enum {
    ALLOWED_ANY = -1,     /* they do not count, though they may be too dense */
    ALLOWED_AS_SPOT = -2, /* judged by the bands for spots */
};

struct band {
    const struct inspection_line *line;
    bool kinds[FINDING_KIND_COUNT];
    struct range size_mm;
    struct range length_mm;
    struct range width_mm;
    int allowed;
    char allowance[32]; /* bands with the same name share one */
    size_t pool;        /* the index of the first band with this allowance */
    char source[SOURCE_SIZE];
};

enum crowding_kind {
    CROWDING_TOTAL,   /* at most `count` on the unit */
    CROWDING_DENSE,   /* never `count` all within the distance of one another */
    CROWDING_SPACING, /* as dense, for two */
    CROWDING_KIND_COUNT,
};

extern const char *const crowding_kind_names[CROWDING_KIND_COUNT];

struct crowding {
    const struct inspection_line *line; /* NULL: each finding's own */
    enum crowding_kind rule;
    bool kinds[FINDING_KIND_COUNT];
    bool counted_only;
    int count;
    double distance_mm;
    char source[SOURCE_SIZE];
};

enum chip_bound {
    CHIP_X,
    CHIP_Y,
    CHIP_Z,
    CHIP_BOUND_COUNT,
};

extern const char *const chip_bound_names[CHIP_BOUND_COUNT];

struct chip_rule {
    const struct inspection_line *line;
    enum finding_kind kind;
    struct range z_mm;
    struct xy y_mm; /* each on an edge that runs across, and on one that runs down */
    struct xy x_mm;
    bool x_adds_up;
    bool is_house[CHIP_BOUND_COUNT]; /* worked out from a house size of the glass */
    char source[SOURCE_SIZE];
};

struct defect_rules {
    struct {
        LIST_OF(struct band);
    } bands;
    struct {
        LIST_OF(struct crowding);
    } crowding;
    struct {
        LIST_OF(struct chip_rule);
    } chips;
};

void rules_free(struct defect_rules *rules);

bool rules_have_bands(const struct defect_rules *rules, enum finding_kind kind);
bool rules_have_chips(const struct defect_rules *rules, enum finding_kind kind);
