/* One unit through the whole sequence, on a virtual jig that a test may first alter. */
#pragma once

#include "station/sequence/runner.h"

struct tryout {
    struct jig_setup setup; /* without a calibration */
    struct operator_ui ui;
    struct run_options options;
    struct record *record;
};

/*
 * For a short run: the jig has no camera or light sensor, and its file waives their checks, so that
 * a good unit passes on the electrical steps alone. `fault` may be NULL, or several with spaces
 * between.
 */
void tryout_open(struct tryout *tryout, const struct module *module, const char *fault,
                 struct virtual_options options);

/* The same jig with all its instruments, and only what takes a calibration waived. */
void tryout_open_whole(struct tryout *tryout, const struct module *module, const char *fault,
                       struct virtual_options options);

/* Runs it, and fails the test if a rail is left on. */
const struct record *tryout_run(struct tryout *tryout);

/* The same, and fails on another verdict or a reason that lacks `reason`. */
const struct record *tryout_expect(struct tryout *tryout, enum verdict verdict, const char *reason);

void tryout_close(struct tryout *tryout);

/* Lasts until the test program ends. */
const struct module *tryout_module(const char *id);
