/*
 * Rows that a transaction has yet to send. A statement that is no more than "INSERT INTO t
 * (columns) VALUES ($1, $2, ...)" is held back, and goes with the others of its name in one COPY: a
 * record is dozens of rows, and a round trip for each would set the pace of sync.
 */
#pragma once

#include "base/alloc.h"
#include "db/postgres/link.h"
#include "db/query.h"

struct held_rows;

/* All zeros is empty. */
struct batch {
    LIST_OF(struct held_rows);
};

/* False for any other statement, which must then follow batch_send. */
bool batch_hold(struct batch *batch, const char *name, const struct sql_value *values);

MUST_CHECK bool batch_send(struct batch *batch, struct link *link, struct error *err);

/* Forgets the rows, and leaves it empty. */
void batch_clear(struct batch *batch);
