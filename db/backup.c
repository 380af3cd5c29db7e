#include "db/backup.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/file.h"
#include "base/random.h"
#include "db/pictures.h"
#include "db/plant.h"
#include "db/query.h"

static bool copy_picture(struct db *db, const struct query *row, const char *path,
                         struct backup *backup, struct error *err)
{
    const char *file = query_text(row, "file");
    struct bytes picture;
    struct error cause;
    bool ok = true;
    if (picture_read(db, file, query_text(row, "digest"), &picture, &cause)) {
        char *target = xasprintf("%s" PICTURE_FOLDER_ENDING "/%s", path, file);
        char *folder = path_folder(target);
        ok = folder_make(folder, err) && file_write(target, picture.data, picture.size, err);
        free(folder);
        free(target);
        backup->pictures++;
    } else {
        notice("%s", cause.message);
        backup->pictures_lost++;
    }
    bytes_free(&picture);
    return ok;
}

/* Those that the copy lists: the source may have more by now. */
static bool copy_pictures(struct db *db, const char *draft, const char *path, struct backup *backup,
                          struct error *err)
{
    struct db *copy = db_open(draft, DB_READ, err);
    if (!copy)
        return false;
    bool ok = query_number(copy, "records/count", NULL, &backup->records, err);
    struct query *rows = query_start(copy, "pictures/kept", NULL);
    while (ok && query_next(rows))
        ok = copy_picture(db, rows, path, backup, err);
    ok = query_finish(rows, err) && ok;
    db_close(copy);
    return ok;
}

static bool flush(const char *path, struct error *err)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    bool ok =
        (fd >= 0 && fsync(fd) == 0) || error_set_errno(err, ERROR_STATION, "cannot write %s", path);
    if (fd >= 0)
        close(fd);
    return ok;
}

/* SQLite would apply a log left by another database of that name to the copy. */
static bool check_place_is_free(const char *path, struct error *err)
{
    char *log = xasprintf("%s-wal", path);
    const char *taken = file_exists(path) ? path : log;
    bool ok =
        !file_exists(taken) ||
        error_set(err, ERROR_INPUT, "%s exists and is never replaced; move it away first", taken);
    free(log);
    return ok;
}

bool db_backup(struct db *db, const char *path, struct backup *backup, struct error *err)
{
    *backup = (struct backup){0};
    if (db_is_plant(db) || plant_is_address(path))
        return error_set(err, ERROR_INPUT,
                         "the plant's database is backed up and restored with PostgreSQL's own "
                         "tools, such as pg_dump");
    char *folder = path_folder(path);
    char *draft =
        xasprintf("%s%s.%08x.part", path[0] == '/' ? "" : "./", path, (unsigned)random_entropy());
    bool ok = check_place_is_free(path, err) && folder_make(folder, err) &&
              (query_run(db, "sqlite/copy", SQL_VALUES(sql_text(draft)), err) ||
               error_prefix(err, "cannot write %s", path)) &&
              flush(draft, err) && copy_pictures(db, draft, path, backup, err) &&
              check_place_is_free(path, err) &&
              (rename(draft, path) == 0 ||
               error_set_errno(err, ERROR_STATION, "cannot write %s", path)) &&
              flush(folder, err);
    if (!ok)
        unlink(draft);
    free(draft);
    free(folder);
    return ok;
}
