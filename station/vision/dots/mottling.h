/* Soft patches in the ground, and in the contrast of the driven dots. */
#pragma once

#include "station/vision/dots/ground.h"

/* After spots and lines are in the list. */
void mottling_report(const struct upright *upright, const struct ground *ground,
                     struct grading *grading);

/* Whether the LEDs at either end may light this place. */
bool mottling_is_edge_glow(const struct panel *panel, struct xy mm);
