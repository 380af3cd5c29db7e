#include "db/connection.h"

#include <ctype.h>
#include <errno.h>
#include <pthread.h>
#include <sqlite3.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/text/text.h"
#include "db/catalog.h"

/* Long enough to outwait the largest import that the table reader takes. */
#define BUSY_TIMEOUT_MS 120000
#define SHARE_RETRY_MS 10

static const struct engine sqlite_engine;

struct sqlite_query {
    struct query base;
    struct sqlite_connection *connection;
    sqlite3_stmt *statement; /* NULL while it cannot be prepared */
    bool in_use;
    bool done;
    struct error err;
};

struct sqlite_connection {
    struct connection base;
    sqlite3 *sqlite;
    char *name;
    bool found_log;
    struct {
        LIST_OF(struct sqlite_query *);
    } prepared;
};

static bool fail(const struct sqlite_connection *connection, struct error *err)
{
    const char *name = connection->name;
    const char *cause = sqlite3_errmsg(connection->sqlite);
    switch (sqlite3_errcode(connection->sqlite)) {
    case SQLITE_NOTADB:
        return error_set(err, ERROR_INPUT, "%s is not an lcdqc database", name);
    case SQLITE_FULL:
        return error_set(err, ERROR_STATION, "%s: the disk is full; make room on it", name);
    case SQLITE_IOERR:
        errno = sqlite3_system_errno(connection->sqlite);
        if (errno == ENOSPC)
            return error_set(err, ERROR_STATION, "%s: the disk is full; make room on it", name);
        return error_set_errno(err, ERROR_STATION, "%s: check the disk, which fails", name);
    case SQLITE_BUSY:
        return error_set(err, ERROR_STATION, "%s: another program keeps it locked", name);
    case SQLITE_CORRUPT:
        return error_set(err, ERROR_STATION, "%s is damaged (%s); restore a backup", name, cause);
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
        return error_set(err, ERROR_STATION, "%s: %s; check that it and its folder can be written",
                         name, cause);
    default:
        return error_set(err, ERROR_STATION, "%s: %s", name, cause);
    }
}

/* SQLite would otherwise take a lock to count each allocation, for figures that nobody reads. */
static void configure_library(void)
{
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
}

struct connection *connection_open(const char *path, struct error *err)
{
    static pthread_once_t configured = PTHREAD_ONCE_INIT;
    pthread_once(&configured, configure_library);
    struct sqlite_connection *connection = xcalloc(1, sizeof *connection);
    connection->base.engine = &sqlite_engine;
    connection->name = xstrdup(path ? path : "a temporary database");
    char *log = xasprintf("%s-wal", connection->name);
    connection->found_log = file_exists(log);
    free(log);

    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    if (sqlite3_open_v2(path ? path : "", &connection->sqlite, flags, NULL) != SQLITE_OK) {
        fail(connection, err);
        connection_close(&connection->base);
        return NULL;
    }
    sqlite3_busy_timeout(connection->sqlite, BUSY_TIMEOUT_MS);
    return &connection->base;
}

static void close_connection(struct connection *base)
{
    struct sqlite_connection *connection = (struct sqlite_connection *)base;
    for (size_t i = 0; i < connection->prepared.count; i++) {
        struct sqlite_query *query = connection->prepared.items[i];
        sqlite3_finalize(query->statement);
        free(query->base.name);
        free(query);
    }
    free(connection->prepared.items);
    sqlite3_close(connection->sqlite);
    free(connection->name);
    free(connection);
}

