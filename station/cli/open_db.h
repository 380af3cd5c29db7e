/* The database that a command line names. */
#pragma once

#include "db/db.h"
#include "station/cli/args.h"

/* --db, else $LCDQC_DB, else station.db in the XDG data folder. The caller frees it. */
char *cli_db_path(const struct args *args);

/* The plant's database is refused for writing. */
MUST_CHECK struct db *cli_open_db(const struct args *args, enum db_access access,
                                  struct error *err);

/* As cli_open_db for reading, but a file that is not there is an error. */
MUST_CHECK struct db *cli_open_existing_db(const struct args *args, struct error *err);

/* The plant to sync with: `given`, else $LCDQC_PLANT, else NULL. */
const char *cli_plant(const char *given);
