#include "tests/support/dashboard_timing.h"

#include <stdio.h>
#include <time.h>

#include "reports/dashboard/scorecard.h"
#include "reports/dashboard/views.h"
#include "tests/support/grown_history.h"
#include "tests/support/harness.h"

#define RUNS 3
#define MAP_MARKS 2000 /* as the page asks for */

/* Gives the number of rows. Without a view it makes the scorecard. */
static size_t answer(struct db *db, const struct view *view, const struct scope *scope)
{
    struct error err;
    if (!view) {
        struct bytes pdf = {0};
        struct document *scorecard = scorecard_make(db, scope, &err);
        assert_ok(scorecard && document_render(scorecard, DOCUMENT_PDF, &pdf, &err), err);
        document_free(scorecard);
        bytes_free(&pdf);
        return 1;
    }
    json_t *figures = view_figures(view, db, scope, &err);
    assert_ok(figures, err);
    size_t rows = json_array_size(json_object_get(figures, "rows"));
    free(json_dumps(figures, JSON_COMPACT | JSON_DIGITS));
    json_decref(figures);
    return rows;
}

static double median_of_three(const double values[RUNS])
{
    return fmax(fmin(values[0], values[1]), fmin(fmax(values[0], values[1]), values[2]));
}

static double time_view(struct db *db, const char *name, const char *remark, struct scope scope)
{
    double wall_ms[RUNS], cpu_ms[RUNS];
    size_t rows = 0;
    for (int run = 0; run < RUNS; run++) {
        int64_t start_ns = clock_now_ns(&CLOCK_REAL);
        clock_t start_cpu = clock();
        rows = answer(db, view_named(name), &scope);
        wall_ms[run] = (double)(clock_now_ns(&CLOCK_REAL) - start_ns) / NS_PER_MS;
        cpu_ms[run] = 1e3 * (double)(clock() - start_cpu) / CLOCKS_PER_SEC;
    }
    require(rows > 0, "%s %s shows nothing", name, remark);
    printf("  %-13s %-22s %5zu rows %6.0f ms (CPU %.0f ms)\n", name, remark, rows,
           median_of_three(wall_ms), median_of_three(cpu_ms));
    return median_of_three(wall_ms);
}

double dashboard_timing_print(struct db *db)
{
    struct scope all = scope_of_everything(true), supplier = all, errors = all, search = all;
    supplier.supplier = GROWN_SUPPLIER;
    errors.show = UNITS_ERRORS;
    search.serial = "d14-002";
    struct scope module = supplier, item = supplier;
    module.module = GROWN_MODULE;
    item.item = "04";
    struct scope map = module, drift = module;
    map.limit = MAP_MARKS;
    drift.measurement = GROWN_MEASUREMENT;
    struct scope by_date_code = drift;
    by_date_code.by = BY_DATE_CODE;
    const struct {
        const char *name;
        const char *remark;
        const struct scope *scope;
    } cases[] = {
        {"sources", "", &all},
        {"ranking", "", &all},
        {"attention", "", &all},
        {"lots", "the largest supplier", &supplier},
        {"pareto", "", &supplier},
        {"map", "", &map},
        {"measurements", "", &module},
        {"drift", "by lot", &drift},
        {"drift", "by date code", &by_date_code},
        {"units", "of all suppliers", &all},
        {"units", "that broke one item", &item},
        {"units", "station errors", &errors},
        {"search", "part of a serial", &search},
        {"scorecard", "as PDF", &supplier},
    };
    double slowest_ms = 0;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        slowest_ms =
            fmax(slowest_ms, time_view(db, cases[i].name, cases[i].remark, *cases[i].scope));
    return slowest_ms;
}
