/* Frame after frame of a lit unit, for whoever aims and focuses the camera. */
#pragma once

#include "station/sequence/operator_ui.h"
#include "station/sequence/setup/jig_setup.h"

/*
 * Shows text on the unit in the socket and hands each decoded frame to `ui`, until it
 * wants to abort. Ends with the rails off.
 */
MUST_CHECK bool viewfinder_run(const struct jig_setup *setup, struct operator_ui *ui,
                               struct error *err);
