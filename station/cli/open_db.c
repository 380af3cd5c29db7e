#include "station/cli/open_db.h"

#include "base/file.h"
#include "db/plant.h"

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
    bool allowed = access == DB_READ || !plant_is_address(path) || plant_refuse_work(err);
    struct db *db = allowed ? db_open(path, access, err) : NULL;
    free(path);
    return db;
}

struct db *cli_open_existing_db(const struct args *args, struct error *err)
{
    char *path = cli_db_path(args);
    bool exists = plant_is_address(path) || file_exists(path) ||
                  error_set(err, ERROR_INPUT, "there is no database %s", path);
    free(path);
    return exists ? cli_open_db(args, DB_READ, err) : NULL;
}

const char *cli_plant(const char *given)
{
    const char *plant = given ? given : getenv("LCDQC_PLANT");
    return given || (plant && *plant) ? plant : NULL;
}
