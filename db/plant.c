#include "db/plant.h"

#include <string.h>

#include "base/text/text.h"
#include "db/handle.h"
#include "db/migrate.h"
#include "db/postgres/libpq.h"
#include "db/postgres/postgres.h"

#define LONG_QUERY_S 600
#define PICTURE_PLACE "plant:pictures"

bool plant_is_address(const char *text)
{
    static const char *const keys[] = {"service",  "host",    "hostaddr", "port",    "dbname",
                                       "passfile", "sslmode", "user",     "password"};
    if (strstr(text, "://") || strstr(text, " password="))
        return true;
    text += strspn(text, " ");
    size_t length = strcspn(text, " =");
    char key[16];
    TEXT_FORMAT(key, "%.*s", (int)length, text);
    return text[length + strspn(text + length, " ")] == '=' &&
           text_index(key, keys, COUNT_OF(keys)) >= 0;
}

/* libpq takes the "user:pass/word@" of a URL for a host and a port, which its messages show. */
static bool looks_like_password(const char *address)
{
    const char *start = strstr(address, "://");
    const char *colon = start ? strchr(start + 1, ':') : NULL;
    return (colon && strchr(colon, '@')) || strcasestr(address, "password=");
}

bool plant_check_address(const char *address, struct error *err)
{
    if (!libpq_load(err))
        return false;
    PQconninfoOption *options = plant_is_address(address) ? pq.conninfoParse(address, NULL) : NULL;
    bool readable = options, has_password = looks_like_password(address);
    for (const PQconninfoOption *option = options; option && option->keyword; option++)
        has_password |= option->val && *option->dispchar == '*';
    pq.conninfoFree(options);
    if (has_password)
        return error_set(err, ERROR_INPUT,
                         "the plant's address must hold no password, since other users can see "
                         "it: put the password in ~/.pgpass or PGPASSWORD");
    return readable || error_set(err, ERROR_INPUT,
                                 "the plant's address cannot be read: write "
                                 "postgresql://USER@HOST/DATABASE, or service=NAME");
}

static bool make_ready(struct db *db, bool may_set_up, struct error *err)
{
    bool behind;
    if (!migrate_check(db, db_files, &behind, err))
        return false;
    if (behind && !may_set_up)
        return error_set(err, ERROR_INPUT,
                         "%s is not set up for this version of lcdqc: run 'lcdqc sync --set-up' "
                         "as its owner",
                         db->path);
    return !behind || migrate(db, db_files, err) ||
           error_prefix(err, "the plant's tables could not be set up; as the database's owner, "
                             "run 'lcdqc sync --set-up'");
}

struct db *plant_open(const char *address, const struct plant_options *options, struct error *err)
{
    if (!plant_check_address(address, err))
        return NULL;
    int patience_s = options->patience_s ? options->patience_s : LONG_QUERY_S;
    struct db db = {.is_plant = true, .path = xstrdup(address)};
    db.connection = postgres_open(address, patience_s, options->stop, err);
    if (!db.connection || !make_ready(&db, options->may_set_up, err)) {
        connection_close(db.connection);
        free(db.path);
        return NULL;
    }
    db.picture_folder = xstrdup(PICTURE_PLACE);
    return memcpy(xmalloc(sizeof db), &db, sizeof db);
}

bool plant_refuse_work(struct error *err)
{
    return error_set(err, ERROR_INPUT,
                     "the plant's database only collects what the stations store: test, import "
                     "and decide on a station's own database, and then run 'lcdqc sync'");
}
