/* Database handles for requests: each has one to itself, and none waits for another's. */
#pragma once

#include "db/db.h"

struct db_pool;

/* `path` must outlive the pool. */
struct db_pool *db_pool_new(const char *path);

/* Every handle must have been given back. */
void db_pool_free(struct db_pool *pool);

MUST_CHECK struct db *db_pool_take(struct db_pool *pool, struct error *err);

/* `db` may be NULL. */
void db_pool_give_back(struct db_pool *pool, struct db *db);
