/* Each distinct set of a module's tables, stored once. */
#pragma once

#include "db/db.h"
#include "limits/tables/module.h"

/* Within a transaction. */
MUST_CHECK bool limit_set_keep(struct db *db, const struct module *module, struct error *err);

/* The module as it stood for a record or a lot, by its limits_digest. The caller closes it. */
MUST_CHECK struct module *records_limits(struct db *db, const char *digest, struct error *err);
