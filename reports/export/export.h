/* Every attempt, for other tools: one in memory at a time, from one moment's state. */
#pragma once

#include "db/db.h"

struct export_request {
    const char *lot; /* its name, or NULL for every attempt */
    const char *path;
    bool byte_order_mark; /* before CSV, for Excel */
};

/* One row for each attempt, in a file that is written all or nothing. Counts them in `attempts`. */
MUST_CHECK bool export_csv(struct db *db, const struct export_request *request, size_t *attempts,
                           struct error *err);

/* One whole file for each attempt in the folder, under a name that is the same every time. */
MUST_CHECK bool export_openhtf(struct db *db, const struct export_request *request,
                               size_t *attempts, struct error *err);
