/* Whether a lot's part has an approved first article. Its absence is a warning, never a refusal. */
#pragma once

#include "db/db.h"
#include "db/lots/lot.h"

/*
 * {"approved", "id", "warning"}. One that names a supplier holds for that supplier alone, and one
 * made on the virtual jig for virtual lots alone. A failure to look is itself the warning.
 */
json_t *approval_of_lot(struct db *db, const struct lot *lot);
