/* Putting a picture on the unit, lighting it, and photographing it once it has settled. */
#pragma once

#include "station/sequence/run.h"

/* The pictures that steps show for their own ends; the grader brings its own. */
enum show {
    SHOW_UNDRIVEN,
    SHOW_DRIVEN,
    SHOW_GRAY,   /* a TFT's mid level, where flicker shows most; otherwise driven */
    SHOW_BLOCKS, /* a chessboard of whole characters, or of large squares */
    SHOW_BLOCKS_FLIPPED,
    SHOW_TEXT, /* for the operator's eye */
};

/* Neither sends a picture that is already there. */
MUST_CHECK bool stage_show(struct run *run, enum show show, struct error *err);
MUST_CHECK bool stage_show_pattern(struct run *run, const struct pattern *pattern,
                                   struct error *err);

/* A channel for which the jig has no supply is taken to be wired on. */
MUST_CHECK bool stage_light(struct run *run, enum lighting lighting, struct error *err);

/* When the picture and the light will both be steady. */
int64_t stage_settled_ns(const struct run *run);

/* Watches the supply current meanwhile. The caller owns the capture. */
MUST_CHECK bool stage_capture(struct run *run, double exposure, int shrink, struct capture *capture,
                              struct error *err);

/* A small, decoded frame. The caller frees it. */
MUST_CHECK struct image *stage_glance(struct run *run, struct error *err);

/* Sets run->probe from both chessboards, or leaves it NULL if the picture does not change. */
MUST_CHECK bool stage_find_probe(struct run *run, struct error *err);

/* The contrast of SHOW_BLOCKS as things now stand, by run->probe. */
MUST_CHECK bool stage_probe_contrast(struct run *run, double *contrast, struct error *err);
