#include "db/pictures.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "db/journal.h"
#include "db/query.h"

#define RETENTION_SETTING "picture_retention_days"
#define SECONDS_PER_DAY 86400
#define MONTH_LENGTH 7

json_t *picture_store(struct db *db, struct record *record, struct error *err)
{
    char now[TIMESTAMP_SIZE];
    char file[64];
    timestamp_now(now);
    TEXT_FORMAT(file, "%.*s/%s.jpg", MONTH_LENGTH, now, record->uid);
    char *path = xasprintf("%s/%s", db_picture_folder(db), file);
    char *folder = path_folder(path);
    bool ok = folder_make(folder, err) &&
              file_write(path, record->picture.data, record->picture.size, err);
    if (ok)
        TEXT_COPY(record->picture_path, path);
    free(folder);
    free(path);
    if (!ok) {
        err->kind = ERROR_STATION;
        return NULL;
    }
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

bool picture_read(struct db *db, const char *file, const char *digest, struct bytes *picture,
                  struct error *err)
{
    *picture = (struct bytes){0};
    char *path = path_of(db, file, err);
    bool ok =
        path &&
        (file_exists(path) || error_set(err, ERROR_STATION, "the picture %s is missing", path)) &&
        file_read(path, PICTURE_MAX_MIB * MEBIBYTE, picture, err);
    if (ok) {
        char found[DIGEST_SIZE];
        bytes_digest(picture->data, picture->size, found);
        ok = text_equal(found, digest) ||
             error_set(err, ERROR_STATION, "the picture %s has been changed", path);
    }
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
    timestamp_format(now_s - days * SECONDS_PER_DAY, before);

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
