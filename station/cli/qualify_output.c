#include "station/cli/qualify_output.h"

#include <string.h>

#include "base/file.h"
#include "base/text/text.h"
#include "reports/qualify/plain_text.h"
#include "station/cli/open_db.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"

static bool add_setting(json_t *fields, const char *given, struct error *err)
{
    const char *equals = strchr(given, '=');
    char key[128];
    if (!equals || text_valid_utf8(given, strlen(given)) != strlen(given))
        return error_set(err, ERROR_INPUT, "--set takes KEY=VALUE, not '%.60s'", given);
    TEXT_FORMAT(key, "%.*s", (int)(equals - given), given);
    if (!json_object_get(fields, "set"))
        json_put(fields, "set", json_object());
    json_t *set = json_object_get(fields, "set");
    if (json_object_get(set, text_trim(key)))
        return error_set(err, ERROR_INPUT, "--set gives %s twice", key);
    json_put_text(set, text_trim(key), equals + 1);
    return true;
}

static bool check_report_path(const char *path, struct error *err)
{
    enum document_format format;
    char *folder = path_folder(path);
    bool ok = document_format_of(path, &format, err) &&
              (folder_exists(folder) ||
               error_set(err, ERROR_INPUT, "there is no folder %s for the report", folder));
    free(folder);
    return ok;
}

static bool add_flag(json_t *fields, const struct given_flag *given, struct error *err)
{
    char key[64];
    TEXT_COPY(key, given->flag->name);
    for (char *dash = key; (dash = strchr(dash, '-'));)
        *dash = '_';
    if (text_equal(key, "set"))
        return add_setting(fields, given->value, err);
    if (text_equal(key, "output"))
        return check_report_path(given->value, err);
    json_t *value = given->flag->value ? json_text(given->value) : json_true();
    if (given->flag->repeats && !json_object_get(fields, key))
        json_put(fields, key, json_array());
    if (given->flag->repeats)
        json_array_append_new(json_object_get(fields, key), value);
    else
        json_put(fields, key, value);
    return true;
}

json_t *cli_fields(const struct args *args, struct error *err)
{
    json_t *fields = json_object();
    for (size_t i = 0; i < args->given.count; i++) {
        if (!add_flag(fields, &args->given.items[i], err)) {
            json_decref(fields);
            return NULL;
        }
    }
    return fields;
}

bool cli_deliver(const struct args *args, json_t *result, struct document *report,
                 struct error *err)
{
    size_t count;
    const char **paths = args_all(args, "output", &count);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = document_write(report, paths[i], err);
    if (ok && args->json)
        output_json(json_incref(result));
    else if (ok)
        plain_text_print(stdout, report);
    for (size_t i = 0; ok && !args->json && i < count; i++)
        printf("%sWrote %s\n", i ? "" : "\n", paths[i]);
    free(paths);
    document_free(report);
    return ok;
}

enum exit_status cli_answer(const struct args *args,
                            json_t *(*ask)(struct db *, const json_t *, const char *,
                                           struct error *),
                            struct document *(*report)(const json_t *), struct error *err)
{
    json_t *fields = args_required(args, "module", err) ? cli_fields(args, err) : NULL;
    struct db *db = fields ? cli_open_db(args, DB_READ, err) : NULL;
    json_t *result = db ? ask(db, fields, cli_limits_dir(args), err) : NULL;
    bool ok = result && cli_deliver(args, result, report(result), err);
    json_decref(result);
    db_close(db);
    json_decref(fields);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}
