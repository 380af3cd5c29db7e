/* Lots a page at a time, for a database with too many to list. */
#pragma once

#include "db/lots/lots.h"

/* Text that is NULL matches anything. */
struct lot_search {
    struct lot_filter filter;
    const char *decision; /* as it was made final: "open" is any lot that is not closed */
    const char *station;
    enum lot_nature nature; /* unsettled matches both */
    int64_t offset;
    int64_t limit;
};

/* {"lots": [summary], "more": bool, "suppliers": [every name]}, the latest received first. */
MUST_CHECK json_t *lot_search_json(struct db *db, const struct lot_search *search,
                                   struct error *err);
