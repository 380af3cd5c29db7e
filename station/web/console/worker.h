/* The one thread that touches the jig. It takes its jobs from the shared state, and reports there.
 */
#pragma once

#include "station/web/console/preview.h"
#include "station/web/console/shared_state.h"
#include "station/web/options.h"

struct worker;

/* Fails on a bad jig file. What it is given must outlive it. */
MUST_CHECK struct worker *worker_start(const struct server_options *options,
                                       struct shared_state *shared, struct preview *preview,
                                       struct error *err);

/* After shared_state_stop: waits until the job has ended and the jig is closed. */
void worker_join(struct worker *worker);
