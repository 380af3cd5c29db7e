#include "db/pictures.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>

#include "station/cli/open_db.h"
#include "station/cli/output.h"

static bool show(struct db *db, const struct args *args, int64_t removed, struct error *err)
{
    int64_t days;
    int64_t kept;
    if (!pictures_retention(db, &days, err) || !pictures_count(db, &kept, err))
        return false;
    if (args->json) {
        json_t *json = json_object();
        json_put_text(json, "folder", db_picture_folder(db));
        json_put_integer(json, "pictures", kept);
        json_put_integer(json, "keep_days", days);
        json_put_integer(json, "removed", removed);
        output_json(json);
        return true;
    }
    printf("Pictures in %s: %" PRId64 "\n", db_picture_folder(db), kept);
    if (days)
        printf("Days that each is kept: %" PRId64 ". Removed now: %" PRId64 ".\n", days, removed);
    else
        printf("They are kept for ever.\n");
    return true;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    int64_t days = 0;
    int64_t removed = 0;
    bool sets = args_has(args, "keep-days");
    bool prunes = args_has(args, "prune");
    if (!args_integer(args, "keep-days", 0, RETENTION_MAX_DAYS, &days, err))
        return STATUS_FROM_ERROR;
    struct db *db = cli_open_db(args, sets || prunes ? DB_WRITE : DB_READ, err);
    bool ok = db && (!sets || pictures_set_retention(db, days, err)) &&
              (!prunes || pictures_prune(db, time(NULL), &removed, err)) &&
              show(db, args, removed, err);
    db_close(db);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

static const struct flag flags[] = {
    {.name = "keep-days", .value = "N", .help = "keep each picture this long; 0 is for ever"},
    {.name = "prune", .help = "remove the older ones now, not with the next picture stored"},
    {0},
};

const struct command pictures_command = {
    .name = "pictures",
    .group = GROUP_STATION,
    .summary = "say where the pictures are, and set how long they are kept",
    .usage = "pictures [--keep-days N] [--prune]",
    .details = "Records are kept whatever the setting, and so are the pictures of open lots.",
    .example = "pictures --keep-days 730",
    .flags = flags,
    .run = run,
};
