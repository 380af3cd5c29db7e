/* How long each dashboard takes on a grown history (grown_history.h). */
#pragma once

#include "db/db.h"

/* Prints each view's median of three, with its JSON written out. Gives the slowest, in ms. */
double dashboard_timing_print(struct db *db);
