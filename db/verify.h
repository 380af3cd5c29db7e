/* Checks that a database and its pictures are as they were stored. It changes nothing. */
#pragma once

#include "base/bytes.h"
#include "base/json.h"
#include "db/db.h"

#define VERIFY_MAX_LISTED 100

struct verification {
    int64_t entries;
    int64_t records;
    int64_t pictures;
    char head[DIGEST_SIZE]; /* the hash of this station's last entry, which stands for them all */
    int64_t problem_count;
    json_t *problems; /* the first VERIFY_MAX_LISTED, as sentences; the caller releases it */
};

/*
 * Fails only if the checking could not be done. `earlier_head` is NULL, or a head that an earlier
 * run gave, which must still be in the chain.
 */
MUST_CHECK bool db_verify(struct db *db, const char *earlier_head, struct verification *result,
                          struct error *err);
