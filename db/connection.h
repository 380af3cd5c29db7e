/* SQLite, as an engine under db/query.h. */
#pragma once

#include "db/engine.h"

/* Changes nothing in the file. A NULL path gives a temporary database, gone once it is closed. */
MUST_CHECK struct connection *connection_open(const char *path, struct error *err);

/* Closes it without folding a write-ahead log that was already there into the file. */
void connection_abandon(struct connection *base);

/* Turns the write-ahead log on, which lets readers and a writer work at once. */
MUST_CHECK bool connection_share(struct connection *base, struct error *err);

MUST_CHECK bool connection_set_version(struct connection *connection, int version,
                                       struct error *err);
