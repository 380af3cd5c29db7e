/* An engineer's voids and waivers. */
#pragma once

#include "db/records.h"

/* Give either `uid`, or `serial` with whatever narrows the choice. */
struct attempt_choice {
    const char *uid;
    const char *serial; /* where no unit has it, it is tried as a uid */
    const char *lot;    /* or NULL */
    int64_t number;     /* 0 for the attempt that counts, or else the last */
};

enum attempt_remark {
    REMARK_VOID,
    REMARK_WAIVER,
};

/* `after` gets the one attempt as it then stands. Call attempts_clear whatever the result. */
MUST_CHECK bool action_remark_on_attempt(struct db *db, struct attempt_choice choice,
                                         enum attempt_remark kind, const char *by,
                                         const char *reason, struct attempts *after,
                                         struct error *err);
