/* PostgreSQL, as an engine under db/query.h. */
#pragma once

#include <stdatomic.h>

#include "db/engine.h"

/* After libpq_load. `patience_s` and `stop` are as in link.h. */
MUST_CHECK struct connection *postgres_open(const char *address, int patience_s,
                                            const atomic_bool *stop, struct error *err);
