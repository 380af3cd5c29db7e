/* The light along a panel's edges, where LEDs that are out leave dark patches. */
#pragma once

#include "base/image/image.h"

/*
 * From a frame of a fully bright panel: the dimmest stretch over the brightest, along the edge
 * where that share is lowest. NaN if the frame shows no lit panel.
 */
double edge_light_evenness(const struct image *frame);
