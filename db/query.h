/*
 * The one way to run SQL. Statements live in db/sql/FILE.sql, each below a line "-- name: NAME",
 * and are called "FILE/NAME". They take $1, $2, ... and are written for SQLite and PostgreSQL
 * alike.
 *
 *     struct query *rows = query_start(db, "lots/by_uid", SQL_VALUES(sql_text(uid)));
 *     while (query_next(rows))
 *         puts(query_text(rows, "name"));
 *     return query_finish(rows, err);
 */
#pragma once

#include "base/error.h"
#include "base/json.h"

struct db;

enum sql_type {
    SQL_END,
    SQL_NULL,
    SQL_INTEGER,
    SQL_REAL,
    SQL_TEXT,
};

struct sql_value {
    enum sql_type type;
    union {
        int64_t integer;
        double real;
        const char *text;
    };
};

#define SQL_VALUES(...) ((const struct sql_value[]){__VA_ARGS__, {.type = SQL_END}})

/* Truth values too are integers, 0 or 1. */
static inline struct sql_value sql_integer(int64_t integer)
{
    return (struct sql_value){.type = SQL_INTEGER, .integer = integer};
}

/* NaN is SQL's NULL. */
static inline struct sql_value sql_real(double real)
{
    return (struct sql_value){.type = real == real ? SQL_REAL : SQL_NULL, .real = real};
}

/* NULL is SQL's NULL. The text is not copied: it must last until the query is finished. */
static inline struct sql_value sql_text(const char *text)
{
    return (struct sql_value){.type = text ? SQL_TEXT : SQL_NULL, .text = text};
}

struct query;

/* `values` may be NULL. Never NULL itself: a failure gives no rows, and query_finish reports it. */
MUST_CHECK struct query *query_start(struct db *db, const char *name,
                                     const struct sql_value *values);
MUST_CHECK bool query_next(struct query *query);

/* Ends the query, whether or not every row was read. */
MUST_CHECK bool query_finish(struct query *query, struct error *err);

/* The current row, by column name. NULL reads as "", 0 and NaN. Text holds until the next row. */
const char *query_text(const struct query *query, const char *column);
int64_t query_integer(const struct query *query, const char *column);
double query_real(const struct query *query, const char *column);

/* The current row as an object, keyed by column name in the statement's order. */
json_t *query_row_json(const struct query *query);

/* Runs a statement whose rows, if any, are of no interest. */
MUST_CHECK bool query_run(struct db *db, const char *name, const struct sql_value *values,
                          struct error *err);

/* The first column of the first row; 0 if there is no row. */
MUST_CHECK bool query_number(struct db *db, const char *name, const struct sql_value *values,
                             int64_t *number, struct error *err);

/* Undoes the transaction, if the failure that calls for this has not undone it already. */
void query_roll_back(struct db *db);
