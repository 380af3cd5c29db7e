/* What db/query.h needs of a database engine: SQLite (connection.c) or PostgreSQL (postgres/). */
#pragma once

#include "db/query.h"

/* Each engine's own structs begin with these. */
struct connection {
    const struct engine *engine;
};

struct query {
    const struct engine *engine;
    char *name;
};

struct engine {
    /* Of its own statements, db/sql/NAME.sql, and its own migrations, *.NAME.sql. */
    const char *name;

    void (*close)(struct connection *connection);
    bool (*run_script)(struct connection *connection, const char *sql, struct error *err);
    bool (*roll_back)(struct connection *connection, struct error *err);

    struct query *(*start)(struct connection *connection, const char *name,
                           const struct sql_value *values);
    bool (*next)(struct query *query);
    bool (*finish)(struct query *query, struct error *err);

    /* Of the current row. column_name gives NULL past the last. */
    const char *(*column_name)(const struct query *query, int index);
    enum sql_type (*type)(const struct query *query, int index);
    const char *(*text)(const struct query *query, int index);
    int64_t (*integer)(const struct query *query, int index);
    double (*real)(const struct query *query, int index);
};

/* Runs the statement of this name that each engine has in its own way, such as "begin". */
MUST_CHECK bool engine_run(struct db *db, const char *name, struct error *err);

/* Runs any number of statements. */
MUST_CHECK bool connection_run_script(struct connection *connection, const char *sql,
                                      struct error *err);

void connection_close(struct connection *connection);
