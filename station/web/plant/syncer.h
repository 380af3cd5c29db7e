/* Syncs again and again, on a thread and a database handle of its own. */
#pragma once

#include "base/error.h"

struct syncer;

/* Fails for a bad address, but not for a plant that is out of reach. `plant` must outlive it. */
MUST_CHECK struct syncer *syncer_start(const char *db_path, const char *plant, struct error *err);

/* Cuts short a sync under way, which loses nothing, and frees it. */
void syncer_stop(struct syncer *syncer);
