/* Uniformity, luminance and colour, for any kind of display. See docs/photometry.md. */
#pragma once

#include "station/vision/light/light_survey.h"
#include "station/vision/part.h"

extern const struct part_ops photometry_part;

/* Why this light cannot be measured, with the cure; NULL if it can. */
const char *photometry_trouble(struct light light);

/* Whether a unit with this fault fails to show the picture that its light is measured on. */
bool finding_spoils_light(const struct finding *finding);
