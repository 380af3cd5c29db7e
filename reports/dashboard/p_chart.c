#include "reports/dashboard/p_chart.h"

#include "reports/dashboard/fills.h"
#include "reports/dashboard/signals.h"

static void add_limits(json_t *rows)
{
    size_t count = json_array_size(rows);
    struct sample *samples = xcalloc(count, sizeof *samples), all = {0};
    struct control_point *points = xcalloc(count, sizeof *points);
    for (size_t i = 0; i < count; i++) {
        const json_t *row = json_array_get(rows, i);
        samples[i] = (struct sample){json_integer_value(json_object_get(row, "units")),
                                     json_integer_value(json_object_get(row, "defectives"))};
        all.units += samples[i].units;
        all.defectives += samples[i].defectives;
    }
    for (size_t i = 0; i < count; i++) {
        points[i].value = (double)samples[i].defectives / (double)samples[i].units;
        points[i].limits = control_p(all.defectives, all.units, samples[i].units);
        signal_put_point(json_array_get(rows, i), &points[i], signal_in_shares(points, samples, i));
    }
    free(points);
    free(samples);
}

bool p_chart_add_rows(struct db *db, const struct scope *scope, int64_t newest, json_t *rows,
                      struct error *err)
{
    if (!scope_add_rows(db, "dashboard/lots", SQL_VALUES(SCOPE_VALUES(scope), sql_integer(newest)),
                        rows, err))
        return false;
    add_limits(rows);
    return true;
}

bool fill_lots(struct db *db, const struct scope *scope, json_t *figures, json_t *rows,
               struct error *err)
{
    (void)figures;
    return p_chart_add_rows(db, scope, EVERY_ROW, rows, err);
}
