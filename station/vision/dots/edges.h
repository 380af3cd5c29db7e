/*
 * The edges of the dots in a checkerboard, at the frame's own resolution. They give the exact view,
 * the dots' size, the blur, and how much the camera sharpens its pictures.
 */
#pragma once

#include "station/vision/dots/panel.h"

/* Fills in the rest of the panel, and each frame's shift. The blur is infinite without edges. */
void edges_measure(struct panel *panel);

/* Undoes a camera's sharpening, in a plane of codes with this many samples to a pixel. */
void edges_unsharpen(struct plane *codes, double sharpening, double samples_per_px);
