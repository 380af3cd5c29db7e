/*
 * What known-good units and a dark frame teach about one jig's camera, for one module: the lens's
 * fall-off, hot pixels, dust on the lens, and the light and the glass of a good unit.
 */
#pragma once

#include "base/image/image.h"
#include "base/json.h"
#include "limits/geometry.h"

struct grading;
struct optical_calibration;
struct usual_glass;

struct reference_unit {
    /*
     * From a grader that had `from_jig` set and no calibration. One with `glance` set will do, but
     * is too coarse to show dust on the lens.
     */
    const struct grading *grading;
    /*
     * The same again with the unit moved by 2 mm or more; or NULL. What stays with the frame is
     * then the lens's, and what moves with the glass is the unit's.
     */
    const struct grading *moved;
    bool known_clean;                 /* without `moved`: take every mark for dust on the lens */
    const struct usual_glass *others; /* of further known-good units */
    size_t other_count;
    const struct image *dark; /* with no light, and not shrunk, for hot pixels; or NULL */
    double luminance_cdm2;    /* at its centre, by a luminance meter; 0 if not measured */
    struct xy white;          /* its CIE 1931 x and y, by a colour meter; 0 if not measured */
};

/* Fails where the frames are too poor to serve, or show a unit that is not good. */
MUST_CHECK struct optical_calibration *optical_calibration_build(const struct reference_unit *unit,
                                                                 struct error *err);
void optical_calibration_free(struct optical_calibration *calibration);

/* What the known-good units had in common. It has no units in a calibration by an early release. */
const struct usual_glass *optical_calibration_usual(const struct optical_calibration *calibration);

json_t *optical_calibration_to_json(const struct optical_calibration *calibration);
MUST_CHECK struct optical_calibration *optical_calibration_from_json(const json_t *json,
                                                                     struct error *err);

/* Replaces each hot pixel by its neighbours' median. A frame of another size is left alone. */
void optical_calibration_mend(const struct optical_calibration *calibration, struct image *frame);
