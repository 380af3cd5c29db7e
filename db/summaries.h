/* The figures kept for each batch of units, and the running counts of open lots. */
#pragma once

#include "base/error.h"

struct db;

/* Takes in a run of a station's entries, once each, after their rows have been derived. */
MUST_CHECK bool summaries_add(struct db *db, const char *station, int64_t first_seq,
                              int64_t last_seq, struct error *err);
