/* Lots from their rows. For db/ alone, within a transaction; others call db/lots/lots.h. */
#pragma once

#include "db/lots/lot.h"

struct db;

/* By name or uid, without its draw or its units. */
MUST_CHECK struct lot *lot_read(struct db *db, const char *name, struct error *err);

/* Adds its units, and counts them. */
MUST_CHECK bool lot_read_sample(struct db *db, struct lot *lot, struct error *err);

MUST_CHECK bool lots_read(struct db *db, struct lot_filter filter, struct lots *lots,
                          struct error *err);
