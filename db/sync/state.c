/* The half of sync.h that needs no plant. */
#include "base/text/text.h"
#include "db/query.h"
#include "db/sync/sync.h"

bool sync_state_read(struct db *db, struct sync_state *state, struct error *err)
{
    *state = (struct sync_state){0};
    struct query *row = query_start(db, "sync/state", NULL);
    if (query_next(row)) {
        state->in_use = query_integer(row, "in_use");
        state->entries_waiting = query_integer(row, "entries");
        state->records_waiting = query_integer(row, "records");
        state->pictures_waiting = query_integer(row, "pictures");
        TEXT_COPY(state->synced_at, query_text(row, "synced_at"));
        TEXT_COPY(state->failure, query_text(row, "failure"));
    }
    return query_finish(row, err);
}

json_t *sync_state_to_json(const struct sync_state *state)
{
    json_t *json = json_object();
    json_put_bool(json, "in_use", state->in_use);
    json_put_integer(json, "entries_waiting", state->entries_waiting);
    json_put_integer(json, "records_waiting", state->records_waiting);
    json_put_integer(json, "pictures_waiting", state->pictures_waiting);
    json_put_text(json, "synced_at", state->synced_at);
    json_put_text(json, "failure", state->failure);
    return json;
}
