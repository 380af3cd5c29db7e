/* The operator's console, for other features. */
#pragma once

#include "station/web/console/job.h"
#include "station/web/exchange.h"

/* Reads "faults", a list for the virtual jig, from the request's body. */
MUST_CHECK bool console_read_faults(const struct exchange *exchange, struct job *job,
                                    struct error *err);

/* Starts the job for the user, and replies with the console's state; /console then shows it. */
MUST_CHECK bool console_start(struct exchange *exchange, struct job *job, struct error *err);
