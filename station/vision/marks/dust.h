/* Which marks may be loose dust, and so are not held against the unit until it has been wiped. */
#pragma once

#include "station/vision/part.h"

/* After every other finding is in the list. */
void dust_consider(const struct grader_setup *setup, const struct scene *scene,
                   struct grading *grading);
