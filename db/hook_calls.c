#include "db/hook_calls.h"

#include <time.h>

#include "base/text/text.h"
#include "db/query.h"

/* For ending a hook that hangs, and noting that. */
#define GRACE_S 5

bool hook_calls_begin(struct db *db, const struct hook_call *call, double timeout_s,
                      struct error *err)
{
    char overdue_at[TIMESTAMP_SIZE];
    timestamp_format(time(NULL) + (int64_t)timeout_s + GRACE_S, overdue_at);
    return query_run(db, "hook/begin",
                     SQL_VALUES(sql_text(call->uid), sql_text(call->event), sql_text(call->name),
                                sql_text(call->input), sql_text(overdue_at)),
                     err);
}

bool hook_calls_end(struct db *db, const struct hook_call *call, struct error *err)
{
    if (!*call->failure)
        return query_run(db, "hook/forget", SQL_VALUES(sql_text(call->uid)), err);
    return query_run(db, "hook/fail", SQL_VALUES(sql_text(call->uid), sql_text(call->failure)),
                     err);
}

bool hook_calls_failed(struct db *db, struct hook_calls *calls, struct error *err)
{
    *calls = (struct hook_calls){0};
    char now[TIMESTAMP_SIZE];
    timestamp_now(now);
    struct query *rows = query_start(db, "hook/failed", SQL_VALUES(sql_text(now)));
    while (query_next(rows)) {
        struct hook_call *call = LIST_APPEND(calls);
        const char *failure = query_text(rows, "failure");
        TEXT_COPY(call->uid, query_text(rows, "uid"));
        TEXT_COPY(call->event, query_text(rows, "event"));
        TEXT_COPY(call->name, query_text(rows, "name"));
        TEXT_COPY(call->failure, *failure ? failure : "the station stopped while it ran");
        call->input = xstrdup(query_text(rows, "input"));
    }
    return query_finish(rows, err);
}

void hook_calls_clear(struct hook_calls *calls)
{
    for (size_t i = 0; i < calls->count; i++)
        free(calls->items[i].input);
    free(calls->items);
    *calls = (struct hook_calls){0};
}

bool hook_calls_count_failed(struct db *db, int64_t *count, struct error *err)
{
    char now[TIMESTAMP_SIZE];
    timestamp_now(now);
    return query_number(db, "hook/count_failed", SQL_VALUES(sql_text(now)), count, err);
}
