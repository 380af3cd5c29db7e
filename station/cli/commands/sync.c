#include "db/sync/sync.h"

#include <inttypes.h>
#include <stdio.h>

#include "db/plant.h"
#include "station/cli/open_db.h"
#include "station/cli/output.h"

#define MAX_TIMEOUT_S 3600

static void print_state(const struct sync_state *state)
{
    printf("Waiting: %" PRId64 " entries, of which %" PRId64 " are records; %" PRId64
           " pictures.\nLast synced: %s\n",
           state->entries_waiting, state->records_waiting, state->pictures_waiting,
           *state->synced_at ? state->synced_at : "never");
    if (*state->failure)
        printf("The last try failed: %s\n", state->failure);
}

static void print_result(const struct sync_result *result)
{
    if (result->records_recovered)
        printf("Recovered: %" PRId64 " records.\n", result->records_recovered);
    printf("Sent: %" PRId64 " entries, of which %" PRId64 " are records; %" PRId64 " pictures.\n"
           "Received: %" PRId64 " events of the suppliers' history.\n",
           result->entries_sent, result->records_sent, result->pictures_sent,
           result->history_received);
}

/* `result` is NULL where nothing was synced. */
static bool show(const struct args *args, struct db *db, const struct sync_result *result,
                 struct error *err)
{
    struct sync_state state;
    if (!sync_state_read(db, &state, err))
        return false;
    if (!args->json) {
        if (result)
            print_result(result);
        print_state(&state);
        return true;
    }
    json_t *json = sync_state_to_json(&state);
    if (result) {
        json_put_integer(json, "entries_sent", result->entries_sent);
        json_put_integer(json, "records_sent", result->records_sent);
        json_put_integer(json, "pictures_sent", result->pictures_sent);
        json_put_integer(json, "pictures_unreadable", result->pictures_unreadable);
        json_put_integer(json, "history_received", result->history_received);
        json_put_integer(json, "records_recovered", result->records_recovered);
    }
    output_json(json);
    return true;
}

static struct db *open_station(const struct args *args, enum db_access access, struct error *err)
{
    char *path = cli_db_path(args);
    bool ok = !plant_is_address(path) ||
              error_set(err, ERROR_INPUT,
                        "--db is the station's own database here; give the plant's address after "
                        "'lcdqc sync'");
    struct db *db = ok ? db_open(path, access, err) : NULL;
    free(path);
    return db;
}

static enum exit_status show_status(const struct args *args, struct error *err)
{
    struct db *db = open_station(args, DB_READ, err);
    bool ok = db && show(args, db, NULL, err);
    db_close(db);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

static enum exit_status set_up(const struct args *args, const char *plant, struct error *err)
{
    struct db *db = plant_open(plant, &(struct plant_options){.may_set_up = true}, err);
    if (!db)
        return STATUS_FROM_ERROR;
    db_close(db);
    if (args->json)
        output_json(json_pack("{so}", "plant", json_text(plant)));
    else
        printf("%s is ready for the stations.\n", plant);
    return STATUS_DONE;
}

static enum exit_status sync_with(const struct args *args, const char *plant, struct error *err)
{
    int64_t timeout_s = SYNC_PATIENCE_S;
    if (!args_integer(args, "timeout", 1, MAX_TIMEOUT_S, &timeout_s, err) ||
        !plant_check_address(plant, err))
        return STATUS_FROM_ERROR;
    const struct sync_options options = {
        .plant = plant, .patience_s = (int)timeout_s, .recovers = args_has(args, "recover")};
    struct sync_result result;
    struct db *db = open_station(args, DB_WRITE, err);
    bool ok = db && sync_run(db, &options, &result, err) && show(args, db, &result, err);
    db_close(db);
    if (!ok)
        return STATUS_FROM_ERROR;
    if (!result.pictures_unreadable)
        return STATUS_DONE;
    notice("pictures that could not be read: %" PRId64 "; the first: %s",
           result.pictures_unreadable, result.picture_trouble.message);
    return STATUS_NO_VERDICT;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    if (args_has(args, "status"))
        return show_status(args, err);
    const char *plant = cli_plant(args->operand_count ? args->operands[0] : NULL);
    if (!plant) {
        error_format(
            err, ERROR_INPUT,
            "no plant is named: give its address, such as postgresql://USER@HOST/DATABASE, "
            "or set LCDQC_PLANT; see docs/plant.md");
        return STATUS_FROM_ERROR;
    }
    return (args_has(args, "set-up") ? set_up : sync_with)(args, plant, err);
}

static const struct flag flags[] = {
    {.name = "status", .help = "only say what is waiting"},
    {.name = "set-up", .help = "only make the plant's tables, or bring them up to date"},
    {.name = "recover", .help = "after a restore, first take back what the backup lacks"},
    {.name = "timeout", .value = "SECONDS", .help = "how long the plant may be silent; else 30"},
    {0},
};

const struct command sync_command = {
    .name = "sync",
    .group = GROUP_STATION,
    .summary = "send results to the plant's database, and fetch the suppliers' history",
    .usage = "sync [PLANT] [--recover] [--timeout SECONDS]\nsync [PLANT] --set-up\nsync --status",
    .details = "PLANT is a PostgreSQL URL or service=NAME; else $LCDQC_PLANT. The password comes\n"
               "from ~/.pgpass or PGPASSWORD. 'lcdqc serve --sync PLANT' syncs continuously.",
    .example = "sync postgresql://station1@db.example/lcdqc\nsync --status",
    .flags = flags,
    .max_operands = 1,
    .run = run,
};
