/*
 * What plugs into the grader. The first part is the display's own, which finds the glass; the
 * others, such as the side-lit frame's, build on what it found.
 */
#pragma once

#include "station/vision/grader.h"
#include "station/vision/view/view.h"

struct patterns {
    LIST_OF(struct pattern);
};

/*
 * Appends a backlit, optional pattern at the usual exposure and size. The grader frees its
 * image.
 */
struct pattern *patterns_add(struct patterns *patterns, const char *name);

/* What the display's part tells the others, and the pictures. */
struct scene {
    struct grader *grader;
    bool found;
    struct view view;           /* of a whole frame, once found */
    const struct image *bright; /* the brightest plain frame: "on", "off" or "white" */
    const struct image *veil;   /* a TFT's "black", which shows the glare in `bright`; or NULL */
    const struct image *best;   /* the kept frame that shows the display best */
};

/* Frees a kept frame early, during `finish`. Pictures of its pattern then show the best frame. */
void scene_release(struct scene *scene, const struct image *frame);

struct part_ops {
    /* Adds the patterns that it wants and returns its state; or NULL, having nothing to do. */
    void *(*open)(const struct grader_setup *setup, struct patterns *patterns);
    void (*close)(void *state);

    /*
     * Gets a decoded frame; `index` counts from the part's own first pattern. It runs in the
     * background, in any order and at the same time as other calls. True keeps the image until
     * `close`, for the part and for pictures; false lets it go.
     */
    bool (*take)(void *state, size_t index, const struct image *image, double exposure);

    /* After every frame that will come, part by part. Checks start as not applicable. */
    void (*finish)(void *state, struct scene *scene, struct grading *grading);
};

/* The parts that grade such glass, in order; ends with NULL. */
const struct part_ops *const *parts_for(const struct geometry *geometry);

/* Places a finding over a box of dots. */
void finding_cover_dots(struct finding *finding, const struct geometry *layout, struct box dots,
                        const char *pattern);

/* Whether something that shades the glass or the lens could have made this finding. */
bool finding_could_be_dust(const struct finding *finding);

/* The details of a finding of dust. */
#define DUST_ON_THE_GLASS "on the glass"
#define DUST_ON_THE_LENS "on the lens"
#define DUST_SOFT_ON_THE_LENS "on the lens, out of focus"

/* A mark is a line if it is this many times as long as it is wide. */
#define LINE_ASPECT 4.0

void grading_add_figure(struct grading *grading, const char *name, double value, double error);
void grading_measured(struct grading *grading, enum check check);

/* The cause and the cure. The first reason given for a check stands, also against "measured". */
void grading_not_done(struct grading *grading, enum check check, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* What it would take. */
void grading_not_applicable(struct grading *grading, enum check check, const char *needs);
