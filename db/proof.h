#pragma once

#include "db/db.h"

/* Whether this station's real jig, or its virtual one, has lately passed the module on this bus. */
MUST_CHECK bool proof_has_passed(struct db *db, const char *module, bool is_virtual,
                                 const char *bus, bool *passed, struct error *err);
