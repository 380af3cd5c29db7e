/*
 * A part of the server: its routes, and whatever it keeps between requests. features.def lists
 * them. Its pages are static/NAME/; docs/web.md says how to add both.
 */
#pragma once

#include "db/users.h"
#include "station/web/options.h"

struct exchange;

/*
 * Runs on the connection's own thread, beside any number of others. Ends with one of reply.h's, or
 * fails: ERROR_INPUT is then sent as 400 and any other kind as 500, unless reply_refuse chose.
 */
typedef bool route_handler(struct exchange *exchange, struct error *err);

struct route {
    const char *method; /* "GET", which must change nothing; "POST" or "DELETE" */
    const char *path;   /* "/api/v1/lots/:lot", where ":lot" stands for any one segment */
    enum role role;     /* the least that may call it */
    route_handler *handle;
};

/* All but `routes` may be NULL. */
struct feature {
    const struct route *routes; /* ends with {0} */

    /* Before the first request. Gives what exchange_state hands out; NULL is a failure. */
    void *(*open)(const struct server_options *options, struct error *err);
    /* The server is stopping: requests that wait on `state` must return. */
    void (*interrupt)(void *state);
    /* After the last request. */
    void (*close)(void *state);
};

/* Ends with NULL. */
extern const struct feature *const server_features[];
