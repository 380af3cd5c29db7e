/* A copy of a database at one moment, with its pictures. Testing may go on meanwhile. */
#pragma once

#include "db/db.h"

struct backup {
    int64_t records;
    int64_t pictures;
    int64_t pictures_lost; /* missing or changed at the source; each is named in a notice */
};

/*
 * The copy is a database like any other, so restoring is backing it up in turn. Nothing that
 * exists is replaced, and the file at `path` appears only once all is on the disk.
 */
MUST_CHECK bool db_backup(struct db *db, const char *path, struct backup *backup,
                          struct error *err);
