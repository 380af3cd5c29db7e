/* How a table is held: for table.c, which fills it, and row.c, which reads it. */
#pragma once

#include "base/alloc.h"
#include "base/bytes.h"
#include "base/table/table.h"
#include "base/text/number.h"

struct table_line {
    uint32_t number;
    uint32_t first_cell;
    uint32_t cell_count; /* without empty cells at the end */
};

struct table_column {
    char name[64];
    enum decimal_mark marks; /* those that its numbers use beyond doubt */
};

struct table {
    char *name;
    char delimiter;
    struct bytes text; /* every cell, each ending in a NUL */
    struct {
        LIST_OF(uint32_t); /* offsets into text */
    } cells;
    struct {
        LIST_OF(struct table_line);
    } rows;
    struct {
        LIST_OF(struct table_column);
    } columns;
};

/* NULL if the table has no such column. */
const struct table_column *table_find_column(const struct table *table, const char *name);

const char *table_cell(const struct table *table, const struct table_line *line, size_t column);
