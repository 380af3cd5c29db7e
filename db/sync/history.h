/* The suppliers' history of every station, brought back in the plant's order of arrival. */
#pragma once

#include "db/db.h"

/* Adds to `received` the number of other stations' entries that were new here. */
MUST_CHECK bool history_fetch(struct db *station, struct db *plant, int64_t *received,
                              struct error *err);
