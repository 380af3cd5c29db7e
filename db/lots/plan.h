/* A lot's plans and its draw: made, recorded and read back. For db/ alone, within a transaction. */
#pragma once

#include "db/lots/standing.h"

/*
 * Plans each class that is `used` at its `aql`, draws from the lot's seed, and records the lot as
 * an entry of this kind.
 */
MUST_CHECK bool lot_plan(struct db *db, struct lot *lot, const struct standing *standing,
                         const char *kind, struct error *err);

MUST_CHECK bool lot_read_draw(struct db *db, struct lot *lot, struct error *err);

/* With its first record: plans the lot again if it was planned by the other nature's history. */
MUST_CHECK bool lot_settle(struct db *db, const char *uid, bool is_virtual, struct error *err);
