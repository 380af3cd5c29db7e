/* The marked-up pictures, as files beside the database, and how long they are kept. */
#pragma once

#include "db/db.h"
#include "limits/record/record.h"

#define PICTURE_MAX_MIB 256
#define RETENTION_MAX_DAYS 36500

/* Writes the record's picture durably and sets its path. Returns {"file", "sha256"}. */
MUST_CHECK json_t *picture_store(struct db *db, struct record *record, struct error *err);

/* Keeps a picture under the name that its record has for it. */
MUST_CHECK bool picture_write(struct db *db, const char *file, const struct bytes *picture,
                              struct error *err);

/*
 * Reads what a record of this database has as its picture_path, which at the plant is no file. The
 * caller frees it. One that is not there is ERROR_INPUT.
 */
MUST_CHECK bool picture_load(struct db *db, const char *path, struct bytes *picture,
                             struct error *err);

/* Reads a stored picture, which the caller frees, and fails unless it has this digest. */
MUST_CHECK bool picture_read(struct db *db, const char *file, const char *digest,
                             struct bytes *picture, struct error *err);

MUST_CHECK bool pictures_count(struct db *db, int64_t *count, struct error *err);

/* 0 days, as at the start, keeps them for ever. */
MUST_CHECK bool pictures_retention(struct db *db, int64_t *days, struct error *err);
MUST_CHECK bool pictures_set_retention(struct db *db, int64_t days, struct error *err);

/*
 * Removes the pictures that have outlived the setting at `now_s`, but for those of lots still open,
 * and records that it did. Not within a transaction.
 */
MUST_CHECK bool pictures_prune(struct db *db, int64_t now_s, int64_t *removed, struct error *err);
