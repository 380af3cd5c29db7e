/* The SQLite connection under db/query.h, which connection.c also implements. */
#pragma once

#include "base/error.h"

struct connection;

/* Changes nothing in the file. A NULL path gives a temporary database, gone once it is closed. */
MUST_CHECK struct connection *connection_open(const char *path, struct error *err);
void connection_close(struct connection *connection);

/* Closes it without folding a write-ahead log that was already there into the file. */
void connection_abandon(struct connection *connection);

/* Runs any number of statements. */
MUST_CHECK bool connection_run_script(struct connection *connection, const char *sql,
                                      struct error *err);

/* Turns the write-ahead log on, which lets readers and a writer work at once. */
MUST_CHECK bool connection_share(struct connection *connection, struct error *err);

MUST_CHECK bool connection_set_version(struct connection *connection, int version,
                                       struct error *err);
