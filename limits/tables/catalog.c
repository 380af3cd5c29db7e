#include "limits/tables/catalog.h"

#include <dirent.h>
#include <string.h>
#include <strings.h>

#include "base/embedded.h"
#include "base/file.h"
#include "base/text/encoding.h"
#include "base/text/text.h"

#define BUILT_IN "modules/"
#define SETTINGS "module.csv"
#define COMMON "common" /* the folder that lies under every module */
#define MAX_FILE_SIZE (4 * MEBIBYTE)
#define MAX_BASES 4

static const char *const known_files[] = {
    SETTINGS,         "geometry.csv", "pins.csv",     "ratings.csv",     "electrical.csv",
    "backlight.csv",  "optical.csv",  "timing.csv",   "chips.csv",       "registers.csv",
    "inspection.csv", "defects.csv",  "crowding.csv", "reliability.csv", "first_article.csv",
    "drawing.csv",    "rohs.csv",     "vision.csv",
};

struct source_file {
    char folder[MODULE_ID_SIZE];
    char name[64];                     /* in lower case */
    char *path;                        /* of a user's file, else NULL */
    const struct embedded_file *built; /* of a built-in one */
};

struct sources {
    LIST_OF(struct source_file);
};

static size_t id_length(const char *id)
{
    size_t length = strlen(id);
    return length - (length && id[length - 1] == '#');
}

static bool same_id(const char *a, const char *b)
{
    return id_length(a) == id_length(b) && strncasecmp(a, b, id_length(a)) == 0;
}

static struct source_file *sources_add(struct sources *sources, const char *folder,
                                       size_t folder_length, const char *name)
{
    struct source_file *file = LIST_APPEND(sources);
    TEXT_FORMAT(file->folder, "%.*s", (int)folder_length, folder);
    TEXT_COPY(file->name, name);
    text_lower(file->name);
    return file;
}

static void sources_free(struct sources *sources)
{
    for (size_t i = 0; i < sources->count; i++)
        free(sources->items[i].path);
    free(sources->items);
}

/* Hidden files and spreadsheets' lock files are nobody's tables. */
static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && entry->d_name[0] != '~';
}

/* Adds the CSV files of `path` under the name `folder`, and those of folders `depth` below it. */
// NOLINTNEXTLINE(misc-no-recursion): bounded by depth
static bool scan(struct sources *sources, const char *path, const char *folder, int depth,
                 struct error *err)
{
    struct dirent **entries;
    int count = scandir(path, &entries, is_visible, alphasort);
    if (count < 0)
        return error_set_errno(err, ERROR_INPUT, "cannot read the limits folder %s", path);
    bool ok = true;
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        char *below = xasprintf("%s/%s", path, name);
        if (ok && depth && folder_exists(below))
            ok = scan(sources, below, name, text_equal(name, "modules"), err);
        else if (text_equal_nocase(path_extension(name), "csv"))
            sources_add(sources, folder, id_length(folder), name)->path = xstrdup(below);
        free(below);
        free(entries[i]);
    }
    free(entries);
    return ok;
}

static bool sources_find(struct sources *sources, const char *limits_dir, struct error *err)
{
    if (limits_dir) {
        /* The folder may itself be a module's. */
        char *whole = realpath(limits_dir, NULL);
        bool ok = scan(sources, limits_dir, whole ? strrchr(whole, '/') + 1 : "", 1, err);
        free(whole);
        if (!ok)
            return false;
    }
    for (const struct embedded_file *file = limits_files; file->path; file++) {
        if (!text_starts_with(file->path, BUILT_IN))
            continue;
        const char *folder = file->path + strlen(BUILT_IN), *slash = strchr(folder, '/');
        sources_add(sources, folder, (size_t)(slash - folder), slash + 1)->built = file;
    }
    return true;
}

static int compare_ids(const void *a, const void *b)
{
    return strcmp(((const struct module_id *)a)->id, ((const struct module_id *)b)->id);
}

static struct module_id *ids_find(const struct module_ids *ids, const char *id)
{
    for (size_t i = 0; i < ids->count; i++)
        if (same_id(ids->items[i].id, id))
            return &ids->items[i];
    return NULL;
}

/* Built-in folders come last, so their spelling of an id is the one that stays. */
static void list_ids(const struct sources *sources, struct module_ids *ids)
{
    for (size_t i = 0; i < sources->count; i++) {
        const struct source_file *file = &sources->items[i];
        if (!text_equal(file->name, SETTINGS))
            continue;
        struct module_id *id = ids_find(ids, file->folder);
        if (!id)
            id = LIST_APPEND(ids);
        TEXT_COPY(id->id, file->folder);
    }
    if (ids->count)
        qsort(ids->items, ids->count, sizeof *ids->items, compare_ids);
}

bool module_list(const char *limits_dir, struct module_ids *ids, struct error *err)
{
    struct sources sources = {0};
    *ids = (struct module_ids){0};
    bool ok = sources_find(&sources, limits_dir, err);
    if (ok)
        list_ids(&sources, ids);
    sources_free(&sources);
    return ok;
}

