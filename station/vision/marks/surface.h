/* Bubbles, scratches and dust: the side-lit frame, and what it says of the backlit findings. */
#pragma once

#include "station/vision/part.h"

/* It must come after the display's part. */
extern const struct part_ops surface_part;