void connection_abandon(struct connection *base)
{
    struct sqlite_connection *connection = (struct sqlite_connection *)base;
    if (connection && connection->found_log)
        sqlite3_db_config(connection->sqlite, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    connection_close(base);
}

static bool run_script(struct connection *base, const char *sql, struct error *err)
{
    struct sqlite_connection *connection = (struct sqlite_connection *)base;
    return sqlite3_exec(connection->sqlite, sql, NULL, NULL, NULL) == SQLITE_OK ||
           fail(connection, err);
}

bool connection_share(struct connection *base, struct error *err)
{
    struct sqlite_connection *connection = (struct sqlite_connection *)base;
    /* Two processes that make this change at once are not given the busy handler's wait. */
    char *sql = catalog_statement("sqlite/share");
    int status = SQLITE_BUSY;
    for (int waited_ms = 0; waited_ms < BUSY_TIMEOUT_MS; waited_ms += SHARE_RETRY_MS) {
        int64_t started_ns = clock_now_ns(&CLOCK_REAL);
        status = sqlite3_exec(connection->sqlite, sql, NULL, NULL, NULL);
        if (status != SQLITE_BUSY)
            break;
        waited_ms += (int)((clock_now_ns(&CLOCK_REAL) - started_ns) / NS_PER_MS);
        sqlite3_sleep(SHARE_RETRY_MS);
    }
    free(sql);
    return status == SQLITE_OK || fail(connection, err);
}

bool connection_set_version(struct connection *connection, int version, struct error *err)
{
    char sql[64]; /* a pragma takes no parameters */
    TEXT_FORMAT(sql, "PRAGMA user_version = %d", version);
    return connection_run_script(connection, sql, err);
}

static struct sqlite_query *idle_query(struct sqlite_connection *connection, const char *name)
{
    for (size_t i = connection->prepared.count; i-- > 0;) {
        struct sqlite_query *query = connection->prepared.items[i];
        if (!query->in_use && strcmp(query->base.name, name) == 0)
            return query;
    }
    struct sqlite_query *query = xcalloc(1, sizeof *query);
    query->connection = connection;
    query->base = (struct query){&sqlite_engine, xstrdup(name)};
    *LIST_APPEND(&connection->prepared) = query;
    return query;
}

static bool prepare(struct sqlite_query *query)
{
    /* SQLite would number $2 by where it first stands; ?2 is the second wherever it is. */
    char *sql = catalog_statement(query->base.name);
    for (char *mark = sql; (mark = strchr(mark, '$')); mark++)
        if (isdigit((unsigned char)mark[1]))
            *mark = '?';
    int status = sqlite3_prepare_v3(query->connection->sqlite, sql, -1, SQLITE_PREPARE_PERSISTENT,
                                    &query->statement, NULL);
    free(sql);
    return status == SQLITE_OK;
}

static int bind_value(sqlite3_stmt *statement, int index, const struct sql_value *value)
{
    switch (value->type) {
    case SQL_INTEGER:
        return sqlite3_bind_int64(statement, index, value->integer);
    case SQL_REAL:
        return sqlite3_bind_double(statement, index, value->real);
    case SQL_TEXT:
        return sqlite3_bind_text(statement, index, value->text, -1, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(statement, index);
    }
}

static struct query *start(struct connection *base, const char *name,
                           const struct sql_value *values)
{
    struct sqlite_query *query = idle_query((struct sqlite_connection *)base, name);
    bool ok = query->statement || prepare(query);
    for (int i = 0; ok && values && values[i].type != SQL_END; i++)
        ok = bind_value(query->statement, i + 1, &values[i]) == SQLITE_OK;
    query->in_use = true;
    query->done = !ok;
    query->err.kind = ERROR_NONE;
    if (!ok)
        fail(query->connection, &query->err);
    return &query->base;
}

static bool next(struct query *base)
{
    struct sqlite_query *query = (struct sqlite_query *)base;
    if (query->done)
        return false;
    int status = sqlite3_step(query->statement);
    query->done = status != SQLITE_ROW;
    if (status != SQLITE_ROW && status != SQLITE_DONE)
        fail(query->connection, &query->err);
    return !query->done;
}

static bool finish(struct query *base, struct error *err)
{
    struct sqlite_query *query = (struct sqlite_query *)base;
    if (query->statement) {
        sqlite3_reset(query->statement);
        sqlite3_clear_bindings(query->statement);
    }
    query->in_use = false;
    if (query->err.kind == ERROR_NONE)
        return true;
    *err = query->err;
    return false;
}

static sqlite3_stmt *statement_of(const struct query *query)
{
    return ((const struct sqlite_query *)query)->statement;
}

static const char *column_name(const struct query *query, int index)
{
    sqlite3_stmt *statement = statement_of(query);
    return index < sqlite3_column_count(statement) ? sqlite3_column_name(statement, index) : NULL;
}

static enum sql_type type_at(const struct query *query, int index)
{
    switch (sqlite3_column_type(statement_of(query), index)) {
    case SQLITE_NULL:
        return SQL_NULL;
    case SQLITE_INTEGER:
        return SQL_INTEGER;
    case SQLITE_FLOAT:
        return SQL_REAL;
    default:
        return SQL_TEXT;
    }
}

static const char *text_at(const struct query *query, int index)
{
    const unsigned char *text = sqlite3_column_text(statement_of(query), index);
    return text ? (const char *)text : "";
}

static int64_t integer_at(const struct query *query, int index)
{
    return sqlite3_column_int64(statement_of(query), index);
}

static double real_at(const struct query *query, int index)
{
    return sqlite3_column_double(statement_of(query), index);
}

static bool roll_back(struct connection *base, struct error *err)
{
    if (sqlite3_get_autocommit(((struct sqlite_connection *)base)->sqlite))
        return true;
    struct query *query = start(base, "sqlite/rollback", NULL);
    next(query);
    return finish(query, err);
}

static const struct engine sqlite_engine = {
    .name = "sqlite",
    .close = close_connection,
    .run_script = run_script,
    .roll_back = roll_back,
    .start = start,
    .next = next,
    .finish = finish,
    .column_name = column_name,
    .type = type_at,
    .text = text_at,
    .integer = integer_at,
    .real = real_at,
};
