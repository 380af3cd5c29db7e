/* The attempts that an export takes, and the lots that they belong to. */
#pragma once

#include "db/lots/lots.h"

struct selection {
    struct attempt_filter filter;
    struct lots lots; /* by uid */
};

/* `lot` is a name, or NULL for all. The caller frees selection->lots.items whatever the result. */
MUST_CHECK bool selection_find(struct selection *selection, struct db *db, const char *lot,
                               struct error *err);

/* NULL for an attempt in no lot. */
const struct lot_details *selection_lot_of(const struct selection *selection,
                                           const struct attempt *attempt);
