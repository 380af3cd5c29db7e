/* The web server: the console, the dashboards and /api/v1, in threads of their own. */
#pragma once

#include "base/error.h"
#include "station/web/options.h"

struct server;

/* Listens and serves from now on. Refuses an address beyond loopback until there are users. */
MUST_CHECK struct server *server_start(const struct server_options *options, struct error *err);

/* "http://127.0.0.1:8080/" */
const char *server_url(const struct server *server);

/* Returns on SIGINT or SIGTERM, which server_start has set to be caught. */
void server_wait(const struct server *server);

/* Aborts a running test, with the rails off and its record stored, and frees the server. */
void server_stop(struct server *server);
