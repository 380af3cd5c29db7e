/* The marked-up picture of a unit, made to be sent to its supplier as it is. */
#pragma once

#include "station/vision/grader.h"

struct annotation {
    const struct grader *grader; /* finished; NULL where no frame was taken */
    const struct geometry *geometry;
    const struct findings *findings; /* judged; each is numbered by its place here, from 1 */
    const char *module;
    const char *serial; /* or what else names the unit, such as its folder; may be NULL */
    const char *reason; /* for the verdict; may be NULL */
    enum verdict verdict;
    bool is_virtual;
};

/*
 * The verdict, the whole glass with every placed finding marked, and a card for each of the worst
 * findings: an enlarged crop, the size, the datasheet's item and the reason. The caller frees it.
 */
struct image *annotate_draw(const struct annotation *annotation);

/* Appends that picture to `out` as a JPEG, as records keep it. */
MUST_CHECK bool annotate_encode(const struct annotation *annotation, struct bytes *out,
                                struct error *err);
