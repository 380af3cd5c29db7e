/* Failures that the plan does not count, but that would reject the lot if they were read another
 * way. */
#pragma once

#include "db/lots/lot.h"

/* After lot_count: sets the lot's `doubt`. A closed or a rejected lot has none. */
void lot_find_doubt(struct lot *lot);
