/* What a hook was given is kept until it has succeeded, so that a failure loses nothing. */
#pragma once

#include "base/alloc.h"
#include "db/db.h"
#include "limits/record/record.h"

struct hook_call {
    char uid[UID_SIZE]; /* the record's or the lot's */
    char event[16];
    char name[NAME_SIZE];
    char *input;
    char failure[512]; /* "" for a success */
};

struct hook_calls {
    LIST_OF(struct hook_call);
};

/* Before the hook runs. Should nothing more be heard of it in `timeout_s`, it counts as failed. */
MUST_CHECK bool hook_calls_begin(struct db *db, const struct hook_call *call, double timeout_s,
                                 struct error *err);

/* Keeps the call if it has a failure, and otherwise forgets it. */
MUST_CHECK bool hook_calls_end(struct db *db, const struct hook_call *call, struct error *err);

/* Oldest first. Call hook_calls_clear whatever the result. */
MUST_CHECK bool hook_calls_failed(struct db *db, struct hook_calls *calls, struct error *err);
void hook_calls_clear(struct hook_calls *calls);

MUST_CHECK bool hook_calls_count_failed(struct db *db, int64_t *count, struct error *err);
