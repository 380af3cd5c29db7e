/*
 * A station's journal and pictures to the plant, and the suppliers' history back. It may be cut off
 * at any moment, and any number may run at once. No lock on the station's database is held while
 * the plant is waited for. docs/plant.md tells the rest.
 */
#pragma once

#include <stdatomic.h>

#include "base/clock.h"
#include "base/json.h"
#include "db/db.h"

struct sync_options {
    const char *plant;       /* its address */
    int patience_s;          /* how long it may stay silent; 0 for SYNC_PATIENCE_S */
    bool recovers;           /* first takes back what the plant has and a restored station lacks */
    const atomic_bool *stop; /* ends it early, with ERROR_ABORTED, once it is true; or NULL */
};

#define SYNC_PATIENCE_S 30

/* What was done, also before a failure. */
struct sync_result {
    int64_t entries_sent;
    int64_t records_sent;
    int64_t pictures_sent;
    int64_t history_received;
    int64_t records_recovered;
    int64_t pictures_unreadable;  /* each is tried again the next time */
    struct error picture_trouble; /* with the first of them */
};

/* Connects, syncs what there is now, and notes the outcome for sync_state_read. */
MUST_CHECK bool sync_run(struct db *station, const struct sync_options *options,
                         struct sync_result *result, struct error *err);

/* As the station's own database has it. All zeros for the plant's. */
struct sync_state {
    bool in_use; /* a sync has been tried */
    int64_t entries_waiting;
    int64_t records_waiting;
    int64_t pictures_waiting;
    char synced_at[TIMESTAMP_SIZE]; /* the end of the last whole one, or "" */
    char failure[512];              /* of the last one, or "" */
};

MUST_CHECK bool sync_state_read(struct db *db, struct sync_state *state, struct error *err);
json_t *sync_state_to_json(const struct sync_state *state);
