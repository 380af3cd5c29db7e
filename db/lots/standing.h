/* Where a supplier stands with a module under the switching rules, by the lots closed so far. */
#pragma once

#include "db/db.h"
#include "db/lots/lot.h"

struct standing {
    char supplier[NAME_SIZE];
    char module[MODULE_ID_SIZE];
    bool is_virtual;
    int64_t turn; /* how far the history has been read */
    struct switching classes[LOT_CLASS_COUNT];
};

/* "ACME" and "Acme" are one supplier, which keeps the spelling of its first lot. */
MUST_CHECK bool supplier_adopt_spelling(struct db *db, char supplier[NAME_SIZE], struct error *err);

/* An unsettled nature means real, unless this supplier's lots of this module are all virtual. */
MUST_CHECK bool standing_load(struct db *db, const char *supplier, const char *module,
                              enum lot_nature nature, struct standing *standing, struct error *err);

/* Takes in what the transaction under way has added to the history since. */
MUST_CHECK bool standing_update(struct db *db, struct standing *standing, struct error *err);

/* Fails, saying why and what to do, while inspection is stopped. */
MUST_CHECK bool standing_check(const struct standing *standing, struct error *err);

enum standing_step {
    STEP_APPROVE_REDUCED,   /* for each class where it is offered */
    STEP_END_REDUCED,       /* for each class that is on it */
    STEP_CORRECTIVE_ACTION, /* for each class that is stopped */
    STEP_COUNT,
};

extern const char *const standing_step_names[STEP_COUNT];

/* Records the step and updates `standing`. Fails if it applies to no class. */
MUST_CHECK bool standing_take_step(struct db *db, struct standing *standing,
                                   enum standing_step step, const char *by, const char *reason,
                                   struct error *err);

/* Leaves out `total` unless `with_total`. */
json_t *standing_to_json(const struct standing *standing, bool with_total);
