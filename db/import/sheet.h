/* A spreadsheet of results, with its rows sorted into lots. It knows nothing of the database. */
#pragma once

#include "base/table/table.h"
#include "db/import/date.h"
#include "db/lots/lot.h"

struct sheet_row {
    struct row row;
    bool has_time;
    int64_t tested_s;
    int64_t wall_s; /* tested_at as written, the same in any time zone */
};

/* What the rows say of their lot; "" or 0 where none says anything. */
struct sheet_lot {
    char name[NAME_SIZE];
    char supplier[NAME_SIZE];
    char module[NAME_SIZE];
    char order_number[NAME_SIZE];
    char date_code[NAME_SIZE];
    char resubmits[NAME_SIZE];
    char scheme[NAME_SIZE];
    char level[NAME_SIZE];
    char received[DATE_SIZE];
    int64_t received_s; /* the time of day, as written */
    int64_t size;
    bool is_virtual;
    bool is_known; /* to the database: for the importer to set, like the terms */
    struct terms terms;
    const char *caution; /* why its rows may be miscounted, so that `--close` must not accept it */
    size_t caution_line;
    struct row first_row;
    struct {
        LIST_OF(struct sheet_row);
    } rows; /* by tested_at if each has one, else as in the file */
};

struct sheet {
    struct table *table;
    struct {
        LIST_OF(struct sheet_lot);
    } lots;
    int64_t rows_left_out; /* voided, or not of inspection, by an export's own columns */
};

/*
 * `date_order` is an enum date_order, or -1 to take it from the dates. Call sheet_clear whatever
 * the result.
 */
MUST_CHECK bool sheet_read(struct sheet *sheet, const char *path, const char *encoding,
                           int date_order, struct error *err);
void sheet_clear(struct sheet *sheet);

/* Whether import gives the column a meaning other than a measurement's. */
bool sheet_knows_column(const char *column);

/* A cell that names something; "" if it is empty. */
MUST_CHECK bool sheet_name(struct row row, const char *column, char name[NAME_SIZE],
                           struct error *err);
