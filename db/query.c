#include "db/query.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text/text.h"
#include "db/engine.h"
#include "db/handle.h"

struct query *query_start(struct db *db, const char *name, const struct sql_value *values)
{
    return db->connection->engine->start(db->connection, name, values);
}

bool query_next(struct query *query)
{
    return query->engine->next(query);
}

bool query_finish(struct query *query, struct error *err)
{
    return query->engine->finish(query, err);
}

static int column_index(const struct query *query, const char *column)
{
    const char *name;
    for (int i = 0; (name = query->engine->column_name(query, i)); i++)
        if (strcmp(name, column) == 0)
            return i;
    fprintf(stderr, "lcdqc: bug: %s has no column %s\n", query->name, column);
    abort();
}

const char *query_text(const struct query *query, const char *column)
{
    return query->engine->text(query, column_index(query, column));
}

int64_t query_integer(const struct query *query, const char *column)
{
    return query->engine->integer(query, column_index(query, column));
}

double query_real(const struct query *query, const char *column)
{
    int index = column_index(query, column);
    return query->engine->type(query, index) == SQL_NULL ? NAN : query->engine->real(query, index);
}

static json_t *json_at(const struct query *query, int index)
{
    switch (query->engine->type(query, index)) {
    case SQL_NULL:
        return json_null();
    case SQL_INTEGER:
        return json_integer(query->engine->integer(query, index));
    case SQL_REAL:
        return json_figure(query->engine->real(query, index));
    default:
        return json_text(query->engine->text(query, index));
    }
}

json_t *query_row_json(const struct query *query)
{
    json_t *row = json_object();
    const char *name;
    for (int i = 0; (name = query->engine->column_name(query, i)); i++)
        json_put(row, name, json_at(query, i));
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
    *number = query_next(query) ? query->engine->integer(query, 0) : 0;
    return query_finish(query, err);
}

void query_roll_back(struct db *db)
{
    struct error err;
    if (!db->connection->engine->roll_back(db->connection, &err))
        notice("%s", err.message);
}

bool engine_run(struct db *db, const char *name, struct error *err)
{
    char whole[64];
    TEXT_FORMAT(whole, "%s/%s", db->connection->engine->name, name);
    return query_run(db, whole, NULL, err);
}

bool connection_run_script(struct connection *connection, const char *sql, struct error *err)
{
    return connection->engine->run_script(connection, sql, err);
}

void connection_close(struct connection *connection)
{
    if (connection)
        connection->engine->close(connection);
}
