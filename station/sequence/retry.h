/* A second try at a unit, and what stands of the first: all that the retry could not have cured. */
#pragma once

#include "station/sequence/step_report.h"

struct first_try {
    struct record *record; /* NULL until the operator has been asked to put something right */
    enum request request;
    struct step_mark before_grading;
    bool answered; /* the unit did, on its bus */
    double vlcd_v;
    bool vlcd_at_edge;
    int64_t settle_ns;
    bool strings_conduct[MODULE_MAX_LEDS];
};

/* Takes over the run's concluded record. */
struct first_try retry_keep_first(const struct run *run, struct step_mark before_grading);

/* After a wipe, gives a run that has just been opened all that was found before the grading. */
void retry_resume(struct run *run, const struct first_try *first);

/* After the second try's steps: adds the first try's failures that stand, and the try itself. */
void retry_merge(struct record *record, const struct module *module, const struct first_try *first);
