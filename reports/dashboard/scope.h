/* What a dashboard is asked to show. */
#pragma once

#include "db/lots/lots.h"
#include "db/query.h"

/* For a query's limit, where every row is wanted. */
#define EVERY_ROW INT32_MAX

enum grouping {
    BY_LOT,
    BY_DATE_CODE,
    GROUPING_COUNT,
};

enum unit_choice {
    UNITS_ALL,    /* each serial by the attempt that counts */
    UNITS_FAILED, /* those of them that failed */
    UNITS_ERRORS, /* attempts that ended in a station's error */
    UNIT_CHOICE_COUNT,
};

extern const char *const grouping_names[GROUPING_COUNT];
extern const char *const unit_choice_names[UNIT_CHOICE_COUNT];

/* Texts are never NULL, and "" matches anything. Start from scope_of_everything. */
struct scope {
    const char *supplier;
    const char *module;
    const char *from; /* days of receipt, inclusive */
    const char *to;
    bool is_virtual;

    /* For the views that take them. */
    const char *measurement;
    enum grouping by;
    enum unit_choice show;
    const char *item;
    const char *class;
    const char *lot;
    const char *date_code;
    const char *station;
    const char *serial;
    int64_t limit;
};

/* $1 to $5 of the statements in dashboard.sql. */
#define SCOPE_VALUES(scope)                                                                        \
    sql_text((scope)->supplier), sql_text((scope)->module), sql_text((scope)->from),               \
        sql_text((scope)->to), sql_integer((scope)->is_virtual)

struct scope scope_of_everything(bool is_virtual);

/* The history to show when none is asked for: the real one, unless only the virtual has data. */
MUST_CHECK bool scope_usual_history(struct db *db, bool *is_virtual, struct error *err);

/* Appends each row of the statement to `rows`, as an object. */
MUST_CHECK bool scope_add_rows(struct db *db, const char *statement, const struct sql_value *values,
                               json_t *rows, struct error *err);

/* The tables that the newest lot in scope was judged by. `*module` is NULL without such a lot. */
MUST_CHECK bool scope_open_module(struct db *db, const struct scope *scope, struct module **module,
                                  struct error *err);
