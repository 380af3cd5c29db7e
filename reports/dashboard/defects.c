/* What a supplier's units failed for, and where on the glass. */
#include "base/text/text.h"
#include "reports/dashboard/fills.h"

static bool name_items(struct db *db, struct scope scope, const char *id, json_t *rows,
                       struct error *err)
{
    struct module *module;
    scope.module = id;
    if (!scope_open_module(db, &scope, &module, err))
        return false;
    size_t i;
    json_t *row;
    json_array_foreach (rows, i, row) {
        if (!text_equal(json_get_text(row, "module"), id))
            continue;
        const struct inspection_line *line =
            module ? module_line(module, json_get_text(row, "item")) : NULL;
        json_put_text(row, "title", line ? line->title : NULL);
        json_put_text(row, "criterion", line ? line->criterion : NULL);
    }
    module_close(module);
    return true;
}

bool fill_pareto(struct db *db, const struct scope *scope, json_t *figures, json_t *rows,
                 struct error *err)
{
    (void)figures;
    if (!scope_add_rows(db, "dashboard/pareto", SQL_VALUES(SCOPE_VALUES(scope)), rows, err))
        return false;
    size_t i;
    json_t *row;
    double all = 0, so_far = 0;
    json_array_foreach (rows, i, row)
        all += json_get_figure(row, "units");
    json_array_foreach (rows, i, row) {
        if (!json_object_get(row, "title") &&
            !name_items(db, *scope, json_get_text(row, "module"), rows, err))
            return false;
        so_far += json_get_figure(row, "units");
        json_put_figure(row, "share", json_get_figure(row, "units") / all);
        json_put_figure(row, "cumulative", so_far / all);
    }
    return true;
}

static json_t *xy_to_json(struct xy xy)
{
    return json_pack("[oo]", json_figure(xy.x), json_figure(xy.y));
}

static json_t *glass_to_json(const struct geometry *geometry)
{
    bool has_cells = geometry_has_characters(geometry);
    struct xy cell_mm = {(GLYPH_WIDTH - 1) * geometry->dot_pitch_mm.x + geometry->dot_mm.x,
                         (GLYPH_HEIGHT - 1) * geometry->dot_pitch_mm.y + geometry->dot_mm.y};
    json_t *glass = json_object();
    json_put(glass, "origin_mm", xy_to_json(geometry_view_origin(geometry)));
    json_put(glass, "view_mm", xy_to_json(geometry->view_mm));
    json_put(glass, "cells",
             has_cells ? json_pack("{sisisoso}", "columns", geometry->columns, "rows",
                                   geometry->rows, "size_mm", xy_to_json(cell_mm), "pitch_mm",
                                   xy_to_json(geometry->cell_pitch_mm))
                       : json_null());
    return glass;
}

bool fill_map(struct db *db, const struct scope *scope, json_t *figures, json_t *rows,
              struct error *err)
{
    struct module *module;
    if (!scope_add_rows(db, "dashboard/places",
                        SQL_VALUES(SCOPE_VALUES(scope), sql_integer(scope->limit + 1)), rows,
                        err) ||
        !scope_open_module(db, scope, &module, err))
        return false;
    json_put_bool(figures, "more", json_array_remove(rows, (size_t)scope->limit) == 0);
    json_put(figures, "glass", module ? glass_to_json(&module->geometry) : json_null());
    module_close(module);
    return true;
}
