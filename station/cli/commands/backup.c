#include "db/backup.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "base/file.h"
#include "station/cli/open_db.h"
#include "station/cli/output.h"

/* The caller frees it. Without colons, which the file systems of USB sticks refuse. */
static char *new_name_in(const char *folder)
{
    char now[TIMESTAMP_SIZE];
    timestamp_now(now);
    for (char *colon = now; (colon = strchr(colon, ':'));)
        *colon = '-';
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    char *path = xasprintf("%s%slcdqc-%s.db", folder, slash, now);
    for (int copy = 2; file_exists(path); copy++) {
        free(path);
        path = xasprintf("%s%slcdqc-%s-%d.db", folder, slash, now, copy);
    }
    return path;
}

/* The caller frees it. */
static char *backup_path(const struct args *args, const struct db *db)
{
    const char *given = args->operand_count ? args->operands[0] : args_text(args, "output");
    if (given && *given)
        return folder_exists(given) || given[strlen(given) - 1] == '/' ? new_name_in(given)
                                                                       : xstrdup(given);
    char *folder = xasprintf("%s-backups", db_path(db));
    char *path = new_name_in(folder);
    free(folder);
    return path;
}

static struct db *open_source(const struct args *args, struct error *err)
{
    const char *restore = args_text(args, "restore");
    if (args->operand_count + args_has(args, "output") + (restore != NULL) > 1)
        error_format(err, ERROR_INPUT, "give one place to back up to, or --restore");
    else if (restore && !file_exists(restore))
        error_format(err, ERROR_INPUT, "there is no backup %s", restore);
    else
        return restore ? db_open(restore, DB_READ, err) : cli_open_existing_db(args, err);
    return NULL;
}

static void show(const struct args *args, const char *path, const struct backup *backup)
{
    if (!args->json) {
        printf("Copied to %s\nRecords: %" PRId64 ". Pictures: %" PRId64 ".\n", path,
               backup->records, backup->pictures);
        return;
    }
    json_t *json = json_object();
    json_put_text(json, "path", path);
    json_put_integer(json, "records", backup->records);
    json_put_integer(json, "pictures", backup->pictures);
    json_put_integer(json, "pictures_lost", backup->pictures_lost);
    output_json(json);
}

static enum exit_status run(const struct args *args, struct error *err)
{
    struct db *db = open_source(args, err);
    if (!db)
        return STATUS_FROM_ERROR;
    char *path = args_has(args, "restore") ? cli_db_path(args) : backup_path(args, db);
    struct backup backup;
    bool ok = db_backup(db, path, &backup, err);
    if (ok)
        show(args, path, &backup);
    free(path);
    db_close(db);
    if (!ok)
        return STATUS_FROM_ERROR;
    return backup.pictures_lost ? STATUS_NO_VERDICT : STATUS_DONE;
}

static const struct flag flags[] = {
    {.name = "output", .letter = 'o', .value = "PATH", .help = "the same as the operand"},
    {.name = "restore", .value = "FILE", .help = "copy this backup to where the database belongs"},
    {0},
};

const struct command backup_command = {
    .name = "backup",
    .group = GROUP_STATION,
    .summary = "copy the database and its pictures, or restore a copy",
    .usage = "backup [FILE|FOLDER]\nbackup --restore FILE",
    .details = "Testing may go on meanwhile, and no file is ever replaced. The pictures go to\n"
               "FILE-pictures. With no place given, the copy goes beside the database.",
    .example = "backup /media/usb/\nbackup --restore /media/usb/station.db",
    .flags = flags,
    .max_operands = 1,
    .run = run,
};
