/* The line to a PostgreSQL server, on which no wait is without an end. */
#pragma once

#include <stdatomic.h>

#include "base/bytes.h"
#include "db/postgres/libpq.h"

struct link {
    char *address;
    int patience_s;          /* how long the server may stay silent */
    const atomic_bool *stop; /* ends any wait once it is true; or NULL */
    PGconn *server;          /* NULL once it is lost */
    bool in_transaction;     /* stays true for one that was lost, until it is rolled back */
};

struct parameters {
    int count;
    const Oid *types;
    const char *const *texts;
};

/* Connects if need be, as after the server's restart; but never in the middle of a transaction. */
MUST_CHECK bool link_connect(struct link *link, struct error *err);
void link_drop(struct link *link);

/* Without parameters, `sql` may be several statements. The caller clears the last one's result. */
MUST_CHECK PGresult *link_ask(struct link *link, const char *sql,
                              const struct parameters *parameters, struct error *err);

/* The same, where the result is of no interest. */
MUST_CHECK bool link_run(struct link *link, const char *sql, struct error *err);

/* Runs a COPY ... FROM STDIN with these rows. */
MUST_CHECK bool link_copy(struct link *link, const char *sql, const struct bytes *rows,
                          struct error *err);
