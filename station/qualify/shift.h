/*
 * The shift check of a jig: whether one is due, and beginning one. `jig` is as jig_setup_open takes
 * it. A real jig's settings are the [shift] section of its file; the virtual jig's are in a file
 * beside the database.
 */
#pragma once

#include "base/json.h"
#include "db/db.h"

/*
 * "state" is off, good, due or failed; "blocks" says whether units may not be inspected, and
 * "message" why. docs/qualification.md gives the other keys.
 */
MUST_CHECK json_t *shift_status(struct db *db, const char *jig, struct error *err);

/* Fails, with ERROR_ABORTED, while the check is due or has failed. Refuses its own units. */
MUST_CHECK bool shift_admit(struct db *db, const char *jig, const char *serial, struct error *err);

struct shift_order {
    const char *jig;
    const char *limits_dir;
    const char *by;
    const char *new_baseline; /* why the readings of earlier checks no longer hold; or "" */
};

/* Gives the uid of the check that is under way, opening one if none is. The caller frees it. */
MUST_CHECK char *shift_begin(struct db *db, struct shift_order order, struct error *err);

/* Writes sample settings for the virtual jig, or with `module` NULL removes them. */
MUST_CHECK bool shift_try_virtual(const struct db *db, const char *module, struct error *err);
