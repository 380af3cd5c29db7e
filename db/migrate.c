#include "db/migrate.h"

#include <inttypes.h>
#include <string.h>

#include "base/random.h"
#include "base/text/text.h"
#include "db/connection.h"
#include "db/handle.h"
#include "db/query.h"

#define APPLICATION_ID 0x4C434451
#define FOLDER "migrations/"

/* 0 for a file that is no migration. */
static int version_of(const struct embedded_file *file)
{
    if (!text_starts_with(file->path, FOLDER))
        return 0;
    return (int)strtol(file->path + strlen(FOLDER), NULL, 10);
}

static int latest_version(const struct embedded_file *files)
{
    int latest = 0;
    for (; files->path; files++)
        if (version_of(files) > latest)
            latest = version_of(files);
    return latest;
}

static bool read_file_version(struct db *db, int64_t *version, struct error *err)
{
    bool ours = false;
    struct query *row = query_start(db, "sqlite/identity", NULL);
    if (query_next(row)) {
        int64_t application = query_integer(row, "application_id");
        *version = query_integer(row, "user_version");
        bool blank = !application && !*version && !query_integer(row, "objects");
        ours = blank || (application == APPLICATION_ID && *version > 0);
    }
    return query_finish(row, err) &&
           (ours || error_set(err, ERROR_INPUT, "%s is not an lcdqc database; it was left as it is",
                              db->path));
}

static bool read_plant_version(struct db *db, int64_t *version, struct error *err)
{
    int64_t is_set_up;
    return query_number(db, "postgres/is_set_up", NULL, &is_set_up, err) &&
           (!is_set_up || query_number(db, "postgres/version", NULL, version, err));
}

static bool read_version(struct db *db, int latest, int64_t *version, struct error *err)
{
    *version = 0;
    if (!(db->is_plant ? read_plant_version : read_file_version)(db, version, err))
        return false;
    if (*version > latest)
        return error_set(err, ERROR_INPUT,
                         "%s is from a newer version of lcdqc (format %" PRId64
                         ", and this one knows %d); it was left as it is: upgrade lcdqc",
                         db->path, *version, latest);
    return true;
}

bool migrate_check(struct db *db, const struct embedded_file *files, bool *behind,
                   struct error *err)
{
    int64_t version;
    if (!read_version(db, latest_version(files), &version, err))
        return false;
    *behind = version < latest_version(files);
    return true;
}

static bool run_files(struct db *db, const struct embedded_file *files, int64_t version,
                      const char *ending, struct error *err)
{
    for (; files->path; files++)
        if (version_of(files) == version && text_equal(strchrnul(files->path, '.'), ending) &&
            !connection_run_script(db->connection, files->start, err))
            return error_prefix(err, "%s", files->path);
    return true;
}

static bool add_versions(struct db *db, const struct embedded_file *files, struct error *err)
{
    /* Read again under the lock: another process may have been quicker. */
    int latest = latest_version(files);
    int64_t version;
    if ((db->is_plant && !query_run(db, "postgres/lock_format", NULL, err)) ||
        !read_version(db, latest, &version, err))
        return false;
    char own_ending[32];
    TEXT_FORMAT(own_ending, ".%s.sql", db->connection->engine->name);
    for (int64_t next = version + 1; next <= latest; next++)
        if (!run_files(db, files, next, ".sql", err) ||
            !run_files(db, files, next, own_ending, err))
            return false;
    if (db->is_plant)
        return version == latest ||
               query_run(db, "postgres/set_version", SQL_VALUES(sql_integer(latest)), err);

    char station[UID_SIZE];
    TEXT_FORMAT(station, "%016" PRIx64, random_entropy());
    return (version || query_run(db, "journal/add_station", SQL_VALUES(sql_text(station)), err)) &&
           connection_set_version(db->connection, latest, err);
}

bool migrate(struct db *db, const struct embedded_file *files, struct error *err)
{
    if (!engine_run(db, "begin", err))
        return false;
    if (add_versions(db, files, err) && engine_run(db, "commit", err))
        return true;
    query_roll_back(db);
    return false;
}
