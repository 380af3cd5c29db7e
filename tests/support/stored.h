/* What a database must hold after whatever was done to the process that wrote it. */
#pragma once

#include "tests/support/scratch_station.h"

/* Stores a failed unit with a picture in lot L, as the sequence would. */
MUST_CHECK bool stored_try(const struct scratch_station *station, const char *serial,
                           struct error *err);

size_t stored_attempts(struct db *db, const char *serial);

/* Fails the test unless `verify` finds nothing wrong. Gives the number of records. */
int64_t stored_verify(struct db *db);
