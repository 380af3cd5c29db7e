/*
 * What makes PostgreSQL give SQLite's answers to the same SQL. SQLite compares and sorts text by
 * its bytes, and knows the case of ASCII alone; PostgreSQL does so under the collation "C",
 * whatever locale the database was made with.
 */
#pragma once

#include "db/query.h"

#define NUMBER_TEXT_SIZE 32

/*
 * A script with that collation on its TEXT columns, and with each DROP VIEW and the CREATE VIEW
 * after it as one replacement. The caller frees it.
 */
char *dialect_script(const char *script);

/* A statement with that collation on its text parameters. The caller frees it. */
char *dialect_statement(const char *sql, const struct sql_value *values, int count);

/* The value as PostgreSQL reads it, or NULL for NULL. A number is written into `room`. */
const char *dialect_value(const struct sql_value *value, char room[NUMBER_TEXT_SIZE]);