static bool resolve_id(struct module *module, const struct sources *sources, const char *id,
                       struct error *err)
{
    struct module_ids ids = {0};
    list_ids(sources, &ids);
    const struct module_id *found = ids_find(&ids, id);
    if (found) {
        TEXT_COPY(module->id, found->id);
    } else {
        error_format(err, ERROR_INPUT, "there is no module '%.60s'; there are", id);
        for (size_t i = 0; i < ids.count; i++)
            TEXT_APPEND(err->message, "%s %s", i ? "," : "", ids.items[i].id);
    }
    free(ids.items);
    return found != NULL;
}

static json_t *read_source(const struct source_file *file, struct error *err)
{
    if (file->built)
        return json_string(file->built->start);
    struct bytes raw, text;
    if (!file_read(file->path, MAX_FILE_SIZE, &raw, err))
        return NULL;
    json_t *string = NULL;
    if (text_decode(file->path, raw.data, raw.size, NULL, &text, err))
        string = json_string(text.data);
    bytes_free(&raw);
    bytes_free(&text);
    return string;
}

static bool is_built_in(const char *origin)
{
    for (const struct embedded_file *file = limits_files; file->path; file++)
        if (text_equal(file->path, origin))
            return true;
    return false;
}

static bool take_file(struct module *module, const struct source_file *file, struct error *err)
{
    if (file->path && text_index(file->name, known_files, COUNT_OF(known_files)) < 0) {
        notice("%s is not used: no table has that name (see docs/limits.md)", file->path);
        return true;
    }
    /* A site's own inspection table holds for every module that is based on its folder. */
    bool replaces = file->path && text_equal(file->name, "inspection.csv") &&
                    is_built_in(module_origin(module, file->name));
    if (json_object_get(module->tables, file->name) && !replaces)
        return true;
    json_t *text = read_source(file, err);
    if (!text)
        return false;
    json_put(module->tables, file->name, text);
    json_put_text(module->origins, file->name, file->path ? file->path : file->built->path);
    return true;
}

/* What the folder's own module.csv says that it is based on, or "". */
static bool read_base(const struct source_file *settings, char base[MODULE_ID_SIZE],
                      struct error *err)
{
    const struct table_format format = {.required = (const char *const[]){"key", "value", NULL}};
    json_t *text = read_source(settings, err);
    struct table *table =
        !text ? NULL
              : table_parse(settings->path ? settings->path : SETTINGS, json_string_value(text),
                            json_string_length(text), &format, err);
    for (size_t i = 0; table && i < table_row_count(table); i++)
        if (text_equal_nocase(row_text(table_row(table, i), "key"), "based_on"))
            text_copy(base, MODULE_ID_SIZE, row_text(table_row(table, i), "value"));
    bool ok = table != NULL;
    table_close(table);
    json_decref(text);
    return ok;
}

/* Takes the folder's files, and replaces `folder` by the one that it is based on. */
static bool take_folder(struct module *module, const struct sources *sources,
                        char folder[MODULE_ID_SIZE], struct error *err)
{
    const struct source_file *settings = NULL;
    bool found = false;
    for (size_t i = 0; i < sources->count; i++) {
        const struct source_file *file = &sources->items[i];
        if (!same_id(file->folder, folder))
            continue;
        found = true;
        if (!settings && text_equal(file->name, SETTINGS))
            settings = file;
        if (!take_file(module, file, err))
            return false;
    }
    if (!found)
        return error_set(err, ERROR_INPUT,
                         "%s: based_on leads to '%s', and there is no such folder",
                         module_origin(module, SETTINGS), folder);
    folder[0] = '\0';
    return !settings || read_base(settings, folder, err);
}

static bool take_folders(struct module *module, const struct sources *sources, struct error *err)
{
    char folder[MODULE_ID_SIZE];
    TEXT_COPY(folder, module->id);
    for (int depth = 0; *folder; depth++) {
        if (depth > MAX_BASES)
            return error_set(err, ERROR_INPUT,
                             "%s: based_on goes in a circle, or more than %d deep",
                             module_origin(module, SETTINGS), MAX_BASES);
        if (!take_folder(module, sources, folder, err))
            return false;
    }
    TEXT_COPY(folder, COMMON);
    return take_folder(module, sources, folder, err);
}

/* A misspelt folder would otherwise leave the built-in limits in force without a word. */
static void notice_unused(const struct module *module, const struct sources *sources)
{
    for (size_t i = 0; i < sources->count && sources->items[i].path; i++) {
        const struct source_file *file = &sources->items[i];
        bool used = text_equal(module_origin(module, file->name), file->path);
        for (size_t k = 0; k < sources->count; k++) {
            const struct source_file *other = &sources->items[k];
            used |= same_id(other->folder, file->folder) &&
                    (other->built || text_equal(other->name, SETTINGS));
        }
        if (!used && text_index(file->name, known_files, COUNT_OF(known_files)) >= 0)
            notice("%s is not used for %s: its folder is not a module's", file->path, module->id);
    }
}

bool catalog_gather(struct module *module, const char *id, const char *limits_dir,
                    struct error *err)
{
    struct sources sources = {0};
    bool ok = sources_find(&sources, limits_dir, err) && resolve_id(module, &sources, id, err) &&
              take_folders(module, &sources, err);
    if (ok)
        notice_unused(module, &sources);
    sources_free(&sources);
    return ok;
}
