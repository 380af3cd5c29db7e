#include <ctype.h>

#include "base/file.h"
#include "db/pictures.h"
#include "reports/export/export.h"
#include "reports/export/openhtf_record.h"
#include "reports/export/selection.h"

#define MAX_SERIAL_IN_NAME 64

struct openhtf_export {
    struct db *db;
    struct selection selection;
    const char *folder;
    json_t *shapes;
    size_t attempts;
};

/* A serial is any text, so only its plain characters go in the name. The uid keeps names apart. */
static char *path_for(const char *folder, const struct record *record)
{
    char *name = xasprintf("%.*s_%s", MAX_SERIAL_IN_NAME, record->serial, record->uid);
    for (char *at = name; *at; at++)
        if (!isalnum((unsigned char)*at) && (*at != '-' || at == name))
            *at = '_';
    char *path = xasprintf("%s/%s.json", folder, name);
    free(name);
    return path;
}

static bool write_attempt(const struct attempt *attempt, void *context, struct error *err)
{
    struct openhtf_export *job = context;
    const struct record *record = attempt->record;
    struct bytes jpeg = {0}, text = {0};
    struct error unread;
    if (*record->picture_path && !picture_load(job->db, record->picture_path, &jpeg, &unread))
        notice("%s", unread.message);
    json_t *json =
        openhtf_record(job->shapes, attempt, selection_lot_of(&job->selection, attempt), &jpeg);
    bytes_add_json(&text, json, JSON_ENSURE_ASCII);
    json_decref(json);
    char *path = path_for(job->folder, record);
    bool ok = file_write(path, text.data, text.size, err);
    free(path);
    bytes_free(&text);
    bytes_free(&jpeg);
    job->attempts += ok;
    return ok;
}

bool export_openhtf(struct db *db, const struct export_request *request, size_t *attempts,
                    struct error *err)
{
    if (file_exists(request->path) && !folder_exists(request->path))
        return error_set(err, ERROR_INPUT, "%s is a file; OpenHTF records go in a folder",
                         request->path);
    if (!db_begin_reading(db, err))
        return false;
    struct openhtf_export job = {.db = db, .folder = request->path, .shapes = openhtf_shapes()};
    bool ok = selection_find(&job.selection, db, request->lot, err) &&
              folder_make(request->path, err) &&
              records_each(db, job.selection.filter, write_attempt, &job, err);
    *attempts = job.attempts;
    json_decref(job.shapes);
    free(job.selection.lots.items);
    return db_end(db, ok, err);
}
