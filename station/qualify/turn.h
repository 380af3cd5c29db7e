/* A study's next run on the jig. */
#pragma once

#include "reports/qualify/assess.h"
#include "station/sequence/inspection.h"

struct turn {
    char module[MODULE_ID_SIZE];
    struct inspection inspection; /* its serial, purpose, context, and any appraiser as operator */
    json_t *slot;
    char label[3 * NAME_SIZE]; /* "G3, operator-2, trial 1" */
    size_t left;               /* runs that are due, with this one */

    /* For the virtual jig. */
    uint64_t seating;
    char fault[NAME_SIZE]; /* or "" */
};

/* Narrows the choice; "" is anyone and anything. */
struct turn_wish {
    const char *serial;
    const char *appraiser;
    bool is_virtual;
};

/* Where no run is due, `left` is 0 and `err` says why. Call turn_clear whatever the result. */
MUST_CHECK bool turn_next(struct db *db, enum qualification kind, const char *name,
                          struct turn_wish wish, struct turn *turn, struct error *err);
void turn_clear(struct turn *turn);
