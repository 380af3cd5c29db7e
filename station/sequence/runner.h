/* Takes one unit through the steps, and leaves the rails off whatever happens. */
#pragma once

#include "station/sequence/run.h"

/*
 * Gives the concluded record, with its picture if it failed; the station's own faults are in it, as
 * its error. Where reseating or a wipe might cure a failure, the attendant is asked for that once,
 * and the record keeps the first try.
 */
struct record *runner_test(const struct rig *rig, const char *serial, struct run_options options);
