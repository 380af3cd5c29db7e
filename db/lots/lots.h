/* Lots: opening one, where its sample stands, and its decision. docs/lots.md gives the rules. */
#pragma once

#include "db/db.h"
#include "db/lots/lot.h"
#include "db/lots/standing.h"
#include "db/records.h"

/* By the local clock. */
void date_today(char date[DATE_SIZE]);

/* The module's level, received today, and nothing else given. */
MUST_CHECK bool lot_details_default(struct lot_details *details, const struct module *module,
                                    struct error *err);

/* Plans the lot by its supplier's history and draws its sample. Fails if inspection is stopped. */
MUST_CHECK struct lot *lot_open(struct db *db, const struct lot_details *details,
                                const struct module *module, struct error *err);

/* Within a transaction: as lot_open, by a standing that the caller keeps up to date. */
MUST_CHECK bool lot_open_under(struct db *db, const struct lot_details *details,
                               const struct module *module, const struct standing *standing,
                               struct error *err);

/* By name or uid. This station's lot of that name comes before another station's. */
MUST_CHECK struct lot *lot_load(struct db *db, const char *name, struct error *err);

/*
 * Makes the decision final and adds it to the supplier's history. A lot that is not rejected, and
 * is short of its sample or has a doubt, comes back still open; one already closed comes back as it
 * is. `by` may be "".
 */
MUST_CHECK struct lot *lot_close(struct db *db, const char *name, const char *by,
                                 struct error *err);

/* The same, but a reason accepts a lot that has a doubt, and then `by` is needed. */
MUST_CHECK struct lot *lot_close_despite_doubt(struct db *db, const char *name, const char *by,
                                               const char *reason, struct error *err);

/* Says in `err` why one of those two has left the lot open. */
void lot_explain_open(const struct lot *lot, struct error *err);

/* Records what is done with a closed lot. A later disposition supersedes an earlier one. */
MUST_CHECK struct lot *lot_dispose(struct db *db, const char *name, enum disposition disposition,
                                   const char *by, const char *reason, struct error *err);

/* In order of opening, station by station. The caller frees lots->items alone. */
MUST_CHECK bool lots_list(struct db *db, struct lot_filter filter, struct lots *lots,
                          struct error *err);
