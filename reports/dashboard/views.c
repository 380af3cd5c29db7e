#include "reports/dashboard/views.h"

#include <string.h>

#include "base/text/text.h"
#include "reports/dashboard/fills.h"
#include "reports/document/csv_cell.h"
#include "reports/suppliers/suppliers.h"

#define UNIT_COLUMNS "serial uid module supplier lot tested_at verdict class item kind picture"

const struct view dashboard_views[] = {
    {"sources", NEEDS_NOTHING, fill_sources, "supplier module lots last_received"},
    {"ranking", NEEDS_NOTHING, fill_ranking,
     "rank name grade score provisional lots lots_accepted lots_rejected lots_open "
     "lots_resubmitted lot_acceptance units defectives majors minors first_pass_yield dppm "
     "dppm_low dppm_high severity stopped trend last_received house_rejections house_failures"},
    {"lots", NEEDS_SUPPLIER, fill_lots,
     "lot module received date_code decision units defectives majors minors value centre lower "
     "upper signal supplier_decision house_failures"},
    {"pareto", NEEDS_SUPPLIER, fill_pareto,
     "module item title criterion class units defects lots share cumulative supplier_units"},
    {"map", NEEDS_MODULE, fill_map,
     "x_mm y_mm kind item class length_mm width_mm serial uid lot received"},
    {"measurements", NEEDS_MODULE, fill_measurements,
     "measurement label unit min max n failed mean lowest highest sigma_within sigma_overall cpk "
     "ppk concern"},
    {"drift", NEEDS_MEASUREMENT, fill_drift,
     "label received lots n failed value deviation lowest highest min max cpk centre lower upper "
     "signal"},
    {"units", NEEDS_NOTHING, fill_units, UNIT_COLUMNS " value"},
    {"search", NEEDS_NOTHING, fill_search, UNIT_COLUMNS},
    {"attention", NEEDS_NOTHING, fill_attention,
     "kind urgent supplier module station_name day since lot measurement unit rule value usual "
     "limit lots_left failed class reason expires days_left errors attempts"},
    {0},
};

const struct view *view_named(const char *name)
{
    for (const struct view *view = dashboard_views; view->name; view++)
        if (text_equal(view->name, name))
            return view;
    return NULL;
}

static bool check_scope(const struct view *view, const struct scope *scope, struct error *err)
{
    const char *missing = NULL;
    if (view->need >= NEEDS_SUPPLIER && !*scope->supplier)
        missing = "supplier";
    else if (view->need >= NEEDS_MODULE && !*scope->module)
        missing = "module";
    else if (view->need >= NEEDS_MEASUREMENT && !*scope->measurement)
        missing = "measurement";
    return history_check_days(scope->from, scope->to, err) &&
           (!missing || error_set(err, ERROR_INPUT, "this view needs a %s", missing));
}

json_t *view_figures(const struct view *view, struct db *db, const struct scope *scope,
                     struct error *err)
{
    if (!check_scope(view, scope, err) || !db_begin_reading(db, err))
        return NULL;
    json_t *figures = json_object(), *rows = json_array();
    json_put_bool(figures, "virtual", scope->is_virtual);
    json_put(figures, "rows", rows);
    if (db_end(db, view->fill(db, scope, figures, rows, err), err))
        return figures;
    json_decref(figures);
    return NULL;
}

static void add_cell(struct bytes *out, const json_t *value)
{
    if (json_is_string(value))
        csv_add_text(out, json_string_value(value));
    else if (json_is_number(value))
        csv_add_figure(out, json_number_value(value));
    else if (json_is_boolean(value))
        csv_add_figure(out, json_is_true(value));
}

/* The heading, where `row` is NULL. */
static void add_cells(struct bytes *out, const char *columns, const json_t *row)
{
    while (*columns) {
        size_t length = strcspn(columns, " ");
        if (row)
            add_cell(out, json_object_getn(row, columns, length));
        else
            bytes_add(out, columns, length);
        bytes_add_text(out, ",");
        columns += length + (columns[length] == ' ');
    }
}

void view_to_csv(const struct view *view, const json_t *figures, struct bytes *out)
{
    bytes_add_text(out, CSV_BYTE_ORDER_MARK);
    add_cells(out, view->columns, NULL);
    bytes_add_text(out, "virtual" CSV_LINE_END);
    size_t i;
    const json_t *row;
    json_array_foreach (json_object_get(figures, "rows"), i, row) {
        add_cells(out, view->columns, row);
        add_cell(out, json_object_get(figures, "virtual"));
        bytes_add_text(out, CSV_LINE_END);
    }
}
