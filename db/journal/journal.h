/* The only way that anything is stored: as the next entry of this station's hash chain. */
#pragma once

#include "db/db.h"
#include "db/journal/entry.h"

/* Appends the entry and derives its rows. Takes over `body`. `lot_uid` may be "". */
MUST_CHECK bool journal_append(struct db *db, const char *kind, const char *lot_uid, json_t *body,
                               struct error *err);

/* A body that is already text too, which any thread may prepare. */
struct body {
    json_t *json;
    char *text;
    char digest[DIGEST_SIZE];
};

/* Takes over `json`. */
struct body body_make(json_t *json);
void body_clear(struct body *body);

/* As journal_append, but the body stays the caller's. */
MUST_CHECK bool journal_append_body(struct db *db, const char *kind, const char *lot_uid,
                                    const struct body *body, struct error *err);

/* The body of an entry. The caller releases it. */
MUST_CHECK json_t *journal_body(struct db *db, const char *station, int64_t seq, struct error *err);

/* A body as a query gave it. The caller releases it. */
MUST_CHECK json_t *journal_parse(const char *text, struct error *err);
