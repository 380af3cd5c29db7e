/*
 * A station's database, or the plant's. Any number of processes may have it open; one handle serves
 * one thread at a time. docs/database.md describes the tables.
 */
#pragma once

#include "base/error.h"

#define PICTURE_FOLDER_ENDING "-pictures"

struct db;

enum db_access {
    DB_READ,  /* a file that does not exist reads as empty, and is not made */
    DB_WRITE, /* makes the file, and the folders above it */
};

/*
 * Brings an older database up to date. A newer one, or another program's, is refused untouched.
 * `path` may also be the plant's address (db/plant.h), where only sync and users write.
 */
MUST_CHECK struct db *db_open(const char *path, enum db_access access, struct error *err);
/* An empty database that is gone once it is closed. */
MUST_CHECK struct db *db_open_temporary(struct error *err);
void db_close(struct db *db);

bool db_is_plant(const struct db *db);
const char *db_path(const struct db *db);

/* Beside the file: "station.db-pictures". It exists once a picture has been stored. */
const char *db_picture_folder(const struct db *db);

/* The random identity under which this database writes its journal; "" for the plant's. */
const char *db_station(const struct db *db);

/*
 * Each call that writes is a durable transaction of its own, unless it stands between these two:
 * then all are stored or none. db_begin waits for other writers. db_end commits if `ok`, otherwise
 * rolls back and leaves `err` alone; it says whether the work was stored. Pairs may nest, and an
 * inner failure fails the whole.
 */
MUST_CHECK bool db_begin(struct db *db, struct error *err);
MUST_CHECK bool db_end(struct db *db, bool ok, struct error *err);

/* As db_begin, to read one moment's state over several calls. It holds up no writer. */
MUST_CHECK bool db_begin_reading(struct db *db, struct error *err);

/* Whether the disk has room for a record and its picture, and lets us write them. */
MUST_CHECK bool db_check_room(const struct db *db, struct error *err);
