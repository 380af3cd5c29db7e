#include "db/db.h"

#include <sys/statvfs.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text/text.h"
#include "db/catalog.h"
#include "db/claim.h"
#include "db/connection.h"
#include "db/handle.h"
#include "db/migrate.h"
#include "db/plant.h"
#include "db/query.h"
#include "db/summaries.h"

/* For a large picture, a record, and folding the write-ahead log into the file. */
#define ROOM_NEEDED_MIB 16

static bool read_station(struct db *db, struct error *err)
{
    struct query *row = query_start(db, "journal/local_station", NULL);
    bool found = query_next(row);
    if (found) {
        TEXT_COPY(db->station, query_text(row, "uid"));
        db->end.seq = query_integer(row, "last_seq");
        TEXT_COPY(db->end.hash, query_text(row, "last_hash"));
    }
    return query_finish(row, err) &&
           (found || error_set(err, ERROR_STATION, "%s has lost its station's identity", db->path));
}

static bool make_ready(struct db *db, enum db_access access, struct error *err)
{
    bool behind;
    if (!migrate_check(db, db_files, &behind, err))
        return false;
    char *settings = catalog_statement("sqlite/configure");
    bool ok = connection_run_script(db->connection, settings, err);
    free(settings);
    if (ok && (behind || access == DB_WRITE))
        ok = connection_share(db->connection, err);
    return ok && (!behind || migrate(db, db_files, err)) && read_station(db, err);
}

/* `file` is NULL for a temporary database, which then only goes by `name`. */
static struct db *open_file(const char *name, const char *file, enum db_access access,
                            struct error *err)
{
    struct db *db = xcalloc(1, sizeof *db);
    db->claim_fd = -1;
    db->path = xstrdup(name);
    db->connection = connection_open(file, err);
    if (!db->connection || !make_ready(db, access, err)) {
        connection_abandon(db->connection);
        db->connection = NULL;
        db_close(db);
        return NULL;
    }
    char *target = file ? realpath(file, NULL) : NULL;
    db->picture_folder = xasprintf("%s" PICTURE_FOLDER_ENDING, target ? target : name);
    free(target);
    return db;
}

struct db *db_open(const char *path, enum db_access access, struct error *err)
{
    if (plant_is_address(path))
        return plant_open(path, &(struct plant_options){.may_set_up = access == DB_WRITE}, err);
    if (!*path || folder_exists(path)) {
        error_format(err, ERROR_INPUT, "the database must be a file, and '%s' is not", path);
        return NULL;
    }
    if (access == DB_READ && !file_exists(path))
        return open_file(path, NULL, access, err);

    /* With "./" before it, SQLite takes no name for ":memory:" or a URI. */
    char *file = xasprintf("%s%s", path[0] == '/' ? "" : "./", path);
    char *folder = path_folder(file);
    struct db *db = folder_make(folder, err) ? open_file(path, file, access, err) : NULL;
    free(folder);
    free(file);
    return db;
}

struct db *db_open_temporary(struct error *err)
{
    return open_file("a temporary database", NULL, DB_WRITE, err);
}

void db_close(struct db *db)
{
    if (!db)
        return;
    db_release_claim(db);
    connection_close(db->connection);
    free(db->picture_folder);
    free(db->path);
    free(db);
}

bool db_is_plant(const struct db *db)
{
    return db->is_plant;
}

const char *db_path(const struct db *db)
{
    return db->path;
}

const char *db_picture_folder(const struct db *db)
{
    return db->picture_folder;
}

const char *db_station(const struct db *db)
{
    return db->station;
}

static bool earlier_failure(const struct db *db, struct error *err)
{
    return error_set(err, ERROR_STATION, "%s: nothing was stored, after an earlier failure",
                     db->path);
}

bool db_begin(struct db *db, struct error *err)
{
    return db->is_plant ? plant_refuse_work(err) : db_begin_receiving(db, err);
}

bool db_begin_receiving(struct db *db, struct error *err)
{
    if (db->depth && !db->writing)
        return error_set(err, ERROR_STATION, "bug: a write within db_begin_reading");
    if (db->depth && db->failed)
        return earlier_failure(db, err);
    if (!db->depth) {
        if (!engine_run(db, "begin", err) || (!db->is_plant && !read_station(db, err))) {
            query_roll_back(db);
            return false;
        }
        db->writing = true;
        db->failed = false;
        timestamp_now(db->begun_at);
        db->begun_at_seq = db->end.seq;
    }
    db->depth++;
    return true;
}

bool db_begin_reading(struct db *db, struct error *err)
{
    if (!db->depth) {
        if (!engine_run(db, "begin_reading", err))
            return false;
        db->writing = false;
        db->failed = false;
    }
    db->depth++;
    return true;
}

/* Brings the summaries and the chain's end up to the entries that this transaction added. */
static bool account_for_entries(struct db *db, struct error *err)
{
    if (!db->writing || db->end.seq == db->begun_at_seq)
        return true;
    return summaries_add(db, db->station, db->begun_at_seq + 1, db->end.seq, err) &&
           query_run(
               db, "journal/set_end",
               SQL_VALUES(sql_text(db->station), sql_integer(db->end.seq), sql_text(db->end.hash)),
               err);
}

bool db_end(struct db *db, bool ok, struct error *err)
{
    if (ok && db->failed)
        ok = earlier_failure(db, err);
    db->failed = !ok && db->writing;
    if (--db->depth)
        return ok;
    if (ok && account_for_entries(db, err) && engine_run(db, "commit", err))
        return true;
    query_roll_back(db);
    return false;
}

static bool check_place(const char *path, struct error *err)
{
    struct statvfs disk;
    if (access(path, W_OK) != 0 || statvfs(path, &disk) != 0)
        return error_set_errno(err, ERROR_STATION, "no record could be stored in %s", path);
    double free_mib = (double)disk.f_bavail * (double)disk.f_frsize / MEBIBYTE;
    if (disk.f_blocks && free_mib < ROOM_NEEDED_MIB)
        return error_set(err, ERROR_STATION,
                         "the disk that holds %s is nearly full: %.1f MiB are free and a test "
                         "needs %d; make room on it",
                         path, free_mib, ROOM_NEEDED_MIB);
    return true;
}

bool db_check_room(const struct db *db, struct error *err)
{
    if (db->is_plant)
        return plant_refuse_work(err);
    if (!check_place(db->path, err))
        return false;
    if (folder_exists(db->picture_folder))
        return check_place(db->picture_folder, err);
    if (file_exists(db->picture_folder))
        return error_set(err, ERROR_STATION, "%s must be a folder, for the pictures",
                         db->picture_folder);
    char *folder = path_folder(db->picture_folder);
    bool ok = check_place(folder, err);
    free(folder);
    return ok;
}
