#include "station/web/plant/syncer.h"

#include "base/alloc.h"
#include "base/text/text.h"
#include "base/thread.h"
#include "db/plant.h"
#include "db/sync/sync.h"

/* What is stored here goes within a second or so; other stations' history comes this often. */
#define ROUND_NS (15 * NS_PER_S)
#define LOOK_NS NS_PER_S
#define STOP_POLL_NS (50 * NS_PER_MS)

struct syncer {
    pthread_t thread;
    struct db *db;
    struct sync_options options;
    atomic_bool stop;
    struct error trouble; /* the last reported, so that an outage is one line in the log */
};

static bool sync_once(struct syncer *syncer)
{
    struct sync_result result;
    struct error err;
    bool ok = sync_run(syncer->db, &syncer->options, &result, &err);
    if (ok)
        err = result.picture_trouble;
    if (err.kind != ERROR_ABORTED && !text_equal(err.message, syncer->trouble.message))
        notice("sync: %s", *err.message ? err.message : "it works again");
    syncer->trouble = err;
    return ok;
}

static bool has_news(const struct syncer *syncer)
{
    struct sync_state state;
    struct error err; /* the next sync reports it */
    return sync_state_read(syncer->db, &state, &err) && state.entries_waiting;
}

static void rest(const struct syncer *syncer, bool wakes_for_news)
{
    for (int64_t rested_ns = 0; rested_ns < ROUND_NS && !syncer->stop;) {
        clock_sleep_ns(&CLOCK_REAL, STOP_POLL_NS);
        rested_ns += STOP_POLL_NS;
        if (wakes_for_news && rested_ns % LOOK_NS == 0 && has_news(syncer))
            return;
    }
}

static void *work(void *context)
{
    struct syncer *syncer = context;
    while (!syncer->stop)
        rest(syncer, sync_once(syncer));
    return NULL;
}

struct syncer *syncer_start(const char *db_path, const char *plant, struct error *err)
{
    struct db *db = plant_check_address(plant, err) ? db_open(db_path, DB_WRITE, err) : NULL;
    if (!db)
        return NULL;
    struct syncer *syncer = xcalloc(1, sizeof *syncer);
    syncer->db = db;
    syncer->options = (struct sync_options){.plant = plant, .stop = &syncer->stop};
    if (thread_start(&syncer->thread, work, syncer))
        return syncer;
    error_format_errno(err, ERROR_STATION, "the thread that syncs could not start");
    db_close(db);
    free(syncer);
    return NULL;
}

void syncer_stop(struct syncer *syncer)
{
    if (!syncer)
        return;
    syncer->stop = true;
    pthread_join(syncer->thread, NULL);
    db_close(syncer->db);
    free(syncer);
}
