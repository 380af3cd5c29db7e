/* What an exchange and its server are made of. Features see them only through exchange.h. */
#pragma once

#include "station/web/core/db_pool.h"
#include "station/web/core/listener.h"
#include "station/web/exchange.h"

struct MHD_Connection;

/* What all requests share. Nothing here changes while the server runs. */
struct site {
    struct server_options options;
    struct listener listener;
    struct db_pool *pool;
    const struct feature *const *features; /* ends with NULL */
    void **states;                         /* in the same order */
};

struct exchange {
    const struct site *site;
    struct MHD_Connection *connection;
    const char *method;
    const char *path; /* still percent-encoded */
    struct bytes upload;

    json_t *query;
    json_t *params;
    json_t *body;
    struct user user;
    struct db *db;

    struct {
        unsigned status;
        json_t *headers;
        struct bytes body;
    } reply;
};

struct exchange *exchange_new(const struct site *site, struct MHD_Connection *connection);
void exchange_free(struct exchange *exchange);

/* A header of the request, or NULL. */
const char *exchange_header(const struct exchange *exchange, const char *name);

/* Fill in `query` and `body`. */
MUST_CHECK bool exchange_read_query(struct exchange *exchange, struct error *err);
MUST_CHECK bool exchange_read_body(struct exchange *exchange, struct error *err);

/* Whether the path fits a route's, and if so fills in `params`. */
bool exchange_match(struct exchange *exchange, const char *pattern);

/* So that a request which goes on to wait does not sit on a handle. */
void exchange_release_db(struct exchange *exchange);
