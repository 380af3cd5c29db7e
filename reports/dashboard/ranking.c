#include "reports/dashboard/fills.h"
#include "reports/suppliers/suppliers.h"

bool fill_sources(struct db *db, const struct scope *scope, json_t *figures, json_t *rows,
                  struct error *err)
{
    int64_t has_other;
    if (!query_number(db, "dashboard/has_nature", SQL_VALUES(sql_integer(!scope->is_virtual)),
                      &has_other, err))
        return false;
    json_put_bool(figures, "has_other_history", has_other);
    return scope_add_rows(db, "dashboard/sources", SQL_VALUES(SCOPE_VALUES(scope)), rows, err);
}

static void add_suppliers(const struct suppliers *suppliers, bool is_virtual, json_t *rows)
{
    size_t rank = 0;
    double last_score = NAN;
    for (size_t i = 0; i < suppliers->count; i++) {
        const struct supplier *supplier = &suppliers->items[i];
        const struct grade *grade = &supplier->grade;
        if (supplier->is_virtual != is_virtual)
            continue;
        if (grade->score != last_score)
            rank = json_array_size(rows) + 1;
        last_score = grade->score;
        json_t *row = supplier_to_json(supplier);
        json_put(row, "rank",
                 grade_is_settled(grade) ? json_integer((json_int_t)rank) : json_null());
        json_array_append_new(rows, row);
    }
}

bool fill_ranking(struct db *db, const struct scope *scope, json_t *figures, json_t *rows,
                  struct error *err)
{
    struct suppliers suppliers;
    struct history_filter filter = {scope->supplier, scope->module, scope->from, scope->to};
    bool ok = suppliers_rank(db, filter, &suppliers, err);
    add_suppliers(&suppliers, scope->is_virtual, rows);
    json_put_text(figures, "grade_formula", GRADE_FORMULA);
    free(suppliers.items);
    return ok;
}
