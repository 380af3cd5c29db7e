/* The only way that anything is stored: as the next entry of this station's hash chain. */
#pragma once

#include "db/db.h"
#include "db/entry.h"

/* Appends the entry and derives its rows. Takes over `body`. `lot_uid` may be "". */
MUST_CHECK bool journal_append(struct db *db, const char *kind, const char *lot_uid, json_t *body,
                               struct error *err);

/* The body of an entry. The caller releases it. */
MUST_CHECK json_t *journal_body(struct db *db, const char *station, int64_t seq, struct error *err);

/* A body as a query gave it. The caller releases it. */
MUST_CHECK json_t *journal_parse(const char *text, struct error *err);
