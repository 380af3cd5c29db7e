/* Whether the newest lots of a measurement give cause to act. */
#pragma once

#include "reports/dashboard/tracks.h"

enum concern_kind {
    CONCERN_NONE,
    CONCERN_DRIFT, /* a steady move that will soon bring units to a limit */
    CONCERN_SHIFT, /* a run-rule signal at the newest lot, toward a limit */
    CONCERN_COUNT,
};

extern const char *const concern_names[CONCERN_COUNT]; /* "" for none */

struct concern {
    enum concern_kind kind;
    double usual; /* the mean before */
    double limit;
    double lots_left;   /* of a drift: until the mean is three sigma from the limit; else NaN */
    enum run_rule rule; /* of a shift */
};

struct concern concern_of(const struct track *track);
