#pragma once

#include "db/db.h"

/* Whether this station's real jig has ever passed a unit of the module. */
MUST_CHECK bool proof_has_passed(struct db *db, const char *module, bool *passed,
                                 struct error *err);
