/* What ties a station to the systems around it: continuous sync, its state, and /metrics. */
#include "db/hook_calls.h"
#include "db/sync/sync.h"
#include "reports/export/metrics.h"
#include "station/web/exchange.h"
#include "station/web/plant/syncer.h"
#include "station/web/reply.h"

struct ties {
    struct syncer *syncer; /* NULL where no plant is named */
};

static void close_ties(void *state)
{
    syncer_stop(((struct ties *)state)->syncer);
    free(state);
}

static void *open_ties(const struct server_options *options, struct error *err)
{
    struct ties *ties = xcalloc(1, sizeof *ties);
    if (!options->plant || (ties->syncer = syncer_start(options->db_path, options->plant, err)))
        return ties;
    free(ties);
    return NULL;
}

static bool get_sync(struct exchange *exchange, struct error *err)
{
    struct sync_state state;
    int64_t hooks_failed;
    struct db *db = exchange_db(exchange, err);
    if (!db || !sync_state_read(db, &state, err) ||
        !hook_calls_count_failed(db, &hooks_failed, err))
        return false;
    state.in_use |= exchange_options(exchange)->plant != NULL;
    json_t *json = sync_state_to_json(&state);
    json_put_bool(json, "is_plant", db_is_plant(db));
    json_put_integer(json, "hooks_failed", hooks_failed);
    return reply_json(exchange, json);
}

static bool get_metrics(struct exchange *exchange, struct error *err)
{
    struct bytes text = {0};
    struct db *db = exchange_db(exchange, err);
    bool ok = db && metrics_write(db, &text, err) && reply_bytes(exchange, METRICS_TYPE, &text);
    bytes_free(&text);
    return ok;
}

static const struct route routes[] = {
    {"GET", "/api/v1/sync", ROLE_VIEWER, get_sync},
    {"GET", "/metrics", ROLE_VIEWER, get_metrics},
    {0},
};

const struct feature plant_feature = {.routes = routes, .open = open_ties, .close = close_ties};
