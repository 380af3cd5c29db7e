/* Takes one unit through the steps, and leaves the rails off whatever happens. */
#pragma once

#include "station/sequence/run.h"

/*
 * Gives the concluded record, with its picture if it failed; the station's own faults are in it, as
 * its error. Where reseating or a wipe might cure a failure, the operator is asked for that once.
 * The record then keeps the first try, and each failure of it that the retry could not have cured.
 */
struct record *runner_test(const struct jig_setup *setup, const char *serial,
                           struct run_options options);
