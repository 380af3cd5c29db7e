/*
 * The one reader of CSV that people write. It takes files as spreadsheets save them: UTF-8, UTF-16
 * or a code page; commas, semicolons, tabs or bars; decimal commas; a title above the header; blank
 * rows; stray spaces. Where a file can be read two ways, it says so.
 */
#pragma once

#include "base/error.h"

#define TABLE_MAX_MIB 64
#define TABLE_MAX_ROWS 1000000
#define TABLE_MAX_COLUMNS 256

struct table;

struct table_format {
    /* NULL-terminated. The header is the first row that has them all. */
    const char *const *required;
    /* An iconv name, for a file that is not Unicode; or NULL. */
    const char *encoding;
};

/* One row below the header. */
struct row {
    const struct table *table;
    size_t index;
};

MUST_CHECK struct table *table_read(const char *path, const struct table_format *format,
                                    struct error *err);

/* As table_read, from memory; `name` stands for the file in messages. */
MUST_CHECK struct table *table_parse(const char *name, const char *data, size_t size,
                                     const struct table_format *format, struct error *err);
void table_close(struct table *table);

const char *table_name(const struct table *table);
size_t table_row_count(const struct table *table);
struct row table_row(const struct table *table, size_t index);

/* Column names are lower case with underscores: "Length (mm)" is "length_mm". "" if unnamed. */
void table_column_name_of(const char *heading, char *name, size_t size);
size_t table_column_count(const struct table *table);
const char *table_column_name(const struct table *table, size_t index);
bool table_has_column(const struct table *table, const char *column);

/* The line of the file on which the row starts, from 1. */
size_t row_line(struct row row);

/* Trimmed; "" for an empty cell or a column that the file lacks. */
const char *row_text(struct row row, const char *column);

/* NaN for an empty cell or a dash. A unit that the column's name ends in may follow the number. */
MUST_CHECK bool row_number(struct row row, const char *column, double *value, struct error *err);

/* As row_number, but an empty cell is an error. */
MUST_CHECK bool row_required_number(struct row row, const char *column, double *value,
                                    struct error *err);
MUST_CHECK bool row_integer(struct row row, const char *column, int64_t *value, struct error *err);

/* Which of `names` the cell is, in any letter case. The error lists them. */
MUST_CHECK bool row_choice(struct row row, const char *column, const char *const *names,
                           size_t count, int *index, struct error *err);

/* Sets an input error that starts "FILE, line N: ". */
void row_format_error(struct row row, struct error *err, const char *format, ...) PRINTF_LIKE(3, 4);
#define row_error(...) (row_format_error(__VA_ARGS__), error_result())
