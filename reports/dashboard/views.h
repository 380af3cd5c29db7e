/* The dashboards' figures, as JSON and CSV. docs/dashboards.md gives the keys and the methods. */
#pragma once

#include "reports/dashboard/scope.h"

enum view_need {
    NEEDS_NOTHING,
    NEEDS_SUPPLIER,
    NEEDS_MODULE,      /* and a supplier */
    NEEDS_MEASUREMENT, /* and both of those */
};

struct view {
    const char *name;
    enum view_need need;
    /* Appends flat objects to `rows`, and may put more beside them in `figures`. */
    bool (*fill)(struct db *db, const struct scope *scope, json_t *figures, json_t *rows,
                 struct error *err);
    const char *columns; /* the keys of a row that its CSV holds, with blanks between */
};

/* Ends with {0}. */
extern const struct view dashboard_views[];

/* NULL if there is none of that name. */
const struct view *view_named(const char *name);

/* {"virtual", "rows": [...], ...}, all of one moment. */
MUST_CHECK json_t *view_figures(const struct view *view, struct db *db, const struct scope *scope,
                                struct error *err);

/* Appends the rows of those figures, each with a `virtual` column. */
void view_to_csv(const struct view *view, const json_t *figures, struct bytes *out);
