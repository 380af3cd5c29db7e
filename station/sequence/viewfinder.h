/* Frame after frame of a lit unit, for whoever aims and focuses the camera. */
#pragma once

#include "station/sequence/attendant.h"
#include "station/sequence/rig.h"

/*
 * Shows text on the unit in the socket and hands each decoded frame to the attendant, until it
 * wants to abort. Ends with the rails off.
 */
MUST_CHECK bool viewfinder_run(const struct rig *rig, struct attendant *attendant,
                               struct error *err);
