/* Whether the whole station is fit to test a module. */
#pragma once

#include "station/sequence/setup/doctor.h"

/*
 * Once the devices have no problem: whether the database would admit a unit, and what the jig's
 * instruments and calibration can do for its module. `database` is NULL to leave the database out.
 * Only `with_camera` powers the unit in the socket, to measure scale, focus and exposure.
 */
void action_examine(const struct jig_setup *setup, const char *database, bool with_camera,
                    struct diagnoses *list);
