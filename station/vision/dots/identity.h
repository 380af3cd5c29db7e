/* Whether the dots that work are the module's: all of them, a part of them, or another's. */
#pragma once

#include "station/vision/dots/panel.h"

struct seen_display {
    bool negative;
    bool starts_odd; /* its first dot is one that "checker_inv" drives */
};

/*
 * The panel comes with the dots that work, and leaves with all of the module's. If false, `grading`
 * says why not. The unit is blamed only where the frames leave no doubt.
 */
MUST_CHECK bool identity_settle(struct panel *panel, struct seen_display seen,
                                struct grading *grading);
