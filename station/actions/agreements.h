/* A supplier's agreement to house limits. */
#pragma once

#include "db/lots/agreements.h"

struct agreement_order {
    char supplier[NAME_SIZE];
    const struct module *module;
    const char *const *limits; /* those to agree or to withdraw; with none, nothing changes */
    size_t limit_count;
    struct agreed_limit agreement;   /* who recorded it, its date and its reference */
    const struct remark *withdrawal; /* NULL to agree */
};

/*
 * Changes all of those limits or none. Gives {"supplier", "module", "limits", "warnings"}, with
 * every house limit as it then stands; NULL on failure. The caller frees it.
 */
MUST_CHECK json_t *action_agree(struct db *db, struct agreement_order order, struct error *err);
