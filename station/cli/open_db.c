#include "station/cli/open_db.h"

#include "base/file.h"

char *cli_db_path(const struct args *args)
{
    if (args_has(args, "db"))
        return xstrdup(args_text(args, "db"));
    const char *path = getenv("LCDQC_DB");
    return path && *path ? xstrdup(path) : path_in_data_folder("station.db");
}

struct db *cli_open_db(const struct args *args, enum db_access access, struct error *err)
{
    char *path = cli_db_path(args);
    struct db *db = db_open(path, access, err);
    free(path);
    return db;
}

struct db *cli_open_existing_db(const struct args *args, struct error *err)
{
    char *path = cli_db_path(args);
    bool exists = file_exists(path) || error_set(err, ERROR_INPUT, "there is no database %s", path);
    free(path);
    return exists ? cli_open_db(args, DB_READ, err) : NULL;
}
