#include "db/pictures.h"

#include <errno.h>
#include <sodium.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/text/text.h"
#include "db/journal/journal.h"
#include "db/query.h"

#define RETENTION_SETTING "picture_retention_days"
#define MONTH_LENGTH 7

json_t *picture_store(struct db *db, struct record *record, struct error *err)
{
    char now[TIMESTAMP_SIZE];
    char file[64];
    timestamp_now(now);
    TEXT_FORMAT(file, "%.*s/%s.jpg", MONTH_LENGTH, now, record->uid);
    if (!picture_write(db, file, &record->picture, err))
        return NULL;
    TEXT_FORMAT(record->picture_path, "%s/%s", db_picture_folder(db), file);
    char digest[DIGEST_SIZE];
    bytes_digest(record->picture.data, record->picture.size, digest);
    return json_pack("{ssss}", "file", file, "sha256", digest);
}

/* A name from an edited database must not lead a backup or the pruning out of the folder. */
static char *path_of(const struct db *db, const char *file, struct error *err)
{
    if (!strstr(file, ".."))
        return xasprintf("%s/%s", db_picture_folder(db), file);
    error_format(err, ERROR_STATION, "the picture %s lies outside the pictures' folder", file);
    return NULL;
}

static bool fetch_from_plant(struct db *db, const char *file, struct bytes *picture,
                             struct error *err)
{
    struct query *row = query_start(db, "postgres/picture", SQL_VALUES(sql_text(file)));
    bool found = query_next(row);
    if (found) {
        const char *text = query_text(row, "base64");
        size_t length = strlen(text), size = 0;
        unsigned char *data = xmalloc(length + 1);
        found = sodium_base642bin(data, length, text, length, "\n", &size, NULL,
                                  sodium_base64_VARIANT_ORIGINAL) == 0;
        bytes_add(picture, data, size);
        free(data);
    }
    return query_finish(row, err) &&
           (found || error_set(err, ERROR_INPUT, "the picture %s has not reached the plant", file));
}

bool picture_load(struct db *db, const char *path, struct bytes *picture, struct error *err)
{
    *picture = (struct bytes){0};
    if (db_is_plant(db))
        return fetch_from_plant(db, path + strlen(db_picture_folder(db)) + 1, picture, err);
    return (file_exists(path) || error_set(err, ERROR_INPUT, "the picture %s is missing", path)) &&
           file_read(path, PICTURE_MAX_MIB * MEBIBYTE, picture, err);
}

bool picture_read(struct db *db, const char *file, const char *digest, struct bytes *picture,
                  struct error *err)
{
    *picture = (struct bytes){0};
    char *path = path_of(db, file, err);
    bool ok = path && picture_load(db, path, picture, err);
    if (ok) {
        char found[DIGEST_SIZE];
        bytes_digest(picture->data, picture->size, found);
        ok = text_equal(found, digest) ||
             error_set(err, ERROR_STATION, "the picture %s has been changed", path);
    }
    free(path);
    return ok;
}

bool picture_write(struct db *db, const char *file, const struct bytes *picture, struct error *err)
{
    if (db_is_plant(db)) {
        size_t size = sodium_base64_encoded_len(picture->size, sodium_base64_VARIANT_ORIGINAL);
        char *text = sodium_bin2base64(xmalloc(size), size, (const unsigned char *)picture->data,
                                       picture->size, sodium_base64_VARIANT_ORIGINAL);
        bool ok = query_run(db, "postgres/store_picture",
                            SQL_VALUES(sql_text(file), sql_text(text)), err);
        free(text);
        return ok;
    }
    char *path = path_of(db, file, err);
    char *folder = path ? path_folder(path) : NULL;
    bool ok =
        path && folder_make(folder, err) && file_write(path, picture->data, picture->size, err);
    free(folder);
    free(path);
    return ok;
}

bool pictures_count(struct db *db, int64_t *count, struct error *err)
{
    return query_number(db, "pictures/count_kept", NULL, count, err);
}

bool pictures_retention(struct db *db, int64_t *days, struct error *err)
{
    return query_number(db, "pictures/setting",
                        SQL_VALUES(sql_text(db_station(db)), sql_text(RETENTION_SETTING)), days,
                        err);
}

bool pictures_set_retention(struct db *db, int64_t days, struct error *err)
{
    if (days < 0 || days > RETENTION_MAX_DAYS)
        return error_set(err, ERROR_INPUT, "pictures are kept for 1 to %d days, or 0 for ever",
                         RETENTION_MAX_DAYS);
    json_t *body = json_pack("{sssI}", "name", RETENTION_SETTING, "value", (json_int_t)days);
    return journal_append(db, ENTRY_SETTING, "", body, err);
}

static bool record_removal(struct db *db, const char *before, json_t *files, struct error *err)
{
    json_t *entries = json_array();
    struct query *rows =
        query_start(db, "pictures/expired", SQL_VALUES(sql_text(db_station(db)), sql_text(before)));
    while (query_next(rows)) {
        json_array_append_new(entries, json_integer(query_integer(rows, "seq")));
        json_array_append_new(files, json_text(query_text(rows, "file")));
    }
    bool ok =
        query_finish(rows, err) &&
        (!json_array_size(entries) ||
         journal_append(db, ENTRY_PICTURES_REMOVED, "",
                        json_pack("{sssO}", "stored_before", before, "entries", entries), err));
    json_decref(entries);
    return ok;
}

static bool remove_file(const struct db *db, const char *file, struct error *err)
{
    char *path = path_of(db, file ? file : "", err);
    bool ok = path && (unlink(path) == 0 || errno == ENOENT ||
                       error_set_errno(err, ERROR_STATION, "cannot remove %s", path));
    free(path);
    return ok;
}

bool pictures_prune(struct db *db, int64_t now_s, int64_t *removed, struct error *err)
{
    int64_t days;
    *removed = 0;
    if (!pictures_retention(db, &days, err))
        return false;
    if (days <= 0 || days > RETENTION_MAX_DAYS)
        return true;
    char before[TIMESTAMP_SIZE];
    timestamp_format(now_s - days * S_PER_DAY, before);

    /* Recorded first: a crash may leave a file too many, but never one missing. */
    json_t *files = json_array();
    bool recorded = db_begin(db, err) && db_end(db, record_removal(db, before, files, err), err);
    bool ok = recorded;
    for (size_t i = 0; recorded && i < json_array_size(files); i++) {
        ok &= remove_file(db, json_string_value(json_array_get(files, i)), err);
        ++*removed;
    }
    json_decref(files);
    return ok;
}
