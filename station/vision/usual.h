/* What a module's glass is like on one jig: of one unit, or usually, as known-good units show. */
#pragma once

#include "base/json.h"
#include "limits/geometry.h"
#include "station/vision/view/plane.h"

#define SHADING_STEP_MM 0.5

/* With fewer units, one unit's own mura would be taken for usual. */
#define USUAL_LEAST_UNITS 3

/* A figure that the display does not have, or that could not be measured, is NaN. */
struct usual_glass {
    int units;
    /* The light over the viewing area from its top left, about 1; NaN where unseen. Or NULL. */
    struct plane *shading;
    double texture;    /* of grain and noise, as the search for marks sees it: one sigma */
    double dot_spread; /* of the dots' steps against their neighbours': one sigma */
    /* The smallest opaque marks that stand out from the texture. */
    double smallest_spot_mm;
    double smallest_line_mm;
};

#define USUAL_GLASS_UNKNOWN ((struct usual_glass){0, NULL, NAN, NAN, NAN, NAN})

/* The median of the units' shading, and the worst of their figures. The caller frees `shading`. */
struct usual_glass usual_glass_of(const struct usual_glass *units, size_t count);

json_t *usual_glass_to_json(const struct usual_glass *usual);
MUST_CHECK bool usual_glass_from_json(const json_t *json, struct usual_glass *usual);
