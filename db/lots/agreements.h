/* The house limits that a supplier has agreed to for a module. */
#pragma once

#include "db/db.h"
#include "db/lots/lot.h"

/*
 * Those that were recorded and not withdrawn, also where the limit has changed since. The caller
 * frees the items whatever the result.
 */
MUST_CHECK bool agreements_load(struct db *db, const char *supplier, const char *module,
                                struct agreed_limits *agreements, struct error *err);

/*
 * Records that the supplier has agreed to the house limit that `agreement` names, with its by, date
 * and reference, and fills in the rest. It holds for the units that are stored from now on.
 */
MUST_CHECK bool agreement_record(struct db *db, const char *supplier, const struct module *module,
                                 struct agreed_limit *agreement, struct error *err);

/* Ends an agreement for the units that are stored from now on. Fails if there is none. */
MUST_CHECK bool agreement_withdraw(struct db *db, const char *supplier, const char *module,
                                   const char *limit, const struct remark *remark,
                                   struct error *err);

/* The agreements that hold for the module as it stands. The caller frees them whatever the result.
 */
MUST_CHECK bool terms_load(struct db *db, const char *supplier, const struct module *module,
                           struct terms *terms, struct error *err);
