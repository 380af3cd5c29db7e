/* Keeps a soak's unit running through its patterns, and logs its samples as they are taken. */
#pragma once

#include "reports/qualify/assess.h"
#include "station/sequence/operator_ui.h"
#include "station/sequence/setup/jig_setup.h"

struct soak_watcher {
    struct operator_ui *ui;               /* which may abort; or NULL */
    void (*sample)(const json_t *sample); /* once it is on the disk; or NULL */
};

/* Refuses a soak that has ended, or that is for a jig of the other nature. */
MUST_CHECK bool soak_admit(struct db *db, const struct study *study, bool is_virtual,
                           struct error *err);

/*
 * Goes on from the last sample until the hours are done or the unit stops working, and leaves the
 * rails off. After a failure, which is the station's or an abort, it may be run again.
 */
MUST_CHECK bool soak_run(struct db *db, const struct study *study, const struct jig_setup *setup,
                         struct soak_watcher watcher, struct error *err);
