/* The station's main job, for command line and console alike: test one unit and store it. */
#pragma once

#include "db/records.h"
#include "station/sequence/attendant.h"
#include "station/sequence/rig.h"

struct inspection {
    char serial[NAME_SIZE];
    char lot[NAME_SIZE]; /* "" for none */
    char operator_name[NAME_SIZE];
    enum purpose purpose;
    const char *frames_folder;   /* or NULL */
    struct attendant *attendant; /* or NULL */
    const json_t *context;       /* more members for the record's context; or NULL */
};

/* Whether the unit may be tested now, and what is already known of its serial. Powers nothing. */
MUST_CHECK bool inspect_admit(struct db *db, const struct rig *rig,
                              const struct inspection *inspection, struct admission *admission,
                              struct error *err);

/*
 * After inspect_admit. Gives the record only once it is on the disk, whatever its verdict, and
 * lights the jig's lamp for it. NULL means that it could not be stored: show no verdict then.
 */
MUST_CHECK struct record *inspect_unit(struct db *db, const struct rig *rig,
                                       const struct inspection *inspection, struct error *err);

/* Waits for a fresh press of the start button, with the lid closed. Fails on a signal. */
MUST_CHECK bool inspect_wait_for_start(const struct rig *rig, struct error *err);
