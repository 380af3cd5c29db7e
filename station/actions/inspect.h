/* The station's main job, for command line and console alike: test one unit and store it. */
#pragma once

#include "db/records.h"
#include "station/sequence/inspection.h"
#include "station/sequence/setup/jig_setup.h"

/*
 * Whether the unit may be tested now, and what is already known of its serial. Powers nothing. From
 * then on its lot cannot be closed, until inspect_unit, inspect_cancel or db_close.
 */
MUST_CHECK bool inspect_admit(struct db *db, const struct jig_setup *setup,
                              const struct inspection *inspection, struct admission *admission,
                              struct error *err);

/*
 * After inspect_admit. Gives the record only once it is on the disk, whatever its verdict, and
 * lights the jig's lamp for it. NULL means that it could not be stored: show no verdict then.
 */
MUST_CHECK struct record *inspect_unit(struct db *db, const struct jig_setup *setup,
                                       const struct inspection *inspection, struct error *err);

/* After inspect_admit, where the unit is not tested after all. */
void inspect_cancel(struct db *db);

/* Waits for a fresh press of the start button, with the lid closed. Fails on a signal. */
MUST_CHECK bool inspect_wait_for_start(const struct jig_setup *setup, struct error *err);
