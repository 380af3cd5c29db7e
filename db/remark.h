/* What a person has put their name to. */
#pragma once

#include "limits/record/record.h"

#define REASON_SIZE 512

/* A void, a waiver or a disposition: who, why and when. `by` is "" where there is none. */
struct remark {
    char by[NAME_SIZE];
    char reason[REASON_SIZE];
    char at[TIMESTAMP_SIZE];
};

/* Refuses a missing name or reason. Leaves `at` empty. */
MUST_CHECK bool remark_make(struct remark *remark, const char *by, const char *reason,
                            struct error *err);

/* {"by", "reason", "at"}, or null. */
json_t *remark_to_json(const struct remark *remark);
