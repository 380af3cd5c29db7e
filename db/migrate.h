/*
 * The schema's versions. Version N is the files of db/migrations/ whose names start with N:
 * NNN_name.sql for every engine, then NNN_name.sqlite.sql or NNN_name.postgres.sql for one alone.
 */
#pragma once

#include "base/embedded.h"
#include "base/error.h"

struct db;

/* Whether `files` hold versions that the database lacks. Refuses one that is newer or foreign. */
MUST_CHECK bool migrate_check(struct db *db, const struct embedded_file *files, bool *behind,
                              struct error *err);

/* Adds those versions, all or none, and gives a new database its station's identity. */
MUST_CHECK bool migrate(struct db *db, const struct embedded_file *files, struct error *err);
