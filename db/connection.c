#include "db/connection.h"

#include <ctype.h>
#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "db/catalog.h"
#include "db/handle.h"
#include "db/query.h"

/* Long enough to outwait the largest import that the table reader takes. */
#define BUSY_TIMEOUT_MS 120000
#define SHARE_RETRY_MS 10

struct query {
    struct connection *connection;
    char *name;
    sqlite3_stmt *statement; /* NULL while it cannot be prepared */
    bool in_use;
    bool done;
    struct error err;
};

struct connection {
    sqlite3 *sqlite;
    char *name;
    bool found_log;
    struct {
        LIST_OF(struct query *);
    } prepared;
};

static bool fail(const struct connection *connection, struct error *err)
{
    const char *name = connection->name;
    const char *cause = sqlite3_errmsg(connection->sqlite);
    switch (sqlite3_errcode(connection->sqlite)) {
    case SQLITE_NOTADB:
        return error_set(err, ERROR_INPUT, "%s is not an lcdqc database", name);
    case SQLITE_FULL:
        return error_set(err, ERROR_STATION, "%s: the disk is full; make room on it", name);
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

struct connection *connection_open(const char *path, struct error *err)
{
    struct connection *connection = xcalloc(1, sizeof *connection);
    connection->name = xstrdup(path ? path : "a temporary database");
    char *log = xasprintf("%s-wal", connection->name);
    connection->found_log = file_exists(log);
    free(log);

    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    if (sqlite3_open_v2(path ? path : "", &connection->sqlite, flags, NULL) != SQLITE_OK) {
        fail(connection, err);
        connection_close(connection);
        return NULL;
    }
    sqlite3_busy_timeout(connection->sqlite, BUSY_TIMEOUT_MS);
    return connection;
}

void connection_close(struct connection *connection)
{
    if (!connection)
        return;
    for (size_t i = 0; i < connection->prepared.count; i++) {
        struct query *query = connection->prepared.items[i];
        sqlite3_finalize(query->statement);
        free(query->name);
        free(query);
    }
    free(connection->prepared.items);
    sqlite3_close(connection->sqlite);
    free(connection->name);
    free(connection);
}

void connection_abandon(struct connection *connection)
{
    if (connection && connection->found_log)
        sqlite3_db_config(connection->sqlite, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    connection_close(connection);
}

bool connection_run_script(struct connection *connection, const char *sql, struct error *err)
{
    return sqlite3_exec(connection->sqlite, sql, NULL, NULL, NULL) == SQLITE_OK ||
           fail(connection, err);
}

bool connection_share(struct connection *connection, struct error *err)
{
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

static struct query *idle_query(struct connection *connection, const char *name)
{
    for (size_t i = connection->prepared.count; i-- > 0;) {
        struct query *query = connection->prepared.items[i];
        if (!query->in_use && strcmp(query->name, name) == 0)
            return query;
    }
    struct query *query = xcalloc(1, sizeof *query);
    query->connection = connection;
    query->name = xstrdup(name);
    *LIST_APPEND(&connection->prepared) = query;
    return query;
}

static bool prepare(struct query *query)
{
    /* SQLite would number $2 by where it first stands; ?2 is the second wherever it is. */
    char *sql = catalog_statement(query->name);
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

struct query *query_start(struct db *db, const char *name, const struct sql_value *values)
{
    struct query *query = idle_query(db->connection, name);
    bool ok = query->statement || prepare(query);
    for (int i = 0; ok && values && values[i].type != SQL_END; i++)
        ok = bind_value(query->statement, i + 1, &values[i]) == SQLITE_OK;
    query->in_use = true;
    query->done = !ok;
    query->err.kind = ERROR_NONE;
    if (!ok)
        fail(query->connection, &query->err);
    return query;
}

bool query_next(struct query *query)
{
    if (query->done)
        return false;
    int status = sqlite3_step(query->statement);
    query->done = status != SQLITE_ROW;
    if (status != SQLITE_ROW && status != SQLITE_DONE)
        fail(query->connection, &query->err);
    return !query->done;
}

bool query_finish(struct query *query, struct error *err)
{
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

static int column_index(const struct query *query, const char *column)
{
    int count = sqlite3_column_count(query->statement);
    for (int i = 0; i < count; i++)
        if (strcmp(sqlite3_column_name(query->statement, i), column) == 0)
            return i;
    fprintf(stderr, "lcdqc: bug: %s has no column %s\n", query->name, column);
    abort();
}

static const char *text_at(const struct query *query, int index)
{
    const unsigned char *text = sqlite3_column_text(query->statement, index);
    return text ? (const char *)text : "";
}

const char *query_text(const struct query *query, const char *column)
{
    return text_at(query, column_index(query, column));
}

int64_t query_integer(const struct query *query, const char *column)
{
    return sqlite3_column_int64(query->statement, column_index(query, column));
}

double query_real(const struct query *query, const char *column)
{
    int index = column_index(query, column);
    if (sqlite3_column_type(query->statement, index) == SQLITE_NULL)
        return NAN;
    return sqlite3_column_double(query->statement, index);
}

static json_t *json_at(const struct query *query, int index)
{
    switch (sqlite3_column_type(query->statement, index)) {
    case SQLITE_NULL:
        return json_null();
    case SQLITE_INTEGER:
        return json_integer(sqlite3_column_int64(query->statement, index));
    case SQLITE_FLOAT:
        return json_figure(sqlite3_column_double(query->statement, index));
    default:
        return json_text(text_at(query, index));
    }
}

json_t *query_row_json(const struct query *query)
{
    json_t *row = json_object();
    for (int i = 0; i < sqlite3_column_count(query->statement); i++)
        json_put(row, sqlite3_column_name(query->statement, i), json_at(query, i));
    return row;
}

bool query_run(struct db *db, const char *name, const struct sql_value *values, struct error *err)
{
    struct query *query = query_start(db, name, values);
    while (query_next(query))
        continue;
    return query_finish(query, err);
}

bool query_number(struct db *db, const char *name, const struct sql_value *values, int64_t *number,
                  struct error *err)
{
    struct query *query = query_start(db, name, values);
    *number = query_next(query) ? sqlite3_column_int64(query->statement, 0) : 0;
    return query_finish(query, err);
}

void query_roll_back(struct db *db)
{
    struct error err;
    if (!sqlite3_get_autocommit(db->connection->sqlite) &&
        !query_run(db, "sqlite/rollback", NULL, &err))
        notice("%s", err.message);
}
