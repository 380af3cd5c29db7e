/* What scatters a side lamp's light, on glass that is otherwise dark. */
#pragma once

#include "station/vision/grader.h"
#include "station/vision/view/view.h"

#define SIDE_PATTERN "side"

struct side_light;

/* Does the work that needs no view. The frame must outlive it. */
struct side_light *side_light_open(const struct image *frame);
void side_light_close(struct side_light *side_light);

/*
 * Appends the bubbles, scratches and loose dust in the viewing area. Gives NULL, or why the frame
 * cannot tell all, with the cure.
 */
const char *side_light_find(const struct side_light *side_light, const struct view *view,
                            const struct grader_setup *setup, double blur_px,
                            struct findings *findings);
