/* A year of made-up lots from the sample suppliers of history.csv, for the dashboards to show. */
#pragma once

#include "db/db.h"

struct history_made {
    size_t lots; /* 0 where the database has this history already */
    size_t units;
};

/* All of it is virtual, and all or none of it is stored. */
MUST_CHECK bool history_make(struct db *db, struct history_made *made, struct error *err);
